"""The wind and sea that push her, smoothed as she feels them, and what they do next."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property

import msgspec
from msgspec.structs import replace

from advisor.models.waves import step_wave_height_m
from advisor.watch.senses.foretold import ForetoldSea
from advisor.watch.senses.legs import Leg

# Quicker changes than this are largely the anemometer's own, and would teach that she ignores the wind.
FELT_S = 360.0
LONG_S = 1200.0
# A sea takes this long to come round to a new wind.
SEA_TURNS_S = 3 * 3600.0
# A small departure from the longer mean is a passing one, and this share of it will be undone.
# A large one is a front, and this share more of it is still to come.
PASSING_SHARE = 0.8
FRONT_SHARE = 0.6
# The departure, over the wind's speed, at which it is as likely one as the other.
FRONT_SIZE = 0.12
SETTLES_S = 400.0
REMEMBERED_EVERY_S, _REMEMBERED = 1200.0, 12


class Weather(msgspec.Struct, frozen=True, dict=True):
    """Vectors point downwind, at 10 m. They are held at their last values if the wind is lost."""

    known: bool = False
    wind_ms: complex = 0j
    wave_height_m: float = 0.0
    # The mean square of the wind's departure from its longer mean.
    unrest_m2_s2: float = 0.0
    _long_ms: complex = 0j
    # Shorter than 1 in a confused sea.
    _sea_direction: complex = 0j
    _age_s: float = 0.0
    _recent: tuple[tuple[float, complex], ...] = ()
    _foretold: ForetoldSea | None = None

    @classmethod
    def first(cls, wind_ms: complex, wave_height_m: float, sea: ForetoldSea | None = None) -> "Weather":
        return cls(True, wind_ms, wave_height_m, 0.0, wind_ms, _direction(wind_ms), _foretold=sea)

    @property
    def history_ms(self) -> list[complex]:
        """The wind at even steps before the last reading, oldest first."""
        winds_ms: list[complex] = []
        for at, wind_ms in reversed(self._recent):
            if self._recent[-1][0] - at >= REMEMBERED_EVERY_S * (len(winds_ms) + 1):
                winds_ms.append(wind_ms)
        return winds_ms[::-1]

    @cached_property
    def waves_m(self) -> complex:
        return _waves_m(self.wave_height_m, self._sea_direction, self._foretold)

    def sea_jumps(self, height_m: float, sea: ForetoldSea | None) -> bool:
        """As no sea does by itself, but only with a new entry or a new forecast."""
        change_m = abs(_waves_m(height_m, self._sea_direction, sea) - self.waves_m)
        return max(change_m, abs(height_m - self.wave_height_m)) > 0.1

    def following(
        self, leg: Leg, wave_height_m: float, to_10m: float, sea: ForetoldSea | None = None
    ) -> "Weather":
        if leg.wind_toward_ms is None:
            return replace(self, wave_height_m=wave_height_m, _foretold=sea)
        felt_ms, seconds = leg.wind_toward_ms * to_10m, leg.duration_s
        age_s = seconds + (0.0 if leg.sensor_changed else self._age_s)

        def share(smoothing_s: float) -> float:
            # A plain mean at first, so that the first reading does not linger.
            return min(seconds / min(age_s, smoothing_s), 1.0)

        wind_ms = self.wind_ms + (felt_ms - self.wind_ms) * share(FELT_S)
        long_ms = self._long_ms + (felt_ms - self._long_ms) * share(LONG_S)
        direction = self._sea_direction + (_direction(felt_ms) - self._sea_direction) * share(SEA_TURNS_S)
        unrest = self.unrest_m2_s2 + (abs(wind_ms - long_ms) ** 2 - self.unrest_m2_s2) * share(LONG_S)
        recent = self._recent
        if not recent or leg.end_s - recent[-1][0] >= 120.0:
            earliest_s = leg.end_s - REMEMBERED_EVERY_S * (_REMEMBERED + 0.5)
            recent = (*recent[bisect_left(recent, (earliest_s,)) :], (leg.end_s, wind_ms))
        return Weather(True, wind_ms, wave_height_m, unrest, long_ms, direction, age_s, recent, sea)

    def winds_ahead_ms(self, leads_s: Sequence[float]) -> list[complex]:
        departure_ms = self.wind_ms - self._long_ms
        odds = (abs(departure_ms) / (FRONT_SIZE * max(abs(self.wind_ms), 5.0))) ** 4
        settled_ms = self.wind_ms + departure_ms * (FRONT_SHARE * odds - PASSING_SHARE) / (1.0 + odds)
        return [
            settled_ms + (self.wind_ms - settled_ms) * math.exp(-lead_s / SETTLES_S) for lead_s in leads_s
        ]

    def waves_ahead_m(
        self, winds_ms: Sequence[complex], leads_s: Sequence[float], seas: Sequence[ForetoldSea | None]
    ) -> list[complex]:
        direction, last_s, waves_m = self._sea_direction, 0.0, []
        heights_m = heights_ahead_m(self.wave_height_m, winds_ms, leads_s, seas)
        for lead_s, wind_ms, height_m, sea in zip(leads_s, winds_ms, heights_m, seas, strict=True):
            direction -= (_direction(wind_ms) - direction) * math.expm1((last_s - lead_s) / SEA_TURNS_S)
            waves_m.append(_waves_m(height_m, direction, sea))
            last_s = lead_s
        return waves_m


def heights_ahead_m(
    height_m: float, winds_ms: Sequence[complex], leads_s: Sequence[float], seas: Sequence[ForetoldSea | None]
) -> list[float]:
    """The sea follows its forecast, from the height that it has now. With none, it follows the wind."""
    last_s, before, heights_m = 0.0, None, []
    for lead_s, wind_ms, sea in zip(leads_s, winds_ms, seas, strict=True):
        if sea:
            raised_m = sea.step_raised_m(height_m - (before or sea).height_m, abs(wind_ms), lead_s - last_s)
            height_m = max(sea.height_m + raised_m, 0.0)
        else:
            height_m = step_wave_height_m(height_m, abs(wind_ms), lead_s - last_s)
        heights_m.append(height_m)
        last_s, before = lead_s, sea
    return heights_m


def _waves_m(height_m: float, downwind: complex, sea: ForetoldSea | None) -> complex:
    return height_m * (sea.push(height_m, downwind) if sea else downwind)


def _direction(wind_ms: complex) -> complex:
    # The airs of a calm do not turn the sea.
    speed_ms = abs(wind_ms)
    return wind_ms / speed_ms if speed_ms > 1.0 else wind_ms
