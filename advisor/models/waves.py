"""The sea that goes with a wind at 10 m, when none is measured. Open sea, no swell."""

import math

HIGHEST_SEA_M = 20.0
_FULLY_DEVELOPED_S2_PER_M = 0.0246
# Half the full height after 6 h at 10 m/s or 12 h at 20 m/s, as the JONSWAP growth law gives.
_GROWTH_S_PER_MS = 3000.0
# A gale seldom holds its strength and direction for longer, so it never raises its full sea.
_BLOWS_FOR_S = 18 * 3600.0
_DECAY_S = 6 * 3600.0
# The peak period over the root of the height: of the steepest wind sea, and of a fully developed one.
_STEEPEST, _RIPE = 3.6, 5.0


def fully_developed_height_m(wind_ms: float) -> float:
    """The most that this wind could raise."""
    return min(_FULLY_DEVELOPED_S2_PER_M * wind_ms**2, HIGHEST_SEA_M)


def assumed_height_m(wind_ms: float) -> float:
    """The significant height that every command and the watch take to go with a steady wind."""
    return _grown(wind_ms)[0]


def step_wave_height_m(height_m: float, wind_ms: float, elapsed_s: float) -> float:
    """The height after this wind has blown for `elapsed_s`. One long step equals many short ones."""
    target_m, growth_s = _grown(wind_ms)
    lag_s = growth_s if target_m > height_m else _DECAY_S
    return target_m + (height_m - target_m) * math.exp(-elapsed_s / lag_s) if elapsed_s > 0.0 else height_m


def peak_period_s(height_m: float, wind_ms: float) -> float:
    """A young sea is steeper, by the JONSWAP growth law. A swell is taken to be as steep as a ripe sea."""
    ripeness = min(height_m / max(_FULLY_DEVELOPED_S2_PER_M * wind_ms**2, 1e-9), 1.0)
    return max(_RIPE * ripeness ** (1 / 6), _STEEPEST) * math.sqrt(height_m)


def _grown(wind_ms: float) -> tuple[float, float]:
    """The height that this wind raises while it blows, and the lag with which it does so."""
    growth_s = _GROWTH_S_PER_MS * wind_ms
    share = -math.expm1(-_BLOWS_FOR_S / growth_s) if wind_ms > 0.1 else 1.0
    height_m = _FULLY_DEVELOPED_S2_PER_M * wind_ms * wind_ms * share
    return (height_m if height_m < HIGHEST_SEA_M else HIGHEST_SEA_M), growth_s * share
