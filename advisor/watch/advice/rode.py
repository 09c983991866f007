"""The load on the rode, now and through the forecast, and the length to pay out."""

from collections.abc import Sequence

import msgspec
import numpy as np

from advisor.models.beam_on import Sea
from advisor.models.rode import load, rope
from advisor.models.rode.load import GUST_FACTOR, RodeLoads, Weather
from advisor.models.rode.surge import Rig
from advisor.watch.drift.forecast import LEADS_S, Forecast
from advisor.watch.drift.prospect import Prospect
from advisor.watch.senses.foretold import ForetoldSea
from advisor.watch.senses.load_cell import CellLoad
from advisor.watch.senses.sensed import Sensed
from advisor.watch.snapshot import AnchorAdvice, Origin

_MOST_GUST_FACTOR = 2.0
# Further ahead than this, only the rows themselves are looked at, and not the hours between.
_FURTHEST_S = 5 * 86_400.0
# A cell whose peaks stay under this share of the model's mean, or of the working load, is taken to be dead.
_LEAST_OF_MODEL, _LEAST_OF_WORKING = 0.25, 0.02


class RodeState(msgspec.Struct, frozen=True):
    length_m: float
    length_origin: Origin
    # At the anemometer.
    limit_wind_ms: float | None = None
    # The model's, and the load cell's if it is believed.
    modelled: RodeLoads | None = None
    cell: CellLoad | None = None
    cell_doubted: bool = False
    # Of what the rope may carry: now, and at each lead in seconds through the forecast.
    fraction: float | None = None
    ahead: Sequence[tuple[float, float]] = ()
    # The strongest wind ahead, as it was entered.
    forecast_wind_ms: float | None = None
    pay_out_m: float | None = None

    @property
    def veer_to_m(self) -> float | None:
        """The length to pay out to, if that is more than is out."""
        return self.pay_out_m if self.pay_out_m and self.pay_out_m > self.length_m else None

    def reached_in_s(self, share: float = 1.0) -> float | None:
        """How soon the forecast brings the load to this share of its limit."""
        return next((lead_s for lead_s, fraction in self.ahead if fraction >= share), None)


def rode_state(sensed: Sensed, prospect: Prospect, corrected: Sequence[tuple[float, Weather]]) -> RodeState:
    """`corrected` is the forecast, by its leads, as the instruments correct it."""
    rig, length_m = sensed.handling.rig, sensed.rode_out_m
    anchor = sensed.vessel.sea_anchor
    filed: Origin = "vessel_file" if anchor and anchor.rode_length_m else "default"
    origin: Origin = "entered" if sensed.entered_rode_m else filed
    if rig is None:
        return RodeState(length_m, origin)
    weather = modelled = None
    if (wind_ms := sensed.mean_wind_ms) is not None:
        gust = min(max(GUST_FACTOR, (sensed.gust_ms or 0.0) / max(wind_ms, 0.1)), _MOST_GUST_FACTOR)
        weather = Weather(wind_ms * sensed.to_10m, sensed.wave_height_m or 0.0, sensed.wave_period_s)
        modelled = load.rode_load(rig, weather._replace(gust_factor=gust), length_m)
    heard = sensed.rode_load if prospect.on_anchor else None
    cell = heard if heard and _is_believed(rig, heard, modelled) else None
    fraction = modelled.fraction if modelled else None
    if cell:
        fraction = load.load_fraction(rig, cell.mean_n, cell.peak_n)
    state = RodeState(
        length_m, origin, modelled=modelled, cell=cell, cell_doubted=cell != heard, fraction=fraction
    )
    if weather is None or fraction is None:
        return state

    entered = prospect.forecast.entered_winds_ms()
    ahead = _weather_ahead(corrected, entered, sensed.entered_sea, prospect.forecast)
    weathers = [weather, *(each for _, each in ahead)]
    usual, *later = (load.rode_load(rig, each, length_m).fraction for each in weathers)
    # What the cell shows the model to be out by is taken to last. Today's gusts are not.
    excess = fraction - usual if cell else 0.0
    needs = [(weather, fraction - usual)]
    if later:
        needs.append((weathers[1 + later.index(max(later))], excess))
    aboard_m = max(rope.most_length_m(sensed.vessel), length_m)
    lengths_m = [load.length_to_pay_out_m(rig, each, aboard_m, more) for each, more in needs]
    return msgspec.structs.replace(
        state,
        limit_wind_ms=load.limit_wind_ms(rig, length_m, sensed.entered_sea) / sensed.to_10m,
        ahead=[(lead_s, each + excess) for (lead_s, _), each in zip(ahead, later, strict=True)],
        forecast_wind_ms=max((wind_ms for _, wind_ms in entered), default=None),
        pay_out_m=None if None in lengths_m else max(filter(None, lengths_m)),
    )


def _weather_ahead(
    corrected: Sequence[tuple[float, Weather]],
    entered: Sequence[tuple[float, float]],
    sea: Sea | None,
    forecast: Forecast,
) -> list[tuple[float, Weather]]:
    """Both forecasts, since the one that was entered may be stronger, and may reach days further."""
    if not entered:
        return []
    leads_s, entered_ms = zip(*entered, strict=True)
    # A GRIB file's own steps are close enough.
    furthest_s = 0.0 if forecast.ahead.wind_is_gridded else min(leads_s[-1], _FURTHEST_S)
    hours_s = np.arange(LEADS_S[-1], furthest_s, 3600.0)
    rows = [
        *entered[1:],
        *zip(hours_s.tolist(), np.interp(hours_s, leads_s, entered_ms).tolist(), strict=True),
    ]
    cases = sorted(
        [*corrected, *((lead_s, Weather(wind_ms, 0.0)) for lead_s, wind_ms in rows)], key=lambda each: each[0]
    )
    leads = [lead_s for lead_s, _ in cases]
    foretold = zip(cases, forecast.seas_at(leads), forecast.gust_factors_at(leads), strict=True)
    return [(lead_s, _with_its_sea(each, sea, its_sea, gust)) for (lead_s, each), its_sea, gust in foretold]


def _with_its_sea(
    weather: Weather, entered: Sea | None, foretold: ForetoldSea | None, gust: float
) -> Weather:
    """The highest of its own sea, the officer's, and the one that is forecast or that its wind raises."""
    wind_ms, known = weather.wind_ms, Sea(weather.wave_height_m, weather.wave_period_s)
    if entered and entered.height_m >= known.height_m:
        known = entered
    if foretold is None:
        _, height_m, period_s, _ = load.raised_by(wind_ms, known)
    else:
        height_m = max(foretold.height_m + foretold.raised_m(wind_ms), known.height_m)
        period_s = known.period_s if height_m == known.height_m else foretold.period_of(height_m)
    return Weather(wind_ms, height_m, period_s, min(gust, _MOST_GUST_FACTOR))


def _is_believed(rig: Rig, cell: CellLoad, modelled: RodeLoads | None) -> bool:
    """Bad news is always believed. Good news must come from a cell that plainly feels the sea."""
    if load.load_fraction(rig, cell.mean_n, cell.peak_n) >= (modelled.fraction if modelled else 1.0):
        return True
    least_n = _LEAST_OF_MODEL * modelled.mean_n if modelled else 0.0
    return cell.lively_n > max(least_n, _LEAST_OF_WORKING * rig.working_n)


def with_rode(advice: AnchorAdvice, rode: RodeState) -> AnchorAdvice:
    if advice.working_load_n is None:
        return advice
    loads = rode.cell or rode.modelled
    limit_in_s = 0.0 if (rode.fraction or 0.0) >= 1.0 else rode.reached_in_s()
    return msgspec.structs.replace(
        advice,
        rode_tension_n=rode.cell.mean_n if rode.cell else rode.modelled.steady_n if rode.modelled else None,
        rode_mean_n=loads.mean_n if loads else None,
        rode_peak_n=loads.peak_n if loads else None,
        rode_load_origin="measured" if rode.cell else "estimated",
        load_cell_doubted=rode.cell_doubted,
        rode_length_m=rode.length_m,
        rode_length_origin=rode.length_origin,
        pay_out_m=rode.pay_out_m,
        forecast_wind_ms=rode.forecast_wind_ms,
        limit_in_s=limit_in_s,
        peak_limit_n=rope.PEAK_OVER_WORKING * advice.working_load_n,
        load_fraction=rode.fraction,
        limit_wind_ms=rode.limit_wind_ms,
    )
