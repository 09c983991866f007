"""How far a ship that is made fast has moved in a way that swinging on her cable does not explain.

The anchor lies somewhere on the track by which her bow fell back; if that was not seen, it could be at any of
many places around her. When she lies head to wind the cable is taut and leads to windward, which gives its
length for each place. The officer's length of cable rules out the places that are further off.
What even the best place cannot explain is drag.
"""

import cmath
import math
from collections import deque
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from advisor.geo import bearing_deg, moved, offset_m, vector
from advisor.vessel.schema import Vessel
from advisor.watch.senses.legs import Leg
from devices.readings import Fix

_LONGEST_CABLE_M, _SPACING_M, _GRID_PLACES = 220.0, 10.0, 51
# A longer cable than is usual may as well be a drag. Part of the excess counts, but too little for an alarm.
_USUAL_CABLE_M, _UNUSUAL_SHARE, _UNUSUAL_MOST_M = 150.0, 0.5, 30.0
# Nobody lets go at a greater speed. A shorter fall back shows no cable being laid out.
_LET_GO_MS, _LEAST_FALL_M = 1.5, 40.0
# She lies to her cable when she is slower than this, and head to this much wind, for this long.
_LYING_MS, _TAUT_WIND_MS, _HEAD_TO_WIND_DEG, _LYING_S = 0.3, 3.0, 50.0, 120.0
# She takes this long to follow the wind round.
_STEADY_S, _STEADY_RAD = 480.0, math.radians(20.0)
# As she sheers, the cable leads this far from the wind. A place that is outside that is soon ruled out.
_LEAD_RAD, _WRONG_LEAD_WEIGHT = math.radians(30.0), 3.0
# With no compass, this share of any move is put down to swinging.
_UNSEEN_SWING = 0.45
_COMPASS_POINTS = tuple(vector(1.0, bearing) for bearing in range(0, 360, 45))


class Lay(NamedTuple):
    """Where her bow lay to a steady wind, from where she brought up; and how the cable led then."""

    north_m: int
    east_m: int
    lead_deg: int
    doubt_deg: int

    @property
    def bow_m(self) -> complex:
        return complex(self.north_m, self.east_m)


# Her latitude and longitude, and the bearing of her cable then.
BroughtUp = tuple[float, float, float | None]


def swing_m(vessel: Vessel) -> float:
    """How far she usually ranges while she is made fast."""
    return 2.0 * vessel.length_m + 60.0


class Swing:
    """`place_m` is from where she brought up. `lead` is the way that the cable led then, if that is known.

    `approach` holds the legs by which she came, from before she lost her way. `cable_m` is what the officer
    says is out.
    """

    def __init__(
        self,
        length_m: float,
        cable_m: float | None,
        place_m: complex | None = None,
        lead: complex | None = None,
        approach: Sequence[Leg] = (),
    ) -> None:
        self.place_m, self.lead, self.dragged_m = place_m or 0j, lead, 0.0
        self.cable_m: float | None = None
        self._is_new, self._has_compass = place_m is None, lead is not None
        # The aerial is taken to be amidships.
        self._to_bow_m = 0.5 * length_m
        reach_m = max(cable_m or 0.0, _LONGEST_CABLE_M) + length_m
        bows_m = self._fall_back_m(approach, reach_m)
        self._saw_her_fall = len(bows_m) * _SPACING_M >= _LEAST_FALL_M
        # For each place: the most cable that can be out, the least, and how wrongly it has led.
        if self._saw_her_fall:
            self._anchors_m = bows_m
            self._longest_m = np.tril(abs(bows_m[:, None] - bows_m)).max(axis=1)
        else:
            axis = np.linspace(-reach_m, reach_m, _GRID_PLACES)
            places = (axis[:, None] + 1j * axis).ravel()
            self._anchors_m = places[abs(places) <= reach_m]
            self._longest_m = abs(self._anchors_m) + self._to_bow_m
        self._shortest_m, self._misled_m = np.zeros((2, len(self._anchors_m)))
        self._lately: deque[tuple[Leg, complex]] = deque()
        # Since when she has lain to one wind, and that wind.
        self._steady: tuple[float, complex] | None = None
        # The furthest toward each point of the compass. They hold nearly all that is known of the anchor.
        self.lays: tuple[Lay, ...] = ()
        if lead:
            self._leads(lead, 0j)
        if cable_m:
            self._rule_out_beyond(cable_m)

    @classmethod
    def resumed(
        cls, length_m: float, cable_m: float | None, brought_up: BroughtUp, lays: Sequence[Lay], fix: Fix
    ) -> "Swing":
        lat, lon, lead_deg = brought_up
        lead = None if lead_deg is None else vector(1.0, lead_deg)
        swing = cls(length_m, cable_m, offset_m(lat, lon, fix.lat, fix.lon), lead)
        for lay in lays:
            ranges_m = abs(swing._anchors_m - lay.bow_m)
            np.maximum(swing._shortest_m, ranges_m, out=swing._shortest_m)
            np.minimum(swing._longest_m, ranges_m, out=swing._longest_m)
            swing._lies(lay)
        return swing

    def brought_up(self, fix: Fix) -> BroughtUp:
        lat, lon = moved(fix.lat, fix.lon, -self.place_m)
        return round(lat, 5), round(lon, 5), None if self.lead is None else round(bearing_deg(self.lead))

    def takes_cable(self, cable_m: float) -> bool:
        """A first word of the cable keeps the drag that is counted so far. Any other needs a new watch."""
        if self.cable_m or cable_m > _LONGEST_CABLE_M:
            return False
        self._rule_out_beyond(cable_m)
        return True

    def _rule_out_beyond(self, cable_m: float) -> None:
        ranges_m = abs(self._anchors_m)
        near = ranges_m <= max(cable_m + 2.0 * self._to_bow_m, ranges_m.min())
        self.cable_m, self._anchors_m = cable_m, self._anchors_m[near]
        self._longest_m = np.minimum(self._longest_m[near], cable_m)
        self._shortest_m, self._misled_m = self._shortest_m[near], self._misled_m[near]

    def follow(self, leg: Leg) -> None:
        self.place_m += leg.run_m
        if leg.heading is not None:
            self._follow_bow(leg, leg.heading)
        elif self._has_compass:
            # While the compass is lost, her bow may be toward any of the places.
            ranges_m = abs(self._anchors_m - self.place_m) - self._to_bow_m
            np.maximum(self._shortest_m, ranges_m, out=self._shortest_m)
        else:
            self.dragged_m = (1.0 - _UNSEEN_SWING) * abs(self.place_m)
            return
        unexplained_m = np.maximum(self._shortest_m - self._longest_m, self._misled_m)
        if not self.cable_m:
            unexplained_m += np.clip(
                _UNUSUAL_SHARE * (self._shortest_m - _USUAL_CABLE_M), 0.0, _UNUSUAL_MOST_M
            )
        self.dragged_m = float(unexplained_m.min())

    def _follow_bow(self, leg: Leg, heading: complex) -> None:
        wind_ms, bow_m = leg.wind_toward_ms or 0j, self.place_m + self._to_bow_m * heading
        head_to_wind = abs(leg.wind_angle_deg or 0.0) < _HEAD_TO_WIND_DEG
        if self._is_new and (head_to_wind or abs(wind_ms) < _TAUT_WIND_MS):
            # She has just brought up, to the wind or else to the tide.
            self.lead = heading if abs(wind_ms) < _TAUT_WIND_MS else -wind_ms / abs(wind_ms)
            self._leads(self.lead, self.place_m)
        self._is_new, self._has_compass = False, True
        ranges_m = abs(self._anchors_m - bow_m)
        np.maximum(self._shortest_m, ranges_m, out=self._shortest_m)
        if not self._lies_to_the_wind(leg, bow_m):
            self._steady = None
        elif not self._steady or abs(cmath.phase(wind_ms / self._steady[1])) > _STEADY_RAD:
            self._steady = leg.end_s, wind_ms
        if self._steady:
            np.minimum(self._longest_m, ranges_m, out=self._longest_m)
        if self._steady and leg.end_s - self._steady[0] >= _STEADY_S:
            # A tide may hold her bow off the wind. The cable then leads anywhere between the two.
            half_rad = cmath.phase(sum(then.heading or 0j for then, _ in self._lately) / -wind_ms) / 2.0
            lead_deg, doubt_deg = bearing_deg(-wind_ms) + math.degrees(half_rad), abs(math.degrees(half_rad))
            self._lies(Lay(*map(round, (bow_m.real, bow_m.imag, lead_deg, doubt_deg))))

    def _lies(self, lay: Lay) -> None:
        self._leads(vector(1.0, lay.lead_deg), lay.bow_m, math.radians(lay.doubt_deg))
        lays = (*self.lays, lay)
        furthest = (max(lays, key=lambda each: (each.bow_m / point).real) for point in _COMPASS_POINTS)
        self.lays = tuple(dict.fromkeys(furthest))

    def _fall_back_m(self, approach: Sequence[Leg], reach_m: float) -> np.ndarray:
        """Evenly spaced places of her bow since she lost her way, the latest first."""
        slow = list(takewhile(lambda leg: abs(leg.run_m) < _LET_GO_MS * leg.duration_s, reversed(approach)))
        legs = approach[::-1][: len(slow) + 1]
        if len(slow) == len(approach) or not all(leg.heading for leg in legs):
            return np.zeros(0)
        bows_m = np.array([leg.run_m + self._to_bow_m * (leg.heading or 0j) for leg in legs])
        bows_m -= np.cumsum([leg.run_m for leg in legs])
        along_m = np.cumsum(abs(np.diff(bows_m, prepend=bows_m[0])))
        places_m = np.interp(np.arange(0.0, along_m[-1], _SPACING_M), along_m, bows_m)
        return np.asarray(places_m[abs(places_m) <= reach_m])

    def _leads(self, toward: complex, from_m: complex, doubt_rad: float = 0.0) -> None:
        if self._saw_her_fall:
            return
        cables_m = self._anchors_m - from_m
        wide_rad = np.clip(abs(np.angle(cables_m / toward)) - _LEAD_RAD - doubt_rad, 0.0, 0.5 * math.pi)
        np.maximum(self._misled_m, _WRONG_LEAD_WEIGHT * abs(cables_m) * np.sin(wide_rad), out=self._misled_m)

    def _lies_to_the_wind(self, leg: Leg, bow_m: complex) -> bool:
        lately = self._lately
        lately.append((leg, bow_m))
        while len(lately) > 1 and leg.end_s - lately[1][0].end_s >= _LYING_S:
            lately.popleft()
        seconds = leg.end_s - lately[0][0].end_s
        return seconds >= _LYING_S and all(
            abs(then.wind_toward_ms or 0j) > _TAUT_WIND_MS
            and abs(then.wind_angle_deg or 0.0) < _HEAD_TO_WIND_DEG
            and abs(then_m - bow_m) < _LYING_MS * seconds
            for then, then_m in lately
        )
