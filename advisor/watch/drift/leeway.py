"""The papers' leeway for one way of lying, before anything is learned."""

import math
from typing import NamedTuple

from advisor.models.drift_handling import DriftLaw, Handling
from advisor.models.takaishi.balance import Lie
from advisor.models.yoneta import pushing_height_m
from advisor.watch.drift import states


class Leeway(NamedTuple):
    # Which part of the filter's state corrects it.
    hull_part: int
    wind_ratio: float
    wave_per_s: float
    # The shares of that speed that go downwind, and across the wind toward her bow.
    downwind: float
    crosswind: float
    bow_angle_deg: float
    # The sine of the wind's angle from which she fore-reaches in full.
    full_side: float

    def push_ms(self, wind_toward_ms: complex, waves_toward_m: complex) -> complex:
        """Yoneta's eq. 9, with each term pointing its own way."""
        return self.wind_ratio * wind_toward_ms + self.wave_per_s * pushing_m(waves_toward_m)

    def turn(self, side: float) -> complex:
        """Times her push, this gives her leeway with the wind on that side."""
        return complex(self.downwind, side * self.crosswind)

    def side(self, wind_angle_deg: float) -> float:
        """+1 with the wind to starboard, when she fore-reaches to the right of downwind; 0 end-on."""
        side = math.sin(math.radians(wind_angle_deg)) / self.full_side
        return side if abs(side) < 1.0 else math.copysign(1.0, side)


class Leeways(NamedTuple):
    free: Leeway
    anchored: Leeway


def pushing_m(waves_toward_m: complex) -> complex:
    height_m = abs(waves_toward_m)
    return waves_toward_m * pushing_height_m(height_m) / height_m if height_m else 0j


def leeways_of(handling: Handling) -> Leeways:
    """The one drift law, at Takaishi's angles."""
    return Leeways(
        _leeway(states.FREE_HULL, handling.free_drift, handling.free, 90.0),
        _leeway(states.ANCHORED_HULL, handling.anchored_drift, handling.anchored, 10.0),
    )


def _leeway(hull_part: int, law: DriftLaw, lie: Lie | None, usual_bow_deg: float) -> Leeway:
    turn = math.radians(lie.off_downwind_deg if lie else 0.0)
    bow_deg = lie.bow_angle_deg if lie else usual_bow_deg
    full_side = math.sin(math.radians(min(max(bow_deg, 15.0), 45.0)))
    return Leeway(hull_part, *law, math.cos(turn), math.sin(turn), bow_deg, full_side)
