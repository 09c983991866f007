"""The track cut into legs of about half a minute, each with the mean of what the instruments said."""

import cmath
import math
from collections.abc import Collection

import msgspec

from advisor.watch.senses.conditions import Conditions
from advisor.watch.senses.instruments import Instruments

LEG_S = 30.0
# After a longer silence, one leg says nothing of what she is doing now.
LONGEST_LEG_S = 1800.0


class Leg(msgspec.Struct, frozen=True):
    end_s: float
    duration_s: float
    run_m: complex
    # A unit vector.
    heading: complex | None
    wind_toward_ms: complex | None
    # Ahead + 1j * to starboard; the second part counts only with a two-axis log.
    water_ms: complex | None
    two_axis_log: bool
    current_ms: complex | None
    # None with no shaft revolutions to go by.
    propelled: bool | None
    # Another compass or anemometer has taken over, and may read differently.
    sensor_changed: bool
    # Where the wind comes from, positive to starboard.
    wind_angle_deg: float | None
    # Under the keel.
    depth_m: float | None
    # Or it is a very steady one.
    vane_is_stuck: bool = False


def mean_velocity(legs: Collection[Leg]) -> tuple[complex, float]:
    """Her velocity over these legs in m/s, and the seconds that they last."""
    seconds = sum([each.duration_s for each in legs])
    return sum([each.run_m for each in legs]) / seconds, seconds


def off_bow_deg(wind_toward_ms: complex, heading: complex) -> float:
    """Where the wind comes from, positive to starboard."""
    return math.degrees(cmath.phase(-wind_toward_ms / heading))


class LegCutter:
    def __init__(self, instruments: Instruments, conditions: Conditions) -> None:
        self._instruments, self._conditions = instruments, conditions
        self._start_s: float | None = None
        self._start_m = 0j
        self._switches = 0

    def cut(self, now: float) -> Leg | None:
        """Legs run from fix to fix, so that their speed is exact at any pace."""
        instruments = self._instruments
        track = instruments.track
        end_s, start_s, start_m = track.fixes.at, self._start_s, self._start_m
        is_short = start_s is not None and end_s - start_s < LEG_S - 1.0
        if is_short or track.fixes.value is None or track.unproven_m:
            return None
        self._start_s, self._start_m = end_s, track.run_m
        heading, wind_ms = instruments.take_mean_heading(now), instruments.wind.take_mean(now)
        water_ms, log = instruments.take_mean_water_velocity(now), instruments.water.value
        switches = instruments.compass.heading.switches + instruments.wind.true.switches
        changed, self._switches = switches != self._switches, switches
        if start_s is None:
            return None
        return Leg(
            end_s,
            end_s - start_s,
            track.run_m - start_m,
            heading,
            wind_ms,
            water_ms,
            log is not None and log.starboard_ms is not None,
            instruments.current.fresh(now),
            instruments.is_propelled(now),
            changed,
            off_bow_deg(wind_ms, heading) if heading and wind_ms else instruments.wind_angle_deg(now),
            self._conditions.under_keel_m(instruments.depth.fresh(now), now),
            instruments.wind.vane_is_stuck(now),
        )
