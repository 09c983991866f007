"""The ship's state as her instruments give it: each reading goes to its quantity, or is dropped."""

import math
from collections import Counter, defaultdict, deque
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from advisor.geo import bearing_deg, signed_deg, vector
from advisor.models.rode.rope import breaking_strength_n
from advisor.vessel.schema import Vessel
from advisor.watch.senses.channel import Channel
from advisor.watch.senses.compass import Compass
from advisor.watch.senses.datums import Datums
from advisor.watch.senses.load_cell import CellLoad, LoadCell
from advisor.watch.senses.radar import Radar
from advisor.watch.senses.refusals import Refusals
from advisor.watch.senses.roll import RollTimer
from advisor.watch.senses.stations import Stations
from advisor.watch.senses.track import Track
from advisor.watch.senses.wind import Motion, Wind
from devices import readings as r
from devices.datums import to_wgs84
from devices.readings import SECOND_HAND, Quantity, Talker

Handler = Callable[[Any, Talker, float], str | None]

INSTRUMENTS = (
    "position",
    "heading",
    "wind",
    "draft",
    "air temperature",
    "pressure",
    "humidity",
    "depth",
    "speed log",
    "revolutions",
)
# How long each slow quantity is good for, at the least.
_KEEPS_S: dict[Quantity, float] = {
    "draft_fore_m": 300.0,
    "draft_aft_m": 300.0,
    "air_temperature_c": 900.0,
    "pressure_pa": 900.0,
    "humidity_percent": 900.0,
    "rudder_deg": 10.0,
    "roll_deg": 10.0,
    "turn_rate_deg_s": 10.0,
    "rode_load_n": 30.0,
}
# A draft gauge feels every wave.
_DRAFT_SMOOTHING_S = 20.0
# A gain in speed of more than this, and a little for the time between, must be said twice.
_SPEED_LEAP_MS = 4.0
_LATEST_SENTENCES = 24
_DEPTH_RANKS = {"keel": 0, "surface": 1, "transducer": 2}
# A current below this is not the one that she drifts in.
_DEEPEST_CURRENT_M = 30.0
# Less pitch than this drives her neither way.
_IDLE_PITCH_PERCENT = 10.0


def _spare(talker: Talker) -> int:
    """For a quantity whose first-hand sources are all as good as each other."""
    return SECOND_HAND if talker.rank >= SECOND_HAND else 0


class Instruments:
    def __init__(self, vessel: Vessel) -> None:
        sensors = vessel.sensors
        self.track = Track()
        self.datums = Datums()
        self.refusals = Refusals()
        self.radar = Radar(self.track)
        self.stations = Stations(self.track, vessel.length_m)
        self.compass = Compass(sensors.compass_offset_deg)
        self.wind = Wind(sensors.wind_offset_deg)
        self.roll = RollTimer()
        self.ground: Channel[r.GroundVelocity] = Channel()
        self.water: Channel[r.WaterVelocity] = Channel()
        self.current: Channel[complex] = Channel()
        self.depth: Channel[r.Depth] = Channel()
        self.shaft: Channel[r.Revolutions] = Channel()
        self.levels: dict[Quantity, Channel[float]] = {name: Channel(s) for name, s in _KEEPS_S.items()}
        # By sentence type; and by type and reason.
        self.heard: defaultdict[str, int] = defaultdict(int)
        self.dropped: Counter[tuple[str, str]] = Counter()
        self.latest: deque[str] = deque(maxlen=_LATEST_SENTENCES)
        self._vessel = vessel
        self._cell = LoadCell()
        # Twice what should break it, since the rope may be stouter than her file says.
        anchor = vessel.sea_anchor
        self._most_load_n = 2.0 * breaking_strength_n(anchor, vessel.length_m) if anchor else math.inf
        self.deepest_draft_m = 2.0 * max(vessel.draft_fore_m, vessel.draft_aft_m)
        self._heading_sum, self._water_sum_ms, self._water_count = 0j, 0j, 0
        # The source whose latest fix was turned away; its speed is no better.
        self._bad_fix_key: str | None = None
        self._doubted_speed = False
        # Each gives the reason if it turns the reading away.
        self.handlers: dict[type[r.Reading], Handler] = {
            r.Fix: self._fix,
            r.Datum: lambda datum, talker, now: self.datums.hear(datum, talker.device, now),
            r.GroundVelocity: self._ground_velocity,
            r.Variation: self._variation,
            r.Heading: self._heading,
            r.BowWind: self._bow_wind,
            r.CompassWind: self._compass_wind,
            r.WaterVelocity: self._water_velocity,
            r.Current: self._current,
            r.Depth: self._depth,
            r.Level: self._level,
            r.Revolutions: self._revolutions,
            r.Target: self._target,
            r.TargetLabel: lambda label, talker, now: self.radar.hear_label(label, talker.device),
            r.StationPosition: lambda report, talker, now: self.stations.hear(report, now),
            r.StationName: lambda named, talker, now: self.stations.hear_name(named),
            r.Dropped: lambda dropped, talker, now: dropped.reason,
        }

    def shaft_rpm(self, now: float) -> float | None:
        """Negative when the pitch is astern. Which way the shaft turns says nothing of that."""
        shaft = self.shaft.fresh(now)
        if shaft is None:
            return None
        rpm = abs(shaft.rpm) / (1.0 if shaft.of_shaft else self._vessel.propulsion.gear_ratio)
        return -rpm if (shaft.pitch_percent or 0.0) < -_IDLE_PITCH_PERCENT else rpm

    def rode_load(self, now: float) -> CellLoad | None:
        return None if self.levels["rode_load_n"].fresh(now) is None else self._cell.load(now)

    def is_propelled(self, now: float) -> bool | None:
        """None if it is not known. A running engine proves nothing, as it may be out of gear."""
        shaft = self.shaft.fresh(now)
        if shaft is None:
            return None
        if abs(shaft.rpm) < 15.0:
            return False
        return (
            (shaft.pitch_percent is None or abs(shaft.pitch_percent) > _IDLE_PITCH_PERCENT)
            if shaft.of_shaft
            else None
        )

    def wind_angle_deg(self, now: float) -> float | None:
        """From the bow, positive to starboard."""
        if (felt := self.wind.felt.fresh(now)) is not None:
            return signed_deg(felt.from_bow_deg)
        wind_ms, heading_deg = self.wind.true.fresh(now), self.compass.heading.fresh(now)
        if wind_ms is None or heading_deg is None:
            return None
        return signed_deg(bearing_deg(-wind_ms) - heading_deg)

    def channels(self) -> dict[str, Channel[Any]]:
        """By the names in INSTRUMENTS."""
        levels, wind = self.levels, self.wind
        channels: tuple[Channel[Any], ...] = (
            self.track.fixes,
            self.compass.heading,
            wind.felt if wind.felt.at >= wind.true.at else wind.true,
            max(levels["draft_fore_m"], levels["draft_aft_m"], key=lambda channel: channel.at),
            levels["air_temperature_c"],
            levels["pressure_pa"],
            levels["humidity_percent"],
            self.depth,
            self.water,
            self.shaft,
        )
        return dict(zip(INSTRUMENTS, channels, strict=True))

    def ever_heard(self) -> set[str]:
        return {name for name, channel in self.channels().items() if channel.value is not None}

    def missing(self, now: float) -> tuple[str, ...]:
        return (
            ("position",) * (self.track.fixes.fresh(now) is None)
            + ("heading",) * (self.compass.heading.fresh(now) is None)
            + ("wind",) * (not self.wind.is_heard(now))
        )

    def take_mean_heading(self, now: float) -> complex | None:
        """A unit vector: the mean since this was last asked."""
        total, self._heading_sum = self._heading_sum, 0j
        if abs(total) > 1e-6:
            return total / abs(total)
        latest = self.compass.heading.fresh(now)
        return None if latest is None else vector(1.0, latest)

    def take_mean_water_velocity(self, now: float) -> complex | None:
        """Ahead + 1j * to starboard: the mean since this was last asked."""
        mean_ms = self._water_sum_ms / self._water_count if self._water_count else None
        self._water_sum_ms, self._water_count = 0j, 0
        return mean_ms

    def _fix(self, fix: r.Fix, talker: Talker, now: float) -> str | None:
        reported, track, datums = self.ground.fresh(now), self.track, self.datums
        if datum := datums.of(talker.device, now):
            if (place := to_wgs84(fix.lat, fix.lon, datum)) is None:
                return "unknown datum"
            fix = replace(fix, lat=place[0], lon=place[1])
        was, chosen = datums.in_use, track.fixes.chosen
        if (datum and datum.code) != (was and was.code) and chosen and chosen.key == talker.key:
            track.expect_step()
        refusal = track.hear(fix, talker.key, now, reported.speed_ms if reported else None, _spare(talker))
        if track.fixes.value is fix:
            datums.in_use = datum
        self._bad_fix_key = talker.key if refusal else None
        if self.compass.heading.value is None and self.track.fixes.value is fix:
            self.compass.locate(fix, now)
            self.compass.hear_waiting(now)
        if self.wind.unsettled:
            self._settle_wind(now)
        return refusal

    def _ground_velocity(self, velocity: r.GroundVelocity, talker: Talker, now: float) -> str | None:
        ground = self.ground
        if talker.key == self._bad_fix_key or not ground.choose(talker.key, _spare(talker), now):
            return None
        last = ground.value
        excess_ms = velocity.speed_ms - last.speed_ms - _SPEED_LEAP_MS if last else 0.0
        leap = excess_ms > 0.0 and excess_ms > min(now - ground.at, 4.0)
        self._doubted_speed = leap and not self._doubted_speed
        if self._doubted_speed:
            return "spike"
        ground.take(velocity, now)
        if self.wind.unsettled:
            self._settle_wind(now)
        return None

    def _variation(self, variation: r.Variation, talker: Talker, now: float) -> None:
        self.compass.hear_variation(variation.east_deg, talker, now)

    def _heading(self, heading: r.Heading, talker: Talker, now: float) -> str | None:
        channel = self.compass.heading
        before = channel.value
        refusal = self.compass.hear(heading, talker, now)
        if channel.value is not before and channel.value is not None:
            self._heading_sum += vector(1.0, channel.value)
            if self.wind.unsettled:
                self._settle_wind(now)
        return refusal

    def _bow_wind(self, wind: r.BowWind, talker: Talker, now: float) -> str | None:
        return self.wind.hear_from_bow(wind, talker, now, self._motion(now))

    def _settle_wind(self, now: float) -> None:
        self.wind.settle(now, self._motion(now))

    def _motion(self, now: float) -> Motion:
        heading, fixes, reported = self.compass.heading, self.track.fixes, self.ground.fresh(now)
        if reported is not None and (reported.course_deg is not None or reported.speed_ms < 0.1):
            ground_ms: complex | None = vector(reported.speed_ms, reported.course_deg or 0.0)
        else:
            ground_ms = self.track.velocity_ms if fixes.fresh(now) else None
        return Motion(heading.fresh(now), heading.at, ground_ms, self.ground.at if reported else fixes.at)

    def _compass_wind(self, wind: r.CompassWind, talker: Talker, now: float) -> str | None:
        east_deg = self.compass.variation_deg(now) if wind.magnetic else 0.0
        if east_deg is None:
            return "variation unknown"
        toward_ms = -vector(wind.speed_ms, wind.from_deg + east_deg)
        return self.wind.hear_from_north(toward_ms, talker.key, 2 + talker.rank, now)

    def _water_velocity(self, velocity: r.WaterVelocity, talker: Talker, now: float) -> None:
        if self.water.offer(talker.key, int(velocity.starboard_ms is None) + _spare(talker), velocity, now):
            self._water_sum_ms += complex(velocity.ahead_ms, velocity.starboard_ms or 0.0)
            self._water_count += 1

    def _current(self, current: r.Current, talker: Talker, now: float) -> str | None:
        east_deg = self.compass.variation_deg(now) if current.magnetic else 0.0
        if east_deg is None:
            return "variation unknown"
        if current.depth_m > _DEEPEST_CURRENT_M:
            return "too deep"
        # Each layer is a source, and the shallowest is the best.
        layer, toward_ms = round(current.depth_m), vector(current.speed_ms, current.toward_deg + east_deg)
        self.current.offer(f"{talker.key}{layer}", layer, toward_ms, now)
        return None

    def _target(self, target: r.Target, talker: Talker, now: float) -> str | None:
        # A radar that names no datum works from her receiver's position, as that was sent.
        datum = self.datums.of(talker.device, now, self.datums.in_use)
        if datum and target.lat is not None and target.lon is not None:
            if (place := to_wgs84(target.lat, target.lon, datum)) is None:
                return "unknown datum"
            target = replace(target, lat=place[0], lon=place[1])
        return self.radar.hear(target, talker.device, now, self.compass.heading.fresh(now))

    def _depth(self, depth: r.Depth, talker: Talker, now: float) -> None:
        self.depth.offer(talker.key, _DEPTH_RANKS[depth.below] + _spare(talker), depth, now)

    def _level(self, level: r.Level, talker: Talker, now: float) -> str | None:
        channel, value = self.levels[level.quantity], level.value
        if level.quantity.startswith("draft"):
            if value > self.deepest_draft_m:
                return "impossible"
            if (smoothed := channel.fresh(now)) is not None:
                value = smoothed + (value - smoothed) * min((now - channel.at) / _DRAFT_SMOOTHING_S, 1.0)
        if level.quantity == "rode_load_n" and value > self._most_load_n:
            return "impossible"
        if channel.offer(talker.key, 0, value, now):
            if level.quantity == "roll_deg":
                self.roll.hear(value, now)
            elif level.quantity == "rode_load_n":
                self._cell.hear(value, now)
        return None

    def _revolutions(self, revolutions: r.Revolutions, talker: Talker, now: float) -> None:
        kind = "S" if revolutions.of_shaft else "E"
        self.shaft.offer(
            talker.key + kind + revolutions.number, int(not revolutions.of_shaft), revolutions, now
        )
