"""Gathers the hours for the atlas, and says when its guess is due again."""

import msgspec

from advisor.watch.drift import atlas
from advisor.watch.drift.atlas import Guess, Sample

_SAMPLE_S, _SHORTEST_SAMPLE_S = 3500.0, 1100.0
# The atlas is asked again after she has steamed this far, or after this long.
_GUESS_EVERY_M, _GUESS_EVERY_S = 8000.0, 4 * 3600.0


class _Part(msgspec.Struct, frozen=True):
    end_utc: float
    seconds: float
    current_ms: complex
    spread_ms: float


class Ground:
    def __init__(self, samples: tuple[Sample, ...] = (), utc: float = 0.0) -> None:
        self.samples = samples
        # Hours of drifting near here.
        self.learned_h = 0
        self._hour: list[_Part] = []
        self._hour_s = 0.0
        self._place = (0.0, 0.0)
        self._utc = self._guessed_utc = utc
        self._steamed_m = 0.0

    def move(self, utc: float, lat: float, lon: float) -> None:
        """To the end of the latest leg."""
        if self._hour and abs(utc - self._hour[0].end_utc) > 1.5 * _SAMPLE_S:
            self.close(0.0)
        self._utc, self._place = utc, (lat, lon)

    def see(self, current_ms: complex, seconds: float, spread_ms: float) -> None:
        """`spread_ms` is the error that an hour's mean of such readings still has."""
        self._hour.append(_Part(self._utc, seconds, current_ms, spread_ms))
        self._hour_s += seconds
        if self._hour_s >= _SAMPLE_S:
            self.close(0.0)

    def close(self, hindsight_s: float) -> None:
        """End the hour, without this much of its end."""
        parts = [each for each in self._hour if self._hour[-1].end_utc - each.end_utc >= hindsight_s]
        self._hour, self._hour_s, self._steamed_m = [], 0.0, 0.0
        seconds = sum(each.seconds for each in parts)
        if seconds >= _SHORTEST_SAMPLE_S:
            utc = sum((each.end_utc - each.seconds / 2.0) * each.seconds for each in parts) / seconds
            current_ms = sum(each.current_ms * each.seconds for each in parts) / seconds
            sample = Sample.of(utc, *self._place, current_ms, max(each.spread_ms for each in parts))
            self.samples, self.learned_h = atlas.kept(self.samples, sample), self.learned_h + 1

    def has_left(self, run_m: float) -> bool:
        """Whether, with this run, she has left the water that the filter knows."""
        self._steamed_m += run_m
        return self._steamed_m > _GUESS_EVERY_M

    def is_overdue(self) -> bool:
        return abs(self._utc - self._guessed_utc) > _GUESS_EVERY_S

    def guess(self) -> Guess | None:
        self._guessed_utc, self._steamed_m = self._utc, 0.0
        guess = atlas.guess(self.samples, self._utc, *self._place)
        self.learned_h = guess.learned_h if guess else 0
        return guess
