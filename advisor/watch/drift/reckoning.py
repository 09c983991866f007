"""Dead reckoning on the last ten minutes, as a second opinion beside the filter's."""

from collections import deque

from advisor.watch.senses.legs import Leg, mean_velocity

_WINDOW_S = 600.0


class Reckoning:
    def __init__(self) -> None:
        # None until it has most of its ten minutes.
        self.velocity_ms: complex | None = None
        self._legs: deque[Leg] = deque()

    def follow(self, leg: Leg) -> None:
        self._legs.append(leg)
        while leg.end_s - self._legs[0].end_s > _WINDOW_S - 5.0:
            self._legs.popleft()
        velocity_ms, seconds = mean_velocity(self._legs)
        self.velocity_ms = velocity_ms if seconds >= 0.8 * _WINDOW_S else None
