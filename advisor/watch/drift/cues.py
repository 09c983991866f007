"""How well each way of being explains one leg. Each function gives a likelihood for each of the five ways."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from advisor.geo import vector
from advisor.models.bow_up import DRAWING_WIND_MS
from advisor.watch.senses.legs import Leg

Likelihoods = tuple[float, float, float, float, float]

# The currents that the sea allows: the share of the time, and the spread on each axis in m/s.
_SEAS = ((0.88, 0.3), (0.12, 0.8))
# Her speed through the water under way: share, mean and spread. Hauling, towing, steaming, and any.
_SPEEDS = ((0.2, 0.75, 0.22), (0.3, 1.6, 0.45), (0.45, 3.8, 1.5), (0.05, 7.0, 4.0))
# The papers' leeway is wrong by these shares: in its speed, and across it, as hulls differ in fore-reaching.
_SPEED_VARIANCE, _REACH_VARIANCE = 0.2**2, 0.42**2
# Gusts and sheering change her velocity by this much from leg to leg.
_UNSTEADY_MS = 0.06
# Her speed across the wind in a sheer, over that of her free drift, and over the sine of her bow's angle.
_SHEER_SHARE = 0.8
_LOG_ERROR_MS, _FOULED_LOG_SHARE = 0.1, 0.03
_LOG_STALLS_MS = 0.25
# Nothing is so unlikely that one bad leg could settle it.
_LEAST = 1e-6
_ROOT_TAU = math.sqrt(math.tau)


class Water(NamedTuple):
    """The current, as far as she has been seen to go with it."""

    current_ms: complex
    # On each axis.
    variance_m2_s2: float
    # How far it is believed: 1, or less if it is stronger than the sea often allows.
    credit: float
    # The papers' leeway while it was learned. Their error in that is part of the current.
    leeway_ms: complex


# One guess at her velocity through the water, in her own axes: its share, leeway, way, and two variances.
_Motion = tuple[float, complex, float, float, float]
# A mean current, the leeway with which it was learned, and each credit and variance about that mean.
_Currents = tuple[complex, complex, list[tuple[float, float]]]


def _normal(miss: float, spread: float) -> float:
    return math.exp(-0.5 * (miss / spread) ** 2) / (spread * _ROOT_TAU)


def _surprise(miss: float, spread: float, most: float) -> float:
    """As a logarithm."""
    return min(0.5 * (miss / spread) ** 2, most)


def _strength(wind_ms: float, half_ms: float) -> float:
    """From 0 in a calm toward 1, through a half in this wind."""
    return wind_ms**4 / (wind_ms**4 + half_ms**4)


def _round_normal(miss_ms: complex, variance_m2_s2: float) -> float:
    return math.exp(-0.5 * abs(miss_ms) ** 2 / variance_m2_s2) / (math.tau * variance_m2_s2)


def sea_allows(current_ms: complex) -> float:
    """How usual such a current is, beside still water."""
    return sum(share * _round_normal(current_ms, spread**2) for share, spread in _SEAS) / _STILL_WATER


_STILL_WATER = sum(share * _round_normal(0j, spread**2) for share, spread in _SEAS)


def track(
    leg: Leg, water: Water, leeways_ms: tuple[complex, complex] | None, rest: float, sheering: float
) -> Likelihoods:
    """Of her velocity over the ground, and of the log's reading.

    `leeways_ms` are the papers', adrift and riding; None with no wind. `rest` is the likelihood if made fast.
    `sheering` is the chance that she sails to and fro on her rode, if she rides.
    """
    ground_ms = leg.run_m / leg.duration_s
    speed_ms = abs(ground_ms)
    # With no compass she is taken to head where she goes.
    ahead = leg.heading or (ground_ms / speed_ms if speed_ms else 1.0)
    free_ms, riding_ms = (each / ahead for each in leeways_ms or (0j, 0j))
    explained = partial(_explained, ground_ms / ahead, _currents(water, ahead))
    log_ms = None if leg.water_ms is None else leg.water_ms.real

    # A degree of compass counts for more at speed.
    abeam_m2_s2 = (0.05 + 0.07 * speed_ms) ** 2
    underway = explained(_steaming(free_ms.imag, log_ms, abeam_m2_s2))
    if leg.heading is None:
        # She could have been heading any way round.
        underway *= min(math.sqrt((abeam_m2_s2 + water.variance_m2_s2) / math.tau) / (speed_ms + 1e-9), 1.0)
    # She holds her place on the ground, or just keeps steerage way.
    station = 0.3 * _round_normal(ground_ms, 0.22**2) + explained([(0.25, 0j, 0.3, 0.3**2, 0.25**2)])
    adrift, riding = (
        explained(_lying(each, log_ms, gusts_known=bool(leeways_ms))) for each in (free_ms, riding_ms)
    )
    if sheering and leg.wind_angle_deg is not None:
        # She crosses the wind toward the side to which her bow points.
        across = vector(1.0, leg.wind_angle_deg - 90.0)
        sheer_ms = riding_ms + _SHEER_SHARE * abs(free_ms) * across.real * across
        riding += sheering * (explained([(1.0, sheer_ms, 0.0, 0.08**2, 2.0 * 0.08**2)]) - riding)
    if log_ms is not None:
        station *= _normal(max(abs(log_ms) - _LOG_STALLS_MS, 0.0), 0.3)
        adrift *= _log_when_lying(log_ms, free_ms)
        riding *= _log_when_lying(log_ms, riding_ms)
        # The tide runs past a ship that is made fast.
        rest *= _normal(log_ms, 0.5)
    known = 1.0 - _unknown_share(water)
    # A current that was learned with the wrong leeway must not hide which way she lies.
    adrift, riding = max(adrift, 0.5 * known * riding), max(riding, 0.03 * known * adrift)
    return underway + _LEAST, station + _LEAST, adrift + _LEAST, riding + _LEAST, rest + _LEAST


def _unknown_share(water: Water) -> float:
    return min(water.variance_m2_s2 / _SEAS[0][1] ** 2, 1.0)


def _currents(water: Water, ahead: complex) -> list[_Currents]:
    """In her own axes: the known current, and any other."""
    # The better the current is known, the less likely it is to be some other.
    unknown = 0.01 + 0.3 * _unknown_share(water)
    return [
        (water.current_ms / ahead, water.leeway_ms / ahead, [(water.credit, water.variance_m2_s2)]),
        (0j, 0j, [(unknown * share, spread**2) for share, spread in _SEAS]),
    ]


def _explained(ground_ms: complex, currents: Sequence[_Currents], motions: Sequence[_Motion]) -> float:
    """The density of this velocity, if she moves in one of these ways in one of these currents."""
    total = 0.0
    for share, leeway_ms, way_ms, ahead_m2_s2, abeam_m2_s2 in motions:
        for current_ms, learned_ms, spreads in currents:
            miss_ms, unlearned_ms = ground_ms - current_ms - leeway_ms - way_ms, leeway_ms - learned_ms
            x, y = unlearned_ms.real * unlearned_ms.real, unlearned_ms.imag * unlearned_ms.imag
            own_along = ahead_m2_s2 + _SPEED_VARIANCE * x + _REACH_VARIANCE * y
            own_across = abeam_m2_s2 + _SPEED_VARIANCE * y + _REACH_VARIANCE * x
            x, y = miss_ms.real * miss_ms.real, miss_ms.imag * miss_ms.imag
            for credit, variance in spreads:
                along, across = own_along + variance, own_across + variance
                total += (
                    credit * share * math.exp(-0.5 * (x / along + y / across)) / math.sqrt(along * across)
                )
    return total / math.tau


def _steaming(adrift_abeam_ms: float, log_ms: float | None, abeam_m2_s2: float) -> list[_Motion]:
    speeds = list(_SPEEDS)
    if log_ms is not None:
        usual = sum(share * _normal(log_ms - mean, spread) for share, mean, spread in _SPEEDS)
        fouled = _FOULED_LOG_SHARE * _normal(log_ms, _LOG_ERROR_MS) + 1e-3
        speeds = [(share * fouled, mean, spread) for share, mean, spread in _SPEEDS]
        speeds.append((usual, log_ms, _LOG_ERROR_MS + 0.15 * abs(log_ms)))
    size_ms = abs(adrift_abeam_ms)
    # Way through the water cuts her leeway.
    return [
        (share, 1j * adrift_abeam_ms * size_ms / (size_ms + abs(mean) + 1e-9), mean, spread**2, abeam_m2_s2)
        for share, mean, spread in speeds
    ]


def _lying(leeway_ms: complex, log_ms: float | None, *, gusts_known: bool) -> list[_Motion]:
    variance = (_UNSTEADY_MS + (0.1 * abs(leeway_ms) if gusts_known else 0.1)) ** 2
    # The log may show that this hull fore-reaches more than the papers say.
    more_ms = max((log_ms or 0.0) - max(leeway_ms.real, 0.0), 0.0)
    ways_ms = (0.0, more_ms) if more_ms else (0.0,)
    return [(1.0 / len(ways_ms), leeway_ms, way_ms, variance, 2.0 * variance) for way_ms in ways_ms]


def _log_when_lying(log_ms: float, leeway_ms: complex) -> float:
    """A log may not tell ahead from astern, and a paddle stalls at any speed below its least."""
    read_ms, true_ms = (max(abs(each), _LOG_STALLS_MS) for each in (log_ms, leeway_ms.real))
    return _normal(read_ms - true_ms, 1.5 * _LOG_ERROR_MS + 0.5 * abs(leeway_ms))


def at_rest(ground_ms: complex, lately_ms: complex, lately_s: float) -> float:
    """The likelihood of a leg if she is made fast: she may sheer about, but she gets nowhere."""
    alongside = _round_normal(ground_ms, 0.025**2)
    swinging = _round_normal(ground_ms, 0.15**2) * math.exp(-0.5 * (abs(lately_ms) * lately_s / 30.0) ** 2)
    return 0.5 * (alongside + swinging * min(lately_s / 600.0, 1.0) ** 2 * 4.0)


class Bow(NamedTuple):
    """The angle between her bow and the wind that goes with one way of lying."""

    mean_deg: float
    spread_deg: float

    def likelihood(self, angle_deg: float) -> float:
        """Beside that of any angle at all."""
        mean_deg, spread_deg = self
        return 180.0 * (_normal(angle_deg - mean_deg, spread_deg) + _normal(angle_deg + mean_deg, spread_deg))


_HOLDING_UP = Bow(0.0, 45.0)
# In light airs the wind does not decide how she lies.
_DECIDING_WIND_MS = 3.5


def _lies(if_decided: float, wind_ms: float) -> float:
    stray = 1.0 - 0.997 * math.sqrt(_strength(wind_ms, _DECIDING_WIND_MS))
    return stray + (1.0 - stray) * if_decided


def bow(angle_deg: float, shifted_deg: float, wind_ms: float, free: Bow, riding: Bow) -> Likelihoods:
    """`shifted_deg` is the angle to the wind as it lately blew, since she takes minutes to follow a shift."""
    decided = _strength(wind_ms, _DECIDING_WIND_MS)
    adrift, rides = (
        _lies(0.7 * lie.likelihood(angle_deg) + 0.3 * lie.likelihood(shifted_deg), wind_ms)
        for lie in (free, riding)
    )
    return (
        # She may be steered at one angle for hours: into the wind, or short of a gale, beam-on.
        max(1.0, 0.75 * adrift, 0.6 * rides) / (1.0 + (wind_ms / 15.0) ** 4 * min(adrift, 1.0)),
        1.0 + 0.7 * decided * (_HOLDING_UP.likelihood(angle_deg) - 1.0),
        adrift + 0.02,
        rides,
        1.0 + 0.4 * decided * (riding.likelihood(angle_deg) - 1.0),
    )


def worth_streaming(wind_ms: float) -> Likelihoods:
    """Few stream a sea anchor in less wind than makes it draw."""
    return 1.0, 1.0, 1.0, 0.2 + 0.8 * _strength(wind_ms, DRAWING_WIND_MS), 1.0


def swinging(
    bow: Likelihoods, unexplained_deg: float, lag_deg: float, wind_ms: float, riding: Bow
) -> Likelihoods:
    """While the rode follows a shift, she may ride with the wind anywhere from ahead to `lag_deg`."""
    rides = _lies(riding.likelihood(unexplained_deg), wind_ms)
    return (*bow[:3], rides / (1.0 + abs(lag_deg) / (_ROOT_TAU * riding.spread_deg)), bow[4])


def not_yet_fallen_off(bow: Likelihoods) -> Likelihoods:
    """For some minutes after a rode parts she may still lie head to wind."""
    return (*bow[:2], max(bow[2], 0.03 * bow[3]), *bow[3:])


# How much of her free drift she has gathered a few minutes after a parting; and the log odds of just that.
_GATHERED_SHARE, _GATHERED_SPREAD, _OUTRUN_LEAD = 0.8, 0.3, 6.0


def outruns(share: complex, wind_ms: float) -> Likelihoods:
    """Of a sudden gain of speed, as a share of what a parted rode would give her.

    A current may also change, but seldom by just that much, and just to leeward.
    """
    match = math.exp(-0.5 * (abs(share - _GATHERED_SHARE) / _GATHERED_SPREAD) ** 2) * _strength(wind_ms, 6.0)
    return 1.0, 1.0, math.exp(_OUTRUN_LEAD * match), 1.0, 1.0


def lies_wider(wider_deg: float, wind_ms: float) -> Likelihoods:
    """Than she has been riding. In a moderate wind, the sea that is left from a blow may do that to her."""
    decided = _strength(wind_ms, 6.0)
    return 1.0, 1.0, 1.0, math.exp(-decided * _surprise(wider_deg, 7.0, most=4.0)), 1.0


def carried_off(carried_ms: float, turned_deg: float | None) -> Likelihoods:
    """With no wind to go by, a parted rode shows only as a sudden change of her drift, and of her heading."""
    lead = _surprise(carried_ms, 0.06, most=6.0) - 0.7
    if turned_deg is not None:
        lead += _surprise(turned_deg, 10.0, most=3.5) - 1.5
    return 1.0, 1.0, math.exp(max(lead, 0.0)), 1.0, 1.0


# With nothing to show her bow, only the officer can say that she rides to a sea anchor.
NO_BOW: Likelihoods = (1.0, 1.0, 1.0, 0.05, 1.0)
# Once that is said, it stands until something shows otherwise.
UNSEEN_BOW: Likelihoods = (1.0, 1.0, 0.27, 1.0, 1.0)


def yaw(luff_deg_per_min: float, usual_deg_per_min: float) -> Likelihoods:
    """A helmsman holds a course. Left to herself she may yaw widely, but she never luffs right up.

    The first is how fast she has just turned toward the wind; the second, how fast she has lately turned.
    """
    steered = 0.07 + 1.1 / (1.0 + (usual_deg_per_min / 12.0) ** 3)
    luffed = 0.02 + math.exp(-0.5 * (max(luff_deg_per_min, 0.0) / (10.0 + 2.0 * usual_deg_per_min)) ** 2)
    return steered, 0.8, luffed, 1.0, 1.0


def surge(ahead_ms: float, abeam_ms: float, yaw_deg_per_min: float) -> Likelihoods:
    """Of how her speed has lately varied, which a throttle makes it do along her keel.

    A canopy keeps that speed steady. Gusts and a poor receiver also move a drifting ship abeam, and she
    gathers and loses way as she yaws.
    """
    held = 1.0 / (1.0 + (ahead_ms / 0.03) ** 4)
    free = 1.0 / (1.0 + (max(ahead_ms - 0.6 * abeam_ms - 0.005 * yaw_deg_per_min, 0.0) / 0.025) ** 2)
    return 1.0, 1.0 - 0.7 * held, 0.2 + 0.8 * free, 0.04 + 0.96 * held, 1.0


def shaft(turning: bool) -> Likelihoods:
    # She carries her way for a while after the engine stops, and may sail.
    return (1.0, 1.0, 0.002, 0.005, 0.02) if turning else (0.1, 0.02, 1.0, 1.0, 1.0)


def depth(under_keel_m: float) -> Likelihoods:
    """Few cables reach the bottom in 100 m."""
    return 1.0, 1.0, 1.0, 1.0, max(math.exp(-((under_keel_m / 100.0) ** 4)), 1e-4)
