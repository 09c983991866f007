"""How she has been riding to a sea anchor that is said to be out, so that a change shows.

Hulls and canopies differ too much for one limit. Each figure is set against her own greatest of late.
"""

import cmath
import math
from collections import deque

from advisor.watch.senses.legs import Leg, mean_velocity

# Her record is of this much time. The latest minutes are left out, since a failure may have begun in them.
_RECORD_S, _LEFT_OUT_S = 2400.0, 600.0
# A sheer is over within this time.
_HELD_S = 115.0
# Her velocity and heading in the first span are set against those in the second, which ends as it begins.
_NOW_S, _BEFORE_S = 235.0, 720.0
# Any ship may do this much, whatever her record. The last is what the strongest tide does between the spans.
_USUAL_ANGLE_DEG, _USUAL_TURN_DEG, _USUAL_CHANGE_MS = 28.0, 20.0, 0.15


class _Record:
    def __init__(self, least: float) -> None:
        self._least = least
        self._values: deque[tuple[float, float]] = deque()

    def beyond(self, now: float, value: float) -> float:
        """By how much this passes the record; 0 until there is one."""
        self._values.append((now, value))
        while now - self._values[0][0] > _RECORD_S:
            self._values.popleft()
        earlier = [each for at, each in self._values if now - at >= _LEFT_OUT_S]
        return max(value - max(*earlier, self._least), 0.0) if earlier else 0.0


class Riding:
    def __init__(self) -> None:
        self._angles: deque[tuple[float, tuple[float, ...]]] = deque()
        self._legs: deque[Leg] = deque()
        self._held, self._turned, self._carried = map(
            _Record, (_USUAL_ANGLE_DEG, _USUAL_TURN_DEG, _USUAL_CHANGE_MS)
        )

    def wider_deg(self, now: float, *angles_deg: float) -> float:
        """How much wider than usual she has kept the wind on one bow, by each of these measures."""
        self._angles.append((now, angles_deg))
        while now - self._angles[0][0] >= _HELD_S:
            self._angles.popleft()
        lately_deg = [each for _, angles in self._angles for each in angles]
        return self._held.beyond(now, max(min(lately_deg), -max(lately_deg)))

    def changes(self, leg: Leg) -> tuple[float, float | None]:
        """How much more than usual her velocity has changed, in m/s, and her heading, in degrees."""
        self._legs.append(leg)
        while leg.end_s - self._legs[0].end_s >= max(_NOW_S, leg.duration_s) + _BEFORE_S:
            self._legs.popleft()
        now = [each for each in self._legs if leg.end_s - each.end_s < _NOW_S]
        before = list(self._legs)[: -len(now)]
        if not before:
            return 0.0, None
        change_ms = mean_velocity(now)[0] - mean_velocity(before)[0]
        heading, was = (sum(each.heading or 0j for each in legs) for legs in (now, before))
        if not (heading and was):
            return self._carried.beyond(leg.end_s, abs(change_ms)), None
        # She lay about head to wind, so the wind cannot carry her toward where her bow pointed.
        ahead_ms = (change_ms * abs(was) / was).real
        carried_ms = self._carried.beyond(leg.end_s, abs(change_ms) - max(ahead_ms, 0.0))
        return carried_ms, self._turned.beyond(leg.end_s, abs(math.degrees(cmath.phase(heading / was))))
