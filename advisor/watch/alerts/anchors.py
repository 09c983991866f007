"""Alerts for an anchor that has failed, and for a mode that the officer should confirm or set again."""

from collections.abc import Iterator

from advisor.units import knots
from advisor.watch.alerts.board import Finding
from advisor.watch.drift.doing import Doing
from advisor.watch.senses.sensed import Sensed
from advisor.watch.snapshot import STOPPED

NOT_HOLDING, _DRAGGING, _UNCONFIRMED = IDS = (
    "sea_anchor_not_holding",
    "anchor_dragging",
    "sea_anchor_unconfirmed",
)
# Long enough to haul the anchor, and for her bow to fall off.
_DOUBTED_AFTER_S = 1200.0
# A rest that nobody armed is soon old news.
_UNARMED_FOR_S = 900.0
# Few currents are stronger, but some are, so the watch on the rode goes on.
_STRONGEST_CURRENT_MS = 1.9
# This only chooses the alarm's words. Nearer the wind than this, the officer would see her still head to it.
_VISIBLY_OFF_DEG = 30.0


def anchor_findings(doing: Doing, now: float, sensed: Sensed) -> Iterator[Finding]:
    failure = doing.failure
    if failure and failure.anchor == "sea_anchor":
        advice = "Start the engine and bring her head to sea; keep the rode clear of the propeller"
        is_off = abs(sensed.wind_angle_deg or 0.0) > _VISIBLY_OFF_DEG
        sign = "she has fallen off the wind" if is_off else "her drift or her heading has changed suddenly"
        yield Finding(NOT_HOLDING, "alarm", f"Sea anchor not holding: {sign}", advice)
    elif failure and failure.is_sure:
        advice = "Start the engine; veer more cable, or weigh and anchor again"
        yield Finding(_DRAGGING, "alarm", "Anchor dragging: she has left her swing", advice)
    elif failure and now - doing.since_s < _UNARMED_FOR_S:
        advice = "If she is at anchor, check her position and the cable"
        yield Finding(_DRAGGING, "caution", "She has drifted from where she lay", advice)
    elif doing.mode == "sea_anchor" and doing.word is None:
        text = "She seems to ride to the sea anchor. Is it out?"
        advice = "Say so, and a parted rode will be called in any current"
        yield Finding(_UNCONFIRMED, "caution", text, advice, clear_delay_s=0.0)
    elif doing.word == "sea_anchor" and sensed.mean_wind_ms is None:
        text = "With no wind reading, a parted rode may raise no alarm"
        yield Finding(
            "mode_doubted", "caution", text, "Watch her heading and the rode", delay_s=60.0, clear_delay_s=0.0
        )
    elif text := _contradiction(doing):
        yield Finding(
            "mode_doubted", "caution", text, "Set the mode again", delay_s=_DOUBTED_AFTER_S, clear_delay_s=0.0
        )


def _contradiction(doing: Doing) -> str:
    if doing.word == "sea_anchor" and abs(doing.steady_ms) > _STRONGEST_CURRENT_MS:
        return f"Set as on the sea anchor, but she makes {knots(abs(doing.steady_ms), 1)}. Is she steaming?"
    if doing.word == "drifting" and doing.seen == "sea_anchor":
        return "Set as drifting, but she lies head to wind: a parted rode would not be called"
    if doing.word == "underway" and doing.seen in STOPPED:
        return "Set as under way, but she seems to be adrift"
    if doing.word == "drifting" and doing.seen == "underway":
        return "Set as drifting, but she seems to be under way"
    return ""
