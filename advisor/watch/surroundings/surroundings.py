"""The third stage as a whole."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from advisor.vessel.limits import Limits
from advisor.vessel.schema import Vessel
from advisor.watch.drift.prospect import Prospect
from advisor.watch.orders import Zone
from advisor.watch.senses.sensed import Glance, Sensed
from advisor.watch.snapshot import ZoneAhead
from advisor.watch.surroundings.around import Ahead, Encounter, GearNow
from advisor.watch.surroundings.encounters import encounters
from advisor.watch.surroundings.gear.bearings import gear_ahead
from advisor.watch.surroundings.gear.register import Register
from advisor.watch.surroundings.land import Land
from advisor.watch.surroundings.traffic import Traffic

if TYPE_CHECKING:
    from advisor.watch.surroundings.chart import Chart

# A zone's alert stands until its time has grown by this much, so zones are looked for that much further.
ZONE_HYSTERESIS = 1.4


class Surroundings:
    def __init__(self, vessel: Vessel) -> None:
        self.gear = Register(vessel.gear)
        self.chart: Chart | None = None
        self.land, self._traffic = Land(), Traffic()
        self._reviewed: tuple[str, ...] = ()

    def set_zones(self, zones: Sequence[Zone]) -> None:
        # A ship with no zones is spared the memory that shapely takes.
        from advisor.watch.surroundings.chart import Chart

        self.chart = Chart(zones) if zones else None

    def has_news(self) -> bool:
        return self._reviewed != tuple(self.gear.pieces)

    def are_empty(self, now: Glance) -> bool:
        """Of gear and ships, which move on between readings."""
        return not (self.gear.pieces or now.targets or now.stations)

    def review(self, now: Glance, gear: GearNow, prospect: Prospect, limits: Limits) -> Ahead:
        self._reviewed = tuple(gear.pieces)
        zones: tuple[ZoneAhead, ...] = ()
        on_track: tuple[ZoneAhead, ...] = ()
        chart, lack, doing = self.chart, "", prospect.doing
        if chart and (place := prospect.position(now)):
            path = prospect.path() if prospect.can_forecast(now) else None
            lack = "" if path else "forecast"
            zones = chart.ahead(*place, path, 60.0 * limits.zone_ahead_min * ZONE_HYSTERESIS)
            if doing.way_is_doubtful:
                on_track = chart.ahead(*place, prospect.watched_path(now), 0.0)
        elif chart:
            lack = "position"
        forecasts, approaches = gear_ahead(gear, now, prospect, limits)
        coast = self.land.review(now, prospect, limits)
        passing, passing_land = (each.passing if each else None for each in (chart, self.land.chart))
        return Ahead(forecasts, approaches, zones, on_track, lack, passing, coast, passing_land)

    def match_ships(self, now: Glance) -> None:
        self._traffic.match(now, self.gear.known_as(now) if now.targets else ())

    def encounters(
        self, now: Glance, sensed: Sensed, prospect: Prospect, gear: GearNow
    ) -> tuple[Encounter, ...]:
        """It changes nothing, so a screen may ask at any moment."""
        if not (now.stations or now.targets):
            return ()
        return encounters(self._traffic.ships(now, self.gear.known_as(now)), now, sensed, prospect, gear)
