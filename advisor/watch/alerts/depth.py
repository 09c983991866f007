"""Alerts for shoal water, and for an echo sounder that falls silent in it."""

from collections.abc import Iterator

from advisor.vessel.schema import Vessel
from advisor.watch.alerts.board import Board, Finding
from advisor.watch.alerts.instruments import FIRST_WORD_S
from advisor.watch.drift.doing import Doing
from advisor.watch.snapshot import Priority

# Any deeper, and a sounder that falls silent has most likely just lost the bottom.
_SOUNDINGS_M = 100.0
# The mode may take this long to show that she has stopped.
_STOP_SEEN_S = 300.0


class DepthWatch:
    def __init__(self, board: Board) -> None:
        self._board = board
        # The last depth since she stopped. A sounder that was silent before that may be switched off.
        self.last_m: float | None = None
        self._heard_s: float | None = None

    def findings(
        self, depth_m: float | None, running_s: float, doing: Doing, vessel: Vessel, blind: dict[str, str]
    ) -> Iterator[Finding]:
        if depth_m is not None:
            self.last_m, self._heard_s = depth_m, running_s
            if not doing.is_surely_fast:
                yield from self._shallow(depth_m, doing, vessel)
        elif doing.is_surely_fast or doing.has_way_on:
            if running_s - (self._heard_s or 0.0) > _STOP_SEEN_S:
                self.last_m = None
        else:
            blind["shallow"] = "depth reading"
            if doing.may_be_adrift and (self._heard_s is not None or running_s > FIRST_WORD_S):
                yield from self._lost(vessel.limits.shallow_m)

    def _shallow(self, depth_m: float, doing: Doing, vessel: Vessel) -> Iterator[Finding]:
        anchor, limit_m = vessel.sea_anchor, vessel.limits.shallow_m
        standing = self._board.active_priority("shallow")
        fouling_m = anchor.diameter_m if anchor and limit_m and doing.mode == "sea_anchor" else 0.0
        if depth_m >= max(limit_m, fouling_m) * (1.2 if standing else 1.0):
            return
        grave = depth_m < limit_m * (0.6 if standing == "alarm" else 0.5)
        priority: Priority = "caution" if not doing.may_be_adrift else "alarm" if grave else "warning"
        text = f"{max(depth_m, 0.0):.1f} m under the keel"
        advice = "Check the chart, and make for deeper water" + ("; the canopy may foul" if fouling_m else "")
        # Fish and bubbles give false echoes for some seconds.
        yield Finding("shallow", priority, text, advice, delay_s=20.0, clear_delay_s=60.0)

    def _lost(self, limit_m: float) -> Iterator[Finding]:
        if limit_m and self.last_m is not None and self.last_m < _SOUNDINGS_M:
            priority: Priority = "warning" if self.last_m < 3.0 * limit_m else "caution"
            text = f"Depth lost; it was {self.last_m:.0f} m"
            advice = "Check the echo sounder; shoal water will not be called"
            yield Finding("depth_lost", priority, text, advice, delay_s=20.0, clear_delay_s=20.0)
