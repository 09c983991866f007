"""One buoy or mark, followed by radar or AIS, or carried on by estimate."""

from advisor.geo import moved, offset_m
from advisor.watch.senses.sensed import Glance
from advisor.watch.senses.sightings import Sighting
from advisor.watch.snapshot import GearKind
from advisor.watch.surroundings.gear.buoy import Buoy, BuoyRun
from advisor.watch.surroundings.gear.identity import Identity
from devices.readings import Fix

_SMOOTHING_S = 20.0
_OWN_DRIFT_SMOOTHING_S = 2400.0
# A sighting further off than this is another echo, unless it persists.
_WILD_M, _WILD_SHARE_OF_RANGE, _WILD_SIGHTINGS = 100.0, 0.1, 3
_UNSEEN_DRIFT_MS = 0.2
_FASTEST_SHIP_MS = 8.0
# AIS buoys report every three minutes, and low aerials are often missed.
_AIS_DUE_S, _AIS_PATIENCE_S = 240.0, 600.0


class Piece:
    def __init__(self, name: str, kind: GearKind, lat: float, lon: float, now: float) -> None:
        self.name, self.kind = name, kind
        self.lat, self.lon = lat, lon
        self.seen_s = now
        self.sighting: Sighting | None = None
        # Its motion through the water: a buoy has windage of its own.
        self.own_ms = 0j
        # Over the ground, as it was last measured.
        self.ground_ms: complex | None = None
        self._known_s = self._carried_s = now
        self.identity = Identity()
        # The AIS station that is this same buoy.
        self.mmsi: int | None = None
        self._station_s = now if kind == "ais" else -1e18
        self._offered: Sighting | None = None
        self._by_radar = kind == "radar"
        self._current_ms = 0j
        self._pace_s = 60.0
        self._wild = 0
        self._buoy = Buoy()

    @property
    def is_tracked(self) -> bool:
        return self.kind in ("radar", "ais")

    @property
    def on_the_ground(self) -> bool:
        return self.kind == "mark" or self._buoy.anchored

    def is_on_ais(self, now: float) -> bool:
        return now - self._station_s <= _AIS_PATIENCE_S

    def is_overdue(self, now: float) -> bool:
        patience_s = max(30.0, 2.5 * self._pace_s)
        return now - max(self.seen_s, self._known_s) > patience_s and not self.is_on_ais(now)

    def carry(self, now: float, current_ms: complex) -> None:
        elapsed_s, self._carried_s, self._current_ms = now - self._carried_s, now, current_ms
        if not self.on_the_ground:
            self.lat, self.lon = moved(self.lat, self.lon, (current_ms + self.own_ms) * elapsed_s)

    def follow(self, echo: Sighting | None, station: Sighting | None, now: Glance) -> BuoyRun | None:
        """Keep to one kind of sighting while it comes: a step between the two would pass for current."""
        if station is not None:
            self._station_s = station.at
        if echo is None or station is None:
            latest = echo or station
        elif self.kind == "ais":
            latest = echo if echo.at - station.at > _AIS_DUE_S else station
        else:
            latest = (
                station
                if station.at - self.seen_s > _SMOOTHING_S or echo.at < station.at - _SMOOTHING_S
                else echo
            )
        if latest is None or latest is self._offered or (self.sighting and latest.at < self.seen_s):
            return None
        self._offered = latest
        if self._by_radar != (latest is echo):
            self._by_radar = latest is echo
            self.identity.jumped()
            self._buoy.restart()
        return self._see(latest, now.fix, (now.velocity_ms or 0j) * (latest.at - now.fix_at))

    def _see(self, sighting: Sighting, fix: Fix | None, since_fix_m: complex) -> BuoyRun | None:
        """`since_fix_m` is how far the ship had gone from her fix when the sighting was made."""
        elapsed_s, last = sighting.at - self.seen_s, self.sighting
        first = last is None
        step_m = abs(sighting.relative_m - last.relative_m) if last else 0.0
        scatter_m = _WILD_M + _WILD_SHARE_OF_RANGE * abs(sighting.relative_m)
        if fix is not None:
            miss_m = since_fix_m + sighting.relative_m - offset_m(fix.lat, fix.lon, self.lat, self.lon)
            if abs(miss_m) > scatter_m + _UNSEEN_DRIFT_MS * elapsed_s and not first:
                self._wild += 1
                # With the range and bearing unchanged, it is her own position that has jumped.
                if self._by_radar and (step_m > scatter_m or self.identity.is_mistaken):
                    if not self.identity.admits(
                        sighting, abs(miss_m) - scatter_m, elapsed_s, self._current_ms
                    ):
                        return None
                elif self._wild < _WILD_SIGHTINGS:
                    return None
                self._buoy.restart()
                self.identity.jumped()
                first = True
            share = 1.0 if first else min(elapsed_s / _SMOOTHING_S, 1.0)
            self.lat, self.lon = moved(self.lat, self.lon, miss_m * share)
            if self._by_radar and (
                lay := self.identity.left_behind(sighting, self.lat, self.lon, self._current_ms)
            ):
                drift_ms = 0j if self.on_the_ground else self._current_ms + self.own_ms
                self.seen_s = lay[0]
                self.lat, self.lon = moved(lay[1], lay[2], drift_ms * (sighting.at - lay[0]))
                self._buoy.restart()
                return None
        elif step_m > scatter_m + _FASTEST_SHIP_MS * min(elapsed_s, 60.0):
            return None
        if not first:
            self._pace_s += 0.3 * (min(elapsed_s, 2.0 * self._pace_s) - self._pace_s)
        self.sighting, self.seen_s, self._wild = sighting, sighting.at, 0
        if sighting.place_m is None:
            return None
        return self._buoy.see(sighting.at, sighting.place_m, abs(sighting.relative_m))

    def learn_own_drift(self, run: BuoyRun, current_ms: complex) -> None:
        self.ground_ms = run.velocity_ms
        self.own_ms += (run.velocity_ms - current_ms - self.own_ms) * 240.0 / _OWN_DRIFT_SMOOTHING_S
