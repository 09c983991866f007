"""Whether she is made fast. One leg at rest proves little, and one in motion disproves little."""

import math
from collections import deque
from collections.abc import Sequence

from advisor.vessel.schema import Vessel
from advisor.watch.drift.swing import Swing, swing_m
from advisor.watch.drift.ways import ADRIFT, FAST, MARGIN, RIDING, STATION
from advisor.watch.senses.legs import Leg
from advisor.watch.snapshot import Mode

# Later than this after she stopped, rest leads by the margin and this much: free, and on the sea anchor.
# She is then taken to be made fast after about half an hour, or some hours.
_ARRIVING_S, _WAY_MS, _AT_REST_MS = 1200.0, 0.3, 0.025
_REST_LEADS = (0.25, -0.45)
# Wind against tide can hold her within a swing for this long.
_TIDE_HOLDS_S = 3 * 3600.0
# An hour or more, in which she may have let go.
_APPROACH_LEGS = 120


class Rest:
    def __init__(self) -> None:
        # While she is made fast, or is said to be.
        self.swing: Swing | None = None
        # When she last had way on, and was last made fast.
        self.steamed_s, self._fast_s = 0.0, -math.inf
        # She drifted to her rest, so until then it may be the tide that holds her.
        self.doubted_until_s = -math.inf
        self._approach: deque[Leg] = deque(maxlen=_APPROACH_LEGS)

    def bring_up(self, vessel: Vessel, cable_m: float | None) -> None:
        self.swing = Swing(vessel.length_m, cable_m, approach=list(self._approach))

    def forget_the_approach(self) -> None:
        """The anchor no longer lies where it was let go."""
        self._approach.clear()

    def follow(self, leg: Leg) -> None:
        self._approach.append(leg)
        if self.swing:
            self.swing.follow(leg)

    def score_of_arriving(
        self, scores: Sequence[float], likeliest: int, seen: Mode, lately_ms: complex, now: float
    ) -> float:
        at_rest = abs(lately_ms) <= _AT_REST_MS
        if now - self.steamed_s < _ARRIVING_S or (at_rest and now - self._fast_s < _ARRIVING_S):
            return scores[FAST]
        # A ship makes fast on arriving or on shifting berth. Later, the tide more likely holds her.
        lead = MARGIN + _REST_LEADS[seen == "sea_anchor"] if at_rest else 0.0
        return min(scores[FAST], scores[likeliest] + lead)

    def note_change(self, mode: Mode, drifted_s: float, now: float) -> None:
        if mode == "stationary" and drifted_s >= _ARRIVING_S:
            self.doubted_until_s = now + _TIDE_HOLDS_S
        elif mode == "underway":
            self.doubted_until_s = -math.inf

    def note_mode(self, seen: Mode, leg: Leg, vessel: Vessel, *, is_armed: bool) -> None:
        if seen == "unknown" or (seen == "underway" and abs(leg.run_m) > _WAY_MS * leg.duration_s):
            self.steamed_s = leg.end_s
        if seen == "stationary":
            self._fast_s = leg.end_s
            if self.swing is None:
                self.bring_up(vessel, None)
        elif not is_armed:
            self.swing = None


def score_within_swing(swing: Swing, scores: Sequence[float], vessel: Vessel, *, is_armed: bool) -> float:
    # Only the officer's word makes a cable likely that lets her range further than usual.
    strayed = not is_armed and abs(swing.place_m) > 2.0 * swing_m(vessel)
    if strayed or swing.dragged_m > vessel.limits.anchor_drag_m:
        return -math.inf
    # Within her swing she may move as a drifting ship does.
    return max(scores[FAST], max(scores[ADRIFT], scores[RIDING]) + MARGIN, scores[STATION])
