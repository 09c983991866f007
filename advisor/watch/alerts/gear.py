"""Alerts for gear that is too close, too far or lost."""

import math
from collections.abc import Iterator

from advisor.geo import bearing_deg
from advisor.units import compass, miles, nonzero_duration
from advisor.vessel.limits import Limits
from advisor.watch.alerts.board import URGENCY, Board, Finding
from advisor.watch.drift.doing import Doing
from advisor.watch.orders import Goal
from advisor.watch.snapshot import Approach, Priority
from advisor.watch.surroundings.around import Ahead, Ends, GearNow
from advisor.watch.surroundings.gear.bearings import nearest_m

_HYSTERESIS = 1.25
_MARKS = {"mark": "fixed marks", "drifting_mark": "drifting marks"}
# A radar drops a small buoy for a few sweeps in any seaway.
_LOST_DELAY_S = 20.0
# An AIS buoy reports every three minutes.
_UNSEEN_DELAY_S = {"radar": 70.0, "AIS": 200.0}
_MISTAKEN = "It is carried on by estimate: acquire it again, or watch this target again if it is the gear"


class GearWatch:
    def __init__(self, board: Board) -> None:
        self._board = board
        # The least range since she stopped, of gear that she has been close to all that time.
        self._alongside_m: dict[str, float] = {}
        self._cleared: set[str] = set()
        self._lost: dict[str, Priority] = {}

    def findings(
        self,
        gear: GearNow,
        ahead: Ahead,
        doing: Doing,
        goal: Goal | None,
        limits: Limits,
        blind: dict[str, str],
    ) -> Iterator[Finding]:
        if gear.pieces or self._lost:
            yield from self._lost_targets(gear, doing)
        for by, names, why in gear.unseen if doing.may_be_adrift else ():
            text = f"{', '.join(names[:3])}{' and more' * (len(names) > 3)} not seen by {by}: {why}"
            advice = "It is not watched. If it is in the water, check its name or number, and the connection"
            yield Finding(
                "gear_lost", "caution", text, advice, f"listed for {by}", delay_s=_UNSEEN_DELAY_S[by]
            )
        if not gear.pieces or not (doing.may_be_adrift or doing.mode == "stationary"):
            self._alongside_m.clear()
            self._cleared.clear()
            return
        obstacles, nearest = gear.obstacles(goal), {}
        for name, ends in obstacles.items():
            if (toward_m := nearest_m(gear, ends)) is not None:
                nearest[name], approach = toward_m, ahead.approaches.get(ends)
                if approach is None:
                    blind["gear_too_close"] = "forecast"
                estimated = any(gear.pieces[end].lost for end in ends)
                yield from self._too_close(name, toward_m, approach, doing, limits, estimated=estimated)
        if any(piece.from_ship_m is None for piece in gear.pieces.values()):
            blind["gear_too_close"] = blind["gear_too_far"] = "position"
        if doing.mode != "stationary":
            yield from self._too_far(_kept_in_reach(gear, obstacles), nearest, limits)

    def _too_far(
        self, groups: dict[str, list[str]], nearest: dict[str, complex], limits: Limits
    ) -> Iterator[Finding]:
        for subject, names in groups.items():
            if not all(name in nearest for name in names):
                continue
            name = min(names, key=lambda each: abs(nearest[each]))
            key, toward_m = f"gear_too_far:{subject}" if subject else "gear_too_far", nearest[name]
            if abs(toward_m) > (0.93 if self._board.active_priority(key) else 1.0) * limits.gear_far_m:
                text = f"Drifted {miles(abs(toward_m))} from {name}, bearing {compass(bearing_deg(toward_m))}"
                advice = "Steam back while the gear is still on the radar"
                yield Finding(
                    "gear_too_far", "warning", text, advice, subject, delay_s=30.0, clear_delay_s=120.0
                )

    def _too_close(
        self,
        name: str,
        toward_m: complex,
        approach: Approach | None,
        doing: Doing,
        limits: Limits,
        *,
        estimated: bool,
    ) -> Iterator[Finding]:
        range_m, standing = abs(toward_m), self._board.active_priority(f"gear_too_close:{name}")
        near_in_s = math.inf if approach is None or approach.near_in_s is None else approach.near_in_s
        if range_m > limits.gear_near_m * _HYSTERESIS:
            self._cleared.add(name)
        least_m = self._alongside_m[name] = min(self._alongside_m.get(name, range_m), range_m)
        # She stopped beside it, or dropped it herself, and is drifting away.
        leaving = name not in self._cleared and range_m < least_m + limits.gear_near_m * _HYSTERESIS
        leaving = leaving and (approach is None or approach.closest_m > range_m - 30.0)
        where = f"{miles(range_m)} off, bearing {compass(bearing_deg(toward_m))}"
        where += " (estimated)" * estimated
        advice = "Get clear before she fouls it; keep the propeller away from the gear"
        if range_m < limits.gear_near_m * (_HYSTERESIS if standing == "alarm" else 1.0):
            priority: Priority = (
                "caution" if leaving else "warning" if doing.mode in ("unknown", "underway") else "alarm"
            )
            yield Finding(
                "gear_too_close",
                priority,
                f"Too close to {name}: {where}",
                advice,
                name,
                delay_s=10.0,
                clear_delay_s=60.0,
            )
        elif not leaving and near_in_s < 60.0 * limits.gear_ahead_min * (1.5 if standing else 1.0):
            text = f"{name} {where}; too close in {nonzero_duration(near_in_s)}"
            yield Finding("gear_too_close", "warning", text, advice, name, delay_s=60.0, clear_delay_s=180.0)

    def _lost_targets(self, gear: GearNow, doing: Doing) -> Iterator[Finding]:
        # One that vanishes while she steams has been hauled or left behind, and stays a caution.
        priority: Priority = "caution" if doing.has_way_on else "warning"
        overdue = [name for name, piece in gear.pieces.items() if piece.overdue]
        self._lost = {name: self._lost.get(name, priority) for name in overdue}
        if not overdue:
            return
        advice = "It is carried on by estimate: acquire it again, or remove it if it is hauled"
        on_radar = [name for name, piece in gear.pieces.items() if piece.kind == "radar"]
        radar_is_silent = len(on_radar) > 1 and all(
            name in overdue and not (gear.pieces[name].dropped or gear.pieces[name].mistaken)
            for name in on_radar
        )
        if radar_is_silent:
            worst = max((self._lost[name] for name in on_radar), key=URGENCY.__getitem__)
            yield Finding(
                "gear_lost",
                worst,
                "All radar targets lost",
                f"Check the radar. {advice}",
                delay_s=_LOST_DELAY_S,
            )
        for name in overdue:
            if not (radar_is_silent and name in on_radar):
                mistaken = gear.pieces[name].mistaken
                text = f"{name} lost" + ": the radar has given its name to another echo" * mistaken
                mend = _MISTAKEN if mistaken else advice
                yield Finding(
                    "gear_lost", self._lost[name], text, mend, name, delay_s=_LOST_DELAY_S, clear_delay_s=30.0
                )


def _kept_in_reach(gear: GearNow, obstacles: dict[str, Ends]) -> dict[str, list[str]]:
    """Each net by itself. A longline's far buoys are always far, so other buoys go together, as do marks."""
    groups: dict[str, list[str]] = {}
    for name, (first, second) in obstacles.items():
        kind = gear.pieces[first].kind
        is_net = first != second or (name.upper().startswith("NET") and kind != "mark")
        groups.setdefault(name if is_net else _MARKS.get(kind, ""), []).append(name)
    # A mark on the ground is a place and no gear, unless it is all that she has.
    return {
        subject: names for subject, names in groups.items() if subject != _MARKS["mark"] or len(groups) == 1
    }
