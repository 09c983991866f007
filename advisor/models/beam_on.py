"""Whether she may lie beam-on to this wind and sea. docs/models.md gives the sources, and what is ours."""

import math
from typing import NamedTuple

from advisor.models.waves import peak_period_s
from advisor.units import KNOT_MS
from advisor.vessel.schema import Vessel
from devices.errors import InputError

# Models of yachts were capsized by a breaker of this share of their length, or as high as their beam.
_BREAKER_PER_LENGTH = 0.3
# Of the thousand or so waves in three hours, by Rayleigh's distribution.
_HIGHEST_PER_SIGNIFICANT = math.sqrt(math.log(1000.0) / 2.0)
# The rest are ours. A steeper sea than a fully developed one breaks more, and a long swell less.
_LEAST_FOR_STEEPNESS, _MOST_FOR_STEEPNESS = 0.8, 1.5
# What is taken off when the waves keep time with her roll, and the ratio of periods at which none is.
_IN_STEP_CUT, _OUT_OF_STEP_RATIO = 0.25, 1.35
# A wave breaks at a seventh of its length, which is 1.56 m times its period squared.
_BREAKING_M_PER_S2 = 1.56 / 7.0

ASSUMPTION = (
    "Her limit of sea comes from her beam and length, by tests on models of yachts; "
    "it knows nothing of her stability, freeboard, ice or open hatches"
)


class Sea(NamedTuple):
    """Significant height; and the period of the larger waves, from whatever source, if it is known."""

    height_m: float
    period_s: float | None = None


class BeamOn(NamedTuple):
    """The weather, set against her limits."""

    wind_ms: float
    wind_limit_ms: float
    sea_m: float
    sea_limit_m: float
    # The limit is lower because the waves keep time with her roll, or may.
    in_step: bool

    @property
    def wind_share(self) -> float:
        return self.wind_ms / self.wind_limit_ms

    @property
    def sea_share(self) -> float:
        return self.sea_m / self.sea_limit_m

    @property
    def share(self) -> float:
        """At 1 or more, her bow should be brought up."""
        return max(self.wind_share, self.sea_share)


def judge(vessel: Vessel, wind_ms: float, sea: Sea, measured_roll_s: float | None = None) -> BeamOn:
    """The limit does not depend on the height now, so a higher sea is never judged safer."""
    usual_m, roll_s = usual_limit_m(vessel), measured_roll_s or vessel.roll_period_s
    # An unknown period may be that of this wind's own sea, or of any longer swell.
    shortest_s = peak_period_s(usual_m, wind_ms)
    periods_s = {sea.period_s} if sea.period_s else {shortest_s, max(shortest_s, roll_s or 0.0)}
    limit_m, cut = min(
        (usual_m * _for_steepness(usual_m, period_s) * (1.0 - cut), cut)
        for period_s in periods_s
        for cut in [_IN_STEP_CUT * _in_step(period_s, roll_s)]
    )
    wind_limit_ms = vessel.limits.deploy_wind_kn * KNOT_MS
    return BeamOn(wind_ms, wind_limit_ms, sea.height_m, limit_m, cut > _IN_STEP_CUT / 2.0)


def check_period(height_m: float | None, period_s: float | None) -> None:
    if period_s is None:
        return
    if height_m is None:
        raise InputError("a wave period needs a wave height; give both, or neither")
    if height_m > _BREAKING_M_PER_S2 * period_s**2:
        raise InputError(f"waves of {height_m:g} m cannot be only {period_s:g} s apart; check both figures")


def usual_limit_m(vessel: Vessel) -> float:
    """The fully developed sea whose highest wave in three hours could capsize her if it broke."""
    breaker_m = min(vessel.beam_m, _BREAKER_PER_LENGTH * vessel.length_m)
    return vessel.beam_on_sea_m or breaker_m / _HIGHEST_PER_SIGNIFICANT


def _for_steepness(usual_m: float, period_s: float) -> float:
    """Holds height times the root of steepness constant; a wave's length goes as its period squared."""
    factor = math.pow(period_s / peak_period_s(usual_m, 0.0), 2 / 3)
    return min(max(factor, _LEAST_FOR_STEEPNESS), _MOST_FOR_STEEPNESS)


def _in_step(period_s: float, roll_s: float | None) -> float:
    """From 0 to 1. Stopped, she meets the waves at their own period (IMO MSC.1/Circ.1228, 4.2.3.1)."""
    if roll_s is None:
        return 0.0
    return max(1.0 - abs(math.log(period_s / roll_s, _OUT_OF_STEP_RATIO)), 0.0)
