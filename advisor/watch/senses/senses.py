"""The first stage as a whole."""

import math
from types import MappingProxyType

import msgspec

from advisor.vessel.limits import Limits
from advisor.vessel.schema import Vessel
from advisor.watch.senses.conditions import Conditions
from advisor.watch.senses.instruments import Instruments
from advisor.watch.senses.legs import Leg, LegCutter
from advisor.watch.senses.reception import Tally
from advisor.watch.senses.sensed import Glance, Sensed

_BOW_SMOOTHING_S = 120.0


class Senses:
    def __init__(self, vessel: Vessel) -> None:
        # With the limits in force, which the officer may have changed from those in her file.
        self.vessel, self.filed_limits = vessel, vessel.limits
        self.instruments = Instruments(vessel)
        self.conditions = Conditions(vessel, self.instruments)
        self.tally = Tally(self.instruments)
        self._cutter = LegCutter(self.instruments, self.conditions)
        self._targets = MappingProxyType(self.instruments.radar.sightings)
        self._stations = MappingProxyType(self.instruments.stations.by_mmsi)
        self._names = MappingProxyType(self.instruments.stations.names)
        self._bow_angle_deg: float | None = None
        self._reviewed_s = 0.0
        self._lacking = (True, True, True)

    def set_limits(self, limits: Limits | None) -> None:
        """None goes back to the vessel file's."""
        self.vessel = msgspec.structs.replace(self.vessel, limits=limits or self.filed_limits)
        self.conditions.refit(self.vessel)

    def glance(self, now: float, utc: float) -> Glance:
        instruments = self.instruments
        track = instruments.track
        return Glance(
            now,
            utc,
            track.fixes.fresh(now),
            track.fixes.value,
            track.fixes.at,
            track.run_m,
            track.velocity_ms,
            self.conditions.under_keel_m(instruments.depth.fresh(now), now),
            instruments.missing(now),
            self._targets,
            frozenset(instruments.radar.lost),
            instruments.radar.former,
            self._stations,
            self._names,
            instruments.refusals.recent(now),
        )

    def same_until_s(self, now: float) -> float:
        """Until when a glance, and `has_news`, stay as they are if nothing is heard."""
        instruments = self.instruments
        channels = (
            instruments.track.fixes,
            instruments.compass.heading,
            instruments.wind.true,
            instruments.wind.felt,
            instruments.depth,
            instruments.levels["draft_fore_m"],
            instruments.levels["draft_aft_m"],
        )
        ends = [each.stale_at() for each in channels if each.value is not None]
        return min((at for at in ends + instruments.refusals.forgotten_at() if at >= now), default=math.inf)

    def cut_leg(self, now: float) -> Leg | None:
        return self._cutter.cut(now)

    def has_news(self, now: float) -> bool:
        """Whether a position or a wind has come or gone, which cannot wait for the next review."""
        return self._what_is_lacking(now) != self._lacking

    def review(self, now: float, utc: float) -> Sensed:
        instruments, conditions = self.instruments, self.conditions
        elapsed_s, self._reviewed_s = now - self._reviewed_s, now
        instruments.compass.update_model(instruments.track.fixes.value, now, utc)
        conditions.update(now, utc)
        instruments.stations.forget_old(now)
        self._lacking = self._what_is_lacking(now)
        angle_deg = instruments.wind_angle_deg(now)
        if angle_deg is None or self._bow_angle_deg is None:
            self._bow_angle_deg = None if angle_deg is None else abs(angle_deg)
        else:
            share = min(elapsed_s / _BOW_SMOOTHING_S, 1.0)
            self._bow_angle_deg += (abs(angle_deg) - self._bow_angle_deg) * share
        fore_m, aft_m, _ = conditions.drafts(now)
        water, ground = instruments.water.fresh(now), instruments.ground.fresh(now)
        return Sensed(
            vessel=self.vessel,
            handling=conditions.handling,
            to_10m=conditions.to_10m,
            mean_wind_ms=conditions.mean_wind_ms,
            minute_wind_ms=instruments.wind.minute_mean(now),
            minute_speed_ms=instruments.wind.speed_ms(now),
            gust_ms=instruments.wind.gust_ms(now),
            wave_height_m=conditions.wave_height_m,
            wave_origin=conditions.wave_origin,
            wave_period_s=conditions.wave_period_s,
            grids=conditions.grids,
            foretold_sea=conditions.foretold_sea,
            entered_sea=conditions.entered.sea if conditions.entered else None,
            old_entry_s=conditions.old_entry_s(now),
            roll_period_s=instruments.roll.period_s(now),
            heading_deg=instruments.compass.heading.fresh(now),
            wind_angle_deg=angle_deg,
            bow_angle_deg=self._bow_angle_deg,
            draft_fore_m=fore_m,
            draft_aft_m=aft_m,
            aft_draft_is_gauged=instruments.levels["draft_aft_m"].fresh(now) is not None,
            shaft_rpm=instruments.shaft_rpm(now),
            speed_ms=water.ahead_ms if water else ground.speed_ms if ground else None,
            entered_rode_m=conditions.entered_rode_m,
            rode_load=instruments.rode_load(now),
        )

    def _what_is_lacking(self, now: float) -> tuple[bool, bool, bool]:
        wind = self.instruments.wind
        return (
            self.instruments.track.fixes.value is None,
            wind.true.fresh(now) is None,
            wind.felt.fresh(now) is None,
        )
