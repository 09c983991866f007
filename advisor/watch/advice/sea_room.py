"""With land to leeward: how long she has, and whether the sea anchor would keep her off."""

import msgspec

from advisor.models.bow_up import DRAWING_WIND_MS
from advisor.units import duration
from advisor.watch.advice.stops import DEPLOYING_S, RECOVERING_S, STARTING_S
from advisor.watch.drift.doing import Doing
from advisor.watch.snapshot import STOPPED, AnchorAdvice, Coast

# The anchor buys sea room if it keeps her off for this long, and twice as long as she has without it.
_ENOUGH_S = 6 * 3600.0
_RECOVER_WITHIN_S = 1800.0


def time_in_hand_s(coast: Coast, *, on_anchor: bool) -> float:
    """Until she must be under way, to keep clear nine times in ten."""
    return max((coast.earliest_in_s or 0.0) - STARTING_S - RECOVERING_S * on_anchor, 0.0)


def with_sea_room(advice: AnchorAdvice, coast: Coast | None, doing: Doing) -> AnchorAdvice:
    if coast is None or coast.threat != "lee_shore" or coast.too_near_in_s is None:
        return advice
    if doing.mode not in STOPPED or advice.area_m2 is None or doing.word == "hauling":
        return advice
    may_be_sound = doing.canopy_is_doubted and not doing.failure
    engine = f"Only the engine {'is sure to' if may_be_sound else 'will'} keep her off the land"
    if doing.mode == "sea_anchor":
        is_due = time_in_hand_s(coast, on_anchor=True) <= _RECOVER_WITHIN_S
        action = "recover" if is_due else advice.action
        reason = f"{engine}: recover now" if is_due else f"{engine}. {advice.reason}"
        return msgspec.structs.replace(advice, action=action, reason=reason, sea_room="engine")
    held_s = coast.alternative_too_near_in_s
    can_stream = (
        not (doing.failure or doing.canopy_is_doubted)
        and (advice.wind_ms or 0.0) >= DRAWING_WIND_MS
        and (advice.load_fraction or 0.0) < 1.0
        and coast.too_near_in_s > DEPLOYING_S
    )
    if can_stream and (held_s is None or held_s >= max(_ENOUGH_S, 2.0 * coast.too_near_in_s)):
        lasts = "over 12 h" if held_s is None else duration(held_s)
        reason = (
            f"The anchor buys sea room: {lasts} clear of the land, against {duration(coast.too_near_in_s)}"
        )
        if advice.action in ("assist", "recover"):
            return msgspec.structs.replace(advice, reason=f"{advice.reason}. {reason}", sea_room="anchor")
        return msgspec.structs.replace(advice, action="deploy", reason=reason, sea_room="anchor")
    reason = f"{engine}: the anchor would give {duration(held_s)}" if can_stream and held_s else engine
    if advice.action == "assist":
        reason += f". {advice.reason}"
    return msgspec.structs.replace(advice, action="assist", reason=reason, sea_room="engine")
