"""The likely peak of the rode's tension in three hours, from her surge in a sea spectrum.

She is a mass, the rode a spring, and the canopy a drag with a mass of water. The sea moves both ends.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from advisor.models.air import SEA_DENSITY_KG_M3
from advisor.models.rode.rope import STRETCH_AT_BREAK
from advisor.models.tables import read_off
from advisor.units import GRAVITY_MS2

_BLOCK_COEFFICIENT = 0.55
_SURGE_ADDED_MASS = 0.1
# The share of her beam that throws short waves straight back.
_BLUNTNESS = 0.5
# The highest of the thousand or so waves in three hours, in standard deviations (Rayleigh).
_PEAK_SIGMAS = math.sqrt(2.0 * math.log(1000.0))
# Frequencies over that of the peak, and the share of a Pierson-Moskowitz sea's variance about each.
_EDGES = np.geomspace(0.6, 8.0, 49)
_FREQUENCIES = np.sqrt(_EDGES[1:] * _EDGES[:-1])
_SHARES = np.diff(np.exp(-1.25 / _EDGES**4))
# Her answer to a sea is worked out at periods this far apart, and remembered. Between them it is a line.
_PERIOD_RATIO = 1.005
# A rope cannot push: the mean of max(z + x, 0) for a standard normal x, against z.
_OFFSETS = np.linspace(-_PEAK_SIGMAS, 6.0, 98).tolist()
_TAUT_MEANS = [
    z * math.erfc(-z / math.sqrt(2)) / 2 + math.exp(-z * z / 2) / math.sqrt(math.tau) for z in _OFFSETS
]


class Rig(NamedTuple):
    """A ship, her canopy and her rope."""

    ship_length_m: float
    beam_m: float
    draft_m: float
    canopy_diameter_m: float
    drag_area_m2: float
    # Times the wind speed squared, the steady tension of Takaishi's balance.
    tension_n_per_ms2: float
    breaking_n: float
    working_n: float


def tensions_n(
    rig: Rig, wind_ms: float, gust_factor: float, height_m: float, period_s: float, length_m: float
) -> tuple[float, float]:
    """The mean and the likely peak."""
    step, share = divmod(math.log(period_s, _PERIOD_RATIO), 1.0)
    (push, pull), (next_push, next_pull) = _answer(rig, step, length_m), _answer(rig, step + 1.0, length_m)
    drift_n = (push + share * (next_push - push)) * height_m**2
    wave_n = (pull + share * (next_pull - pull)) * height_m
    steady_n = rig.tension_n_per_ms2 * wind_ms**2
    mean_n = steady_n + drift_n
    # Gusts and wave groups come independently of the single waves. The push varies by as much as its mean.
    gust_n = steady_n * (gust_factor**2 - 1.0) / _PEAK_SIGMAS
    spread_n = math.hypot(wave_n, drift_n, gust_n) + 1e-9
    # Where the rode goes slack between seas, she rides up toward the canopy until the mean pull is right.
    taut = mean_n / spread_n
    offset = read_off(taut, _TAUT_MEANS, _OFFSETS) if taut < _TAUT_MEANS[-1] else taut
    return mean_n, spread_n * (offset + _PEAK_SIGMAS)


@lru_cache(maxsize=2048)
def _answer(rig: Rig, step: float, length_m: float) -> tuple[float, float]:
    """In a sea a metre high: its mean push, and the spread of the single waves' pull, in newtons."""
    omega = math.tau / _PERIOD_RATIO**step * _FREQUENCIES
    wave_number = omega**2 / GRAVITY_MS2
    variance_m2 = _SHARES / 4.0**2
    # She follows the water, averaged over her length and draft. Waves that she does not follow push her.
    follows = np.exp(-((wave_number * rig.ship_length_m) ** 2) / 40.0 - wave_number * rig.draft_m / 2.0)
    reflected = (1.0 - follows) ** 2 * -np.expm1(-2.0 * wave_number * rig.draft_m)
    push_n_per_m2 = SEA_DENSITY_KG_M3 * GRAVITY_MS2 * rig.beam_m * _BLUNTNESS
    drift_n = push_n_per_m2 * float(reflected @ variance_m2)

    # The canopy lies a diameter deep. Nobody can hold it on a chosen part of the wave, so the ends move apart
    # as if each had a sea of its own.
    apart_m2 = variance_m2 * (follows**2 + np.exp(-2.0 * wave_number * rig.canopy_diameter_m))
    hull_m3 = _BLOCK_COEFFICIENT * rig.ship_length_m * rig.beam_m * rig.draft_m
    ship_kg = SEA_DENSITY_KG_M3 * hull_m3 * (1.0 + _SURGE_ADDED_MASS)
    # That of a disc.
    canopy_kg = SEA_DENSITY_KG_M3 * rig.canopy_diameter_m**3 / 3.0
    # Its drag is made linear about the working load, where the answer matters.
    damping = math.sqrt(2.0 * SEA_DENSITY_KG_M3 * rig.drag_area_m2 * rig.working_n)
    # Metres yielded for each newton, by the canopy, the rope and the ship.
    canopy = 1.0 / (1j * omega * damping - canopy_kg * omega**2)
    yields = canopy.real + length_m * STRETCH_AT_BREAK / rig.breaking_n - 1.0 / (ship_kg * omega**2)
    # A rode too short to resonate gets no credit for it, so that paying out never looks worse.
    return drift_n, math.sqrt((apart_m2 / (np.maximum(yields, 0.0) ** 2 + canopy.imag**2)).sum())
