"""One quantity that several sources may give: keep to one, fail over, and know when it is stale."""

import math
from collections import deque
from typing import Generic, TypeVar

T = TypeVar("T")

SOONEST_STALE_S = 10.0
_PAUSE_S, _SLOWEST_PACE_S = 0.8 * SOONEST_STALE_S, 66.0
# A tracker that reports by satellite gives one fix in ten minutes.
_SLOWEST_HABIT_S = 660.0
_MAX_SOURCES = 16
# Two pauses within this long are a habit, and no outage.
_HABIT_S = 150.0


class Source:
    __slots__ = ("_pace", "at", "failed", "intervals", "key", "pauses", "rank", "run", "tick")

    def __init__(self, key: str, rank: int, at: float) -> None:
        self.key, self.rank, self.at, self.tick = key, rank, at, at
        self.intervals: deque[float] = deque(maxlen=12)
        # When each of the last two long intervals ended, and how long it was.
        self.pauses: deque[tuple[float, float]] = deque(maxlen=2)
        # Readings since it was last given up on, and whether it ever was.
        self.run = 0
        self.failed = False
        # A cache: the `tick` and `at` for which the pace was last worked out, and that pace.
        self._pace = (math.nan, math.nan, 0.0)

    def pace_s(self) -> float:
        """A long usual interval: bursts do not shorten it, and an outage or two does not stretch it."""
        tick, at, pace_s = self._pace
        if tick != self.tick or at != self.at:
            self._pace = (self.tick, self.at, pace_s := self._measure_pace_s())
        return pace_s

    def _measure_pace_s(self) -> float:
        if not self.intervals:
            return _SLOWEST_PACE_S
        ordered = sorted(self.intervals)
        usual_s = ordered[(len(ordered) - 1) // 2]
        # A lone interval longer than any tracker's was an outage.
        if usual_s > _SLOWEST_PACE_S and (len(ordered) > 1 or usual_s <= _SLOWEST_HABIT_S):
            return min(usual_s, _SLOWEST_HABIT_S)
        pace_s = ordered[-1 - len(ordered) // 5]
        if len(self.pauses) == 2 and self.at - self.pauses[0][0] < _HABIT_S:
            pace_s = max(pace_s, min(self.pauses[0][1], self.pauses[1][1]))
        return min(pace_s, _SLOWEST_PACE_S)


class Channel(Generic[T]):
    """`choose` says whether a source is the one listened to; `take` then stores its reading."""

    __slots__ = ("_soonest_stale_s", "_sources", "at", "chosen", "grace_s", "switches", "value")

    def __init__(self, soonest_stale_s: float = SOONEST_STALE_S) -> None:
        self.value: T | None = None
        self.at = -1e18
        self.chosen: Source | None = None
        self.switches = 0
        # Added to the value's life while newer ones are arriving but are in doubt.
        self.grace_s = 0.0
        self._sources: dict[str, Source] = {}
        self._soonest_stale_s = soonest_stale_s

    def choose(self, key: str, rank: int, now: float) -> bool:
        """A lower rank is a better kind of source."""
        source = self._sources.get(key)
        if source is None:
            source = self._add(key, rank, now)
        elif (interval_s := now - source.tick) >= 0.5:
            source.intervals.append(interval_s)
            if _PAUSE_S < interval_s <= _SLOWEST_PACE_S:
                source.pauses.append((now, interval_s))
            source.tick = now
            source.run += 1
        source.at = now
        chosen = self.chosen
        if source is chosen:
            return True
        if chosen is not None:
            if not self._should_replace(chosen, source, now):
                return False
            self.switches += 1
        self.chosen = source
        return True

    def take(self, value: T, now: float) -> None:
        self.value, self.at = value, now

    def offer(self, key: str, rank: int, value: T, now: float) -> bool:
        if not self.choose(key, rank, now):
            return False
        self.value, self.at = value, now
        return True

    def fresh(self, now: float) -> T | None:
        if now - self.at <= self._soonest_stale_s or self.value is None:
            return self.value
        return self.value if now - self.at <= self.stale_after_s() else None

    def stale_at(self) -> float:
        return self.at + self.stale_after_s()

    def stale_after_s(self) -> float:
        # A missed reading is forgiven, and the next may be late.
        pace_s = self.chosen.pace_s() if self.chosen else 0.0
        return max(self._soonest_stale_s, 2.5 * pace_s + 2.0) + self.grace_s

    def _add(self, key: str, rank: int, now: float) -> Source:
        if len(self._sources) >= _MAX_SOURCES:
            spare = (source for source in self._sources.values() if source is not self.chosen)
            del self._sources[min(spare, key=lambda source: source.at).key]
        source = self._sources[key] = Source(key, rank, now)
        return source

    @staticmethod
    def _should_replace(chosen: Source, other: Source, now: float) -> bool:
        silent_s = now - chosen.at
        if silent_s > 4.0:
            pace_s = chosen.pace_s()
            # Soon enough that a spare of the same pace takes over before the value is stale.
            if silent_s > 1.5 * pace_s:
                chosen.failed, chosen.run = True, 0
                return True
            # A far quicker source is worth having, even of a poorer kind.
            if other.run >= 5 and pace_s > 5.0 * other.pace_s():
                return True
        if other.rank >= chosen.rank or (other.failed and other.run < 30):
            return False
        return chosen.run < 5 or other.pace_s() <= 5.0 * chosen.pace_s()
