"""The rode's load against its limit: in a given weather, the wind that reaches it, and the length to use."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from advisor.models.beam_on import Sea
from advisor.models.rode.rope import PEAK_OVER_WORKING, SHORTEST_RODE_M, advised_length_m
from advisor.models.rode.surge import Rig, tensions_n
from advisor.models.tables import read_off
from advisor.models.waves import HIGHEST_SEA_M, assumed_height_m, peak_period_s

GUST_FACTOR = 1.3
UNCHECKED = "The rode's load is modelled: no measured load has been compared with it"
# The advised length leaves this much room for the model's error.
_ADVISED_SHARE = 0.8
_LENGTH_STEP_M = 10.0
# A grown sea is about this many times as long as it is high.
_WAVE_LENGTH_PER_HEIGHT = 40.0
_WINDS_MS = tuple(0.5 * step for step in range(181))
# Each height with the period that it has under the wind that raises it. To go by the present wind would
# make a sea gentler as it grew.
_SEAS_M, _PERIODS_S = np.transpose(
    [
        (sea_m, peak_period_s(sea_m, wind))
        for wind in _WINDS_MS
        if (sea_m := assumed_height_m(wind)) < HIGHEST_SEA_M
    ]
).tolist()


class Weather(NamedTuple):
    """The wind is the mean at 10 m. With no period, the sea has the one that is usual for its height."""

    wind_ms: float
    wave_height_m: float
    wave_period_s: float | None = None
    # Counts only where it is more than the usual one.
    gust_factor: float = 0.0


class RodeLoads(NamedTuple):
    # From the wind alone; with the waves' mean push; and the likely peak in three hours.
    steady_n: float
    mean_n: float
    peak_n: float
    # Of what the rope may carry.
    fraction: float


def load_fraction(rig: Rig, mean_n: float, peak_n: float) -> float:
    """The mean is set against the working load, and the peak against its own limit. The worse counts."""
    return max(mean_n, peak_n / PEAK_OVER_WORKING) / rig.working_n


def rode_load(rig: Rig, weather: Weather, length_m: float) -> RodeLoads:
    wind_ms, height_m, period_s, gust_factor = weather
    period_s = max(period_s or read_off(height_m, _SEAS_M, _PERIODS_S), 1.0)
    mean_n, peak_n = tensions_n(rig, wind_ms, max(gust_factor, GUST_FACTOR), height_m, period_s, length_m)
    return RodeLoads(rig.tension_n_per_ms2 * wind_ms**2, mean_n, peak_n, load_fraction(rig, mean_n, peak_n))


def raised_by(wind_ms: float, known: Sea | None) -> Weather:
    """A wind that is yet to come brings its own sea, unless the one that is known is higher."""
    height_m = assumed_height_m(wind_ms)
    return Weather(wind_ms, *known) if known and known.height_m >= height_m else Weather(wind_ms, height_m)


@lru_cache(maxsize=8)
def limit_wind_ms(rig: Rig, length_m: float, entered: Sea | None = None) -> float:
    """The mean wind that brings the rode to its limit; 0 if the sea that was entered does so alone."""
    fractions = [rode_load(rig, raised_by(wind_ms, entered), length_m).fraction for wind_ms in _WINDS_MS]
    return float(np.interp(1.0, np.maximum.accumulate(fractions), _WINDS_MS))


def length_to_pay_out_m(rig: Rig, weather: Weather, aboard_m: float, excess: float = 0.0) -> float | None:
    """The least that leaves a margin; else all that is aboard, if that will do; else None.

    `excess` is the share of the limit by which the load is known to be above the model's.
    """
    wave_m = max(_WAVE_LENGTH_PER_HEIGHT * weather.wave_height_m, SHORTEST_RODE_M)
    least_m = min(wave_m, advised_length_m(rig.ship_length_m)[0])
    step_m = _LENGTH_STEP_M * (1.0 + aboard_m // 500.0)
    steps = range(math.ceil(least_m / step_m), math.ceil(aboard_m / step_m))
    for length_m in (step * step_m for step in steps):
        if rode_load(rig, weather, length_m).fraction + excess <= _ADVISED_SHARE:
            return length_m
    return float(aboard_m) if rode_load(rig, weather, aboard_m).fraction + excess < 1.0 else None
