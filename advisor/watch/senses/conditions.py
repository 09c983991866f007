"""The slow facts that the models need: drafts, air, sea and mean wind, each with where it came from."""

import numpy as np

from advisor.models.air import air_density, wind_at_10m
from advisor.models.beam_on import Sea, check_period
from advisor.models.drift_handling import Handling, handling
from advisor.models.rode.rope import check_length
from advisor.models.waves import assumed_height_m, fully_developed_height_m, step_wave_height_m
from advisor.units import duration
from advisor.vessel.schema import Vessel
from advisor.watch.senses.foretold import KEEPS_S, Foretold, ForetoldSea
from advisor.watch.senses.grids import Grids
from advisor.watch.senses.instruments import Instruments
from advisor.watch.senses.sensed import EnteredSea
from advisor.watch.snapshot import Origin
from devices.errors import InputError
from devices.readings import Depth

# Averages like a ten-minute mean.
_WIND_SMOOTHING_S = 300.0
_DRAFT_SMOOTHING_S = 300.0
# After this the wind may raise the sea above an entry. Only the officer can lower it: a swell needs no wind.
_WAVE_ENTRY_KEEPS_S = 3 * 3600.0
_HIGHEST_SWELL_M = 10.0


class Conditions:
    def __init__(self, vessel: Vessel, instruments: Instruments) -> None:
        self.entered_drafts_m: tuple[float | None, float | None] = (None, None)
        self.entered_rode_m: float | None = None
        self.wave_height_m: float | None = None
        self.entered: EnteredSea | None = None
        self.grids = Grids()
        self.foretold_sea: ForetoldSea | None = None
        self._foretold: Foretold | None = None
        # What a wind stronger than the forecast's has added to its sea.
        self._raised_m = 0.0
        # At the anemometer; None while there is no wind reading.
        self.mean_wind_ms: float | None = None
        self.to_10m = wind_at_10m(1.0, vessel.sensors.anemometer_height_m)
        self._vessel, self._instruments = vessel, instruments
        self._updated_s = self._wind_since_s = 0.0
        self._sea_is_a_guess = True
        self._gauged_m: tuple[float, float] | None = None
        self._modelled_for = (vessel.draft_fore_m, vessel.draft_aft_m, air_density())
        self.handling: Handling = handling(vessel, *self._modelled_for)

    def update(self, now: float, utc: float) -> None:
        elapsed_s, self._updated_s = now - self._updated_s, now
        self._follow_wind(now, elapsed_s)
        was, self.foretold_sea = self.foretold_sea, self._sea_here(utc)
        if self.entered is None or self.old_entry_s(now):
            self._follow_sea(now, elapsed_s, was is None)
            if self.entered:
                self.wave_height_m = max(self.wave_height_m or 0.0, self.entered.sea.height_m)
        self._remodel(now, elapsed_s)

    def _follow_sea(self, now: float, elapsed_s: float, newly_foretold: bool) -> None:
        wind_ms = None if self.mean_wind_ms is None else self.mean_wind_ms * self.to_10m
        if wind_ms is not None:
            self._sea_is_a_guess = self._sea_is_a_guess and now - self._wind_since_s < _WIND_SMOOTHING_S
        height_m = None if self._sea_is_a_guess else self.wave_height_m
        if sea := self.foretold_sea:
            wind_ms = wind_ms or 0.0
            if height_m is None:
                self._raised_m = sea.raised_m(wind_ms)
            elif newly_foretold:
                self._raised_m = min(max(height_m - sea.height_m, 0.0), sea.raised_m(wind_ms))
            self._raised_m = sea.step_raised_m(self._raised_m, wind_ms, elapsed_s)
            self.wave_height_m = sea.height_m + self._raised_m
        elif wind_ms is not None:
            self.wave_height_m = (
                assumed_height_m(wind_ms)
                if height_m is None
                else step_wave_height_m(height_m, wind_ms, elapsed_s)
            )

    def set_grids(self, grids: Grids) -> None:
        self.grids, self._foretold, self.foretold_sea = grids, None, None

    def _sea_here(self, utc: float) -> ForetoldSea | None:
        if not self.grids.layers or (fix := self._instruments.track.fixes.value) is None:
            return None
        if self._foretold is None or not 0.0 <= utc - self._foretold.times_s[0] < KEEPS_S:
            self._foretold = Foretold(self.grids, fix.lat, fix.lon, np.array([utc, utc + KEEPS_S]))
        return self._foretold.seas([utc])[0]

    @property
    def wave_origin(self) -> Origin:
        return "entered" if self.standing_sea else "forecast" if self.foretold_sea else "estimated"

    @property
    def wave_period_s(self) -> float | None:
        if sea := self.standing_sea:
            return sea.period_s
        return self.foretold_sea.period_of(self.wave_height_m or 0.0) if self.foretold_sea else None

    @property
    def standing_sea(self) -> Sea | None:
        """The officer's entry, unless the wind has since raised a higher sea."""
        return self.entered.sea if self.entered and self.entered.sea.height_m == self.wave_height_m else None

    def old_entry_s(self, now: float) -> float | None:
        age_s = now - self.entered.at if self.entered else 0.0
        return age_s if age_s > _WAVE_ENTRY_KEEPS_S else None

    def _remodel(self, now: float, elapsed_s: float) -> None:
        fore_m, aft_m, origin = self.drafts(now)
        if origin == "measured" and self._gauged_m is not None:
            # A gauge in a seaway would have her solved again every minute.
            share, (was_fore_m, was_aft_m) = min(elapsed_s / _DRAFT_SMOOTHING_S, 1.0), self._gauged_m
            fore_m, aft_m = (
                was_fore_m + (fore_m - was_fore_m) * share,
                was_aft_m + (aft_m - was_aft_m) * share,
            )
        self._gauged_m = (fore_m, aft_m) if origin == "measured" else None
        density = self.air_density(now)
        was_fore_m, was_aft_m, was_density = self._modelled_for
        # Solving the balance takes milliseconds, so it waits for a change that would show.
        if abs(fore_m - was_fore_m) + abs(aft_m - was_aft_m) > 0.1 or abs(density - was_density) > 0.01:
            self._modelled_for = (fore_m, aft_m, density)
            self.handling = handling(self._vessel, fore_m, aft_m, density)

    def refit(self, vessel: Vessel) -> None:
        self._vessel, self.handling = vessel, handling(vessel, *self._modelled_for)

    def enter_drafts(self, fore_m: float | None, aft_m: float | None) -> None:
        deepest_m = self._instruments.deepest_draft_m
        if max(fore_m or 0.0, aft_m or 0.0) > deepest_m:
            raise InputError(f"a draft over {deepest_m:.1f} m is impossible for her; give it in metres")
        self.entered_drafts_m = (fore_m, aft_m)

    def enter_rode(self, length_m: float | None) -> None:
        if length_m is not None:
            check_length(self._vessel, length_m)
        self.entered_rode_m = length_m

    def enter_sea(self, height_m: float | None, period_s: float | None, now: float) -> None:
        check_period(height_m, period_s)
        wind_ms = self.mean_wind_ms
        highest_m = max(_HIGHEST_SWELL_M, 2.0 * fully_developed_height_m((wind_ms or 0.0) * self.to_10m))
        if wind_ms is not None and (height_m or 0.0) > highest_m:
            raise InputError(f"a sea over {highest_m:.0f} m is not credible in this wind; give it in metres")
        self.set_sea(height_m, None if height_m is None else EnteredSea(Sea(height_m, period_s), now))

    def set_sea(self, height_m: float | None, entered: EnteredSea | None) -> None:
        """With no height, the estimate starts afresh."""
        self.wave_height_m, self._sea_is_a_guess = height_m, False
        self.entered = entered

    def drafts(self, now: float) -> tuple[float, float, Origin]:
        """Forward and aft, and the weaker of their two origins."""
        levels, vessel = self._instruments.levels, self._vessel
        fore_m, aft_m = levels["draft_fore_m"].fresh(now), levels["draft_aft_m"].fresh(now)
        if fore_m and aft_m:
            return fore_m, aft_m, "measured"
        fore_m, aft_m = fore_m or self.entered_drafts_m[0], aft_m or self.entered_drafts_m[1]
        if fore_m and aft_m:
            return fore_m, aft_m, "entered"
        return fore_m or vessel.draft_fore_m, aft_m or vessel.draft_aft_m, "vessel_file"

    def under_keel_m(self, depth: Depth | None, now: float) -> float | None:
        """A transducer whose offset is not sent is taken to be at the keel."""
        if depth is None:
            return None
        if depth.below != "surface":
            return depth.metres
        return max(depth.metres - max(self.drafts(now)[:2]), 0.0)

    def air_density(self, now: float) -> float:
        levels = self._instruments.levels
        return air_density(
            levels["air_temperature_c"].fresh(now),
            levels["pressure_pa"].fresh(now),
            levels["humidity_percent"].fresh(now),
        )

    def assumptions(self, now: float) -> list[str]:
        levels, words = self._instruments.levels, []
        if self.drafts(now)[2] == "vessel_file":
            words.append("Draft is from the vessel file")
        if self.wave_origin == "forecast":
            raised = ", raised for a wind that is stronger" if self._raised_m > 0.2 else ""
            words.append(f"Wave height is from the GRIB forecast{raised}")
        elif self.wave_height_m is not None and self.standing_sea is None:
            words.append("Wave height is estimated from the wind")
        elif age_s := self.old_entry_s(now):
            words.append(f"The sea was entered {duration(age_s // 3600 * 3600)} ago: look again")
        if levels["air_temperature_c"].fresh(now) is None or levels["pressure_pa"].fresh(now) is None:
            words.append("Air density is partly or wholly standard")
        if self.mean_wind_ms is not None and self._instruments.wind.true.fresh(now) is None:
            words.append("With no true wind, advice rests on the masthead's wind speed")
        return [*words, *self.handling.assumptions]

    def _follow_wind(self, now: float, elapsed_s: float) -> None:
        speed_ms = self._instruments.wind.speed_ms(now)
        if speed_ms is None or self.mean_wind_ms is None:
            self.mean_wind_ms, self._wind_since_s = speed_ms, now
        else:
            # A plain mean at first, so that the first reading does not linger.
            smoothing_s = min(now - self._wind_since_s + 1.0, _WIND_SMOOTHING_S)
            self.mean_wind_ms += (speed_ms - self.mean_wind_ms) * min(elapsed_s / smoothing_s, 1.0)
