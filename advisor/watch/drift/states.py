"""What the drift filter estimates, and how each part is expected to change.

Ground velocity = seven parts of current + the papers' leeway + this hull's departure + wander + sheer.
Each part is a horizontal vector that fades toward zero and may turn: a complex Ornstein-Uhlenbeck process.
Part `n` holds places 2n (north) and 2n + 1 (east) of the state.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

POSITION, STEADY, EDDY, TIDE_WITH_SUN, TIDE_AGAINST_SUN, DAILY_WITH_SUN, DAILY_AGAINST_SUN = range(7)
INERTIAL, WANDER, SHEER_RIGHT, SHEER_LEFT = range(7, 11)
# The two hull parts are (downwind, crosswind) shares of the papers' speed; the bias is (ahead, starboard).
FREE_HULL, ANCHORED_HULL, LOG_BIAS = range(11, 14)
PARTS = 14
SIZE = 2 * PARTS
CURRENT = slice(STEADY, INERTIAL + 1)
TIDES = slice(TIDE_WITH_SUN, DAILY_AGAINST_SUN + 1)
# Her own passing motion through the water.
PASSING = slice(WANDER, SHEER_LEFT + 1)
VELOCITY = slice(STEADY, SHEER_LEFT + 1)


def places(parts: slice) -> slice:
    """The places of the state that these parts hold."""
    return slice(2 * parts.start, 2 * parts.stop)


CURRENT_PLACES, TIDE_PLACES = places(CURRENT), places(TIDES)

# The current here says little of the current this far away.
CURRENT_REACH_M = 50_000.0
_HOUR_S = 3600.0
_M2_RAD_S = 2.0 * math.pi / (12.4206 * _HOUR_S)
# Between K1 and O1.
_DAILY_RAD_S = 2.0 * math.pi / (24.6 * _HOUR_S)
_EARTH_RAD_S = 7.2921e-5
# A ship adrift or at anchor sheers to and fro every few minutes. It looks like a change of drift, but
# gets her nowhere.
SHEER_RAD_S = 2.0 * math.pi / 400.0

# For each part: its standard deviation on each axis (0 where MEMBERS gives it), and its time to fade.
SPREAD = np.array([0.0, 0.2, 0.0, 0.25, 0.15, 0.04, 0.03, 0.08, 0.0, 0.0, 0.0, 0.25, 0.35, 0.04])
FADE_S = _HOUR_S * np.array([1e9, 48, 2.5, 200, 200, 100, 100, 36, 0.15, 0.1, 0.1, 500, 500, 100])
# The tides' spreads are multiplied by one of these: for the open ocean, up to a narrow sea.
TIDE_STRENGTHS = (0.2, 0.5, 1.0, 2.0)

# Seas, ships and receivers differ tenfold in how steady they are, so one filter runs for each of these, and
# the ones that predict best are believed. Columns: eddy, wander and sheer in m/s; a fix's scatter in metres.
MEMBERS = np.array(
    [
        (eddy_ms, wander_ms, sheer_ms, scatter_m)
        for eddy_ms, wander_ms in ((0.02, 0.005), (0.07, 0.01), (0.2, 0.02))
        for sheer_ms, scatter_m in ((0.015, 2.0), (0.05, 2.5), (0.13, 3.0), (0.04, 10.0), (0.02, 35.0))
    ]
)
SCATTER_M2 = MEMBERS[:, 3] ** 2
# Gusts too quick to follow make her track a random walk: metres squared per second.
JITTER_M2_S = 0.6


@lru_cache(maxsize=8)
def member_variances(tide_strength: float) -> Floats:
    """The settled variance of each part (columns) in each member (rows)."""
    spread = np.tile(SPREAD, (len(MEMBERS), 1))
    spread[:, EDDY], spread[:, WANDER] = MEMBERS[:, 0], MEMBERS[:, 1]
    spread[:, SHEER_RIGHT] = spread[:, SHEER_LEFT] = MEMBERS[:, 2]
    spread[:, TIDES] *= tide_strength
    variances: Floats = spread**2
    return variances


@lru_cache(maxsize=8)
def rates(lat: float) -> Complexes:
    """Fading (real) and clockwise turning (imaginary), per second."""
    turning = np.zeros(PARTS)
    with_the_sun = 1.0 if lat >= 0.0 else -1.0
    turning[TIDE_WITH_SUN] = with_the_sun * _M2_RAD_S
    turning[TIDE_AGAINST_SUN] = -with_the_sun * _M2_RAD_S
    turning[DAILY_WITH_SUN] = with_the_sun * _DAILY_RAD_S
    turning[DAILY_AGAINST_SUN] = -with_the_sun * _DAILY_RAD_S
    turning[SHEER_RIGHT], turning[SHEER_LEFT] = SHEER_RAD_S, -SHEER_RAD_S
    turning[INERTIAL] = 2.0 * _EARTH_RAD_S * math.sin(math.radians(lat))
    result: Complexes = -1.0 / FADE_S + 1j * turning
    return result


def columns(factors: Complexes) -> Complexes:
    """From a complex factor on each part to a complex factor on each place of the state."""
    result: Complexes = (factors[..., None] * np.array([1.0, 1j])).reshape(*factors.shape[:-1], SIZE)
    return result


CURRENT_FACTORS = columns(np.array([STEADY <= part <= INERTIAL for part in range(PARTS)], complex))


def travel(lat: float, seconds: Floats) -> Complexes:
    """How far each place of the state carries the ship in each of these times."""
    rate = rates(lat)
    factors = np.zeros((len(seconds), PARTS), complex)
    factors[:, VELOCITY] = np.expm1(np.outer(seconds, rate[VELOCITY])) / rate[VELOCITY]
    return columns(factors)


def fading_travel_s2(seconds: Floats, rate: complex) -> Floats:
    """The variance of the distance run at a speed that starts known and strays with unit variance."""
    fading = 2.0 * rate.real
    spread = np.expm1(fading * seconds) / fading - 2.0 * (np.expm1(rate * seconds) / rate).real + seconds
    result: Floats = np.maximum(-fading * spread / abs(rate) ** 2, 0.0)
    return result


@lru_cache(maxsize=16)
def step(lat: float, seconds: float, tide_strength: float) -> tuple[Floats, Floats]:
    """The transition matrix, and each member's process noise on each place, for one step."""
    turn = np.exp(rates(lat) * seconds)
    transition = np.zeros((SIZE, SIZE))
    north = np.arange(0, SIZE, 2)
    transition[north, north] = transition[north + 1, north + 1] = turn.real
    transition[north + 1, north], transition[north, north + 1] = turn.imag, -turn.imag
    carried = travel(lat, np.array([seconds]))[0]
    transition[0] += carried.real
    transition[1] += carried.imag
    noise = member_variances(tide_strength) * (1.0 - np.abs(turn) ** 2)
    noise[:, POSITION] = JITTER_M2_S * seconds
    return transition, noise.repeat(2, axis=1)


def diagonal(part_variances: Floats) -> Floats:
    result: Floats = np.repeat(part_variances, 2, axis=-1)[..., None] * np.eye(SIZE)
    return result
