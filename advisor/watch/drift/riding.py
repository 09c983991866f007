"""How she has been riding to a sea anchor that is said to be out, so that a change shows.

Hulls and canopies differ too much for one limit. Each figure is set against her own greatest of late.
"""

import cmath
import math
from collections import deque
from typing import NamedTuple

from msgspec.structs import replace

from advisor.geo import bearing_deg, vector
from advisor.watch.drift.leeway import Leeways
from advisor.watch.drift.outrunning import Outrunning
from advisor.watch.drift.weather import Weather
from advisor.watch.senses.legs import Leg, mean_velocity

# Her record is of this much time. The latest minutes are left out, since a failure may have begun in them.
_RECORD_S, _LEFT_OUT_S = 2400.0, 600.0
# A sheer is over within this time.
_HELD_S = 115.0
# Her velocity and heading in the first span are set against those in the second, which ends as it begins.
_NOW_S, _BEFORE_S = 235.0, 720.0
# Any ship may do this much, whatever her record. The last is what the strongest tide does between the spans.
_USUAL_ANGLE_DEG, _USUAL_TURN_DEG, _USUAL_CHANGE_MS = 28.0, 20.0, 0.15
# No canopy that draws lets her lie wider than this for long.
FREE_FROM_DEG = 55.0
# In less wind a canopy hangs slack, and she may lie any way with nothing broken.
DRAWS_MS = 3.75
# After this long in less wind still, a wind that has turned this far finds the rode slack.
_CALM_S, _CALM_MS, _NEW_SIDE_RAD = 600.0, 2.5, math.radians(70.0)
# However slowly she drifts, what a shift excuses fades within this time.
_SLOWEST_SWING_S = 700.0
# While she swings round the canopy, she lies and drifts this much as a free ship would.
_SWINGING_SHARE = 0.8
# More rode is taken to be paid out within this time of the entry of its length.
_VEERING_S = 1200.0


class Ridden(NamedTuple):
    """What outlasts a restart: each record that she has, and her motion before the latest minutes."""

    records: list[float | None]
    speed_ms: float
    toward_deg: float
    heading_deg: float | None


class _Record:
    def __init__(self, least: float) -> None:
        self._least = least
        self._values: deque[tuple[float, float]] = deque()

    def note(self, now: float, value: float) -> None:
        self._values.append((now, value))
        while now - self._values[0][0] > _RECORD_S:
            self._values.popleft()

    def greatest(self, now: float) -> float | None:
        earlier = [each for at, each in self._values if now - at >= _LEFT_OUT_S]
        return max(*earlier, self._least) if earlier else None

    def beyond(self, now: float, value: float, until_known: float = math.inf) -> float:
        self.note(now, value)
        return max(value - (self.greatest(now) or until_known), 0.0)


class Riding:
    """`follow` takes each leg. The other methods then say how that leg departs from her record."""

    def __init__(self, rode_m: float) -> None:
        self._rode_m = rode_m
        # From the canopy toward her, as a unit vector; and how far the wind has turned beyond that.
        self._lead, self._lag_rad = 0j, 0.0
        # Her velocity round the canopy.
        self.swing_ms = 0j
        # How far she may now drift free, because the wind has come back from another side after a calm.
        self.slack_m = 0.0
        # Her sudden gain of speed to leeward, as a share of what a parted rode would give.
        self.outrun, self._outrunning = 0j, Outrunning()
        self._veered_by_s = -math.inf
        self._calm_s, self._drew_ms = 0.0, 0j
        self._angles: deque[tuple[float, tuple[float, ...]]] = deque()
        self._legs: deque[Leg] = deque()
        self._records = self._held, self._turned, self._carried = tuple(
            map(_Record, (_USUAL_ANGLE_DEG, _USUAL_TURN_DEG, _USUAL_CHANGE_MS))
        )

    def saved(self) -> Ridden | None:
        if not (before := self._spans()[1]):
            return None
        records = (each.greatest(self._legs[-1].end_s) for each in self._records)
        velocity_ms, heading = mean_velocity(before)[0], _mean_heading(before)
        return Ridden(
            [each and round(each, 2) for each in records],
            round(abs(velocity_ms), 3),
            round(bearing_deg(velocity_ms), 1),
            round(bearing_deg(heading)) if heading else None,
        )

    def resume(self, saved: Ridden, absent_s: float, leg: Leg) -> None:
        """Before the first leg after a restart. Her earlier motion is taken as one long leg."""
        for record, value in zip(self._records, saved.records, strict=False):
            if value:
                record.note(leg.end_s - _LEFT_OUT_S, value)
        self._legs.append(
            replace(
                leg,
                end_s=leg.end_s - absent_s - _NOW_S,
                duration_s=_BEFORE_S,
                run_m=vector(saved.speed_ms * _BEFORE_S, saved.toward_deg),
                heading=None if saved.heading_deg is None else vector(1.0, saved.heading_deg),
            )
        )

    def follow(self, leg: Leg, weather: Weather, leeways: Leeways) -> None:
        """When the wind shifts, the rode follows only as fast as her free drift takes her round."""
        self._legs.append(leg)
        while leg.end_s - self._legs[0].end_s >= max(_NOW_S, leg.duration_s) + _BEFORE_S:
            self._legs.popleft()
        self._lag_rad, self.outrun = 0.0, 0j
        free_ms = abs(leeways.free.push_ms(weather.wind_ms, weather.waves_m))
        if wind_ms := leg.wind_toward_ms:
            self._lead = self._lead or wind_ms / abs(wind_ms)
            self._lag_rad = cmath.phase(wind_ms / self._lead)
            share = leg.duration_s * max(free_ms / self._rode_m, 1.0 / _SLOWEST_SWING_S)
            self._lead *= cmath.rect(1.0, self._lag_rad * min(share, 1.0))
            self._follow_calm(wind_ms, leg.duration_s)
            outrun = self._outrunning.follow(leg, self._lead, weather.waves_m, leeways)
            if leg.end_s > self._veered_by_s:
                # As far as the rode has yet to follow a shift, it does not check her.
                self.outrun = outrun * max(math.cos(self._lag_rad), 0.0) ** 2
        self.swing_ms = 1j * self._lead * _SWINGING_SHARE * free_ms * math.sin(self._lag_rad)

    def expect_veering(self, now: float) -> None:
        """While rode is paid out she outruns the canopy, and only her bow can show a parting."""
        self._veered_by_s = now + _VEERING_S

    def _follow_calm(self, wind_ms: complex, seconds: float) -> None:
        if abs(wind_ms) < DRAWS_MS:
            self._calm_s += seconds * (abs(wind_ms) < _CALM_MS)
            return
        turn_rad = abs(cmath.phase(wind_ms / (self._drew_ms or wind_ms)))
        if self._calm_s >= _CALM_S and turn_rad > _NEW_SIDE_RAD:
            self.slack_m = self._rode_m * (0.5 + 2.0 * math.sin(turn_rad / 2.0))
        self._calm_s, self._drew_ms = 0.0, wind_ms

    @property
    def lag_deg(self) -> float:
        """How far off her bow a shift may have left the wind, positive to starboard."""
        return _SWINGING_SHARE * math.degrees(self._lag_rad)

    def unexplained_deg(self, angle_deg: float) -> float:
        """The part of the wind's angle that is not from a shift."""
        return angle_deg - min(max(angle_deg, min(self.lag_deg, 0.0)), max(self.lag_deg, 0.0))

    def wider_deg(self, *angles_deg: float) -> float:
        """How much wider than usual she has kept the wind on one bow, by each of these measures."""
        now = self._legs[-1].end_s
        self._angles.append((now, angles_deg))
        while now - self._angles[0][0] >= _HELD_S:
            self._angles.popleft()
        lately_deg = [each for _, angles in self._angles for each in angles]
        return self._held.beyond(now, max(min(lately_deg), -max(lately_deg)), FREE_FROM_DEG)

    def changes(self) -> tuple[float, float | None]:
        """How much more than usual her velocity has changed, in m/s, and her heading, in degrees."""
        now, before = self._spans()
        if not before:
            return 0.0, None
        now_s, change_ms = now[-1].end_s, mean_velocity(now)[0] - mean_velocity(before)[0]
        heading, was = _mean_heading(now), _mean_heading(before)
        if not (heading and was):
            return self._carried.beyond(now_s, abs(change_ms)), None
        # She lay about head to wind, so the wind cannot carry her toward where her bow pointed.
        ahead_ms = (change_ms * abs(was) / was).real
        carried_ms = self._carried.beyond(now_s, abs(change_ms) - max(ahead_ms, 0.0))
        return carried_ms, self._turned.beyond(now_s, abs(math.degrees(cmath.phase(heading / was))))

    def _spans(self) -> tuple[list[Leg], list[Leg]]:
        legs = list(self._legs)
        before = [each for each in legs if legs[-1].end_s - each.end_s >= _NOW_S]
        return legs[len(before) :], before


def _mean_heading(legs: list[Leg]) -> complex:
    """Of any length."""
    return sum((each.heading or 0j) * each.duration_s for each in legs)
