"""Where the estimate carries her in twelve hours, and how sure that is."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import cycle, pairwise

import msgspec
import numpy as np

from advisor.watch.drift import states
from advisor.watch.drift.estimate import Estimate
from advisor.watch.drift.first_guess import guided
from advisor.watch.drift.leeway import Leeway, pushing_m
from advisor.watch.drift.outlook import Timings
from advisor.watch.drift.places import each_moved
from advisor.watch.drift.record import SETTLED_S
from advisor.watch.drift.sources import WeatherAhead
from advisor.watch.drift.states import CURRENT_PLACES, TIDE_PLACES, Complexes, Floats
from advisor.watch.drift.tide import tide
from advisor.watch.senses.foretold import ForetoldSea
from advisor.watch.snapshot import ForecastPoint, Tide

LEAD_MINUTES = (0, 10, 20, 30, 45, 60, 90, 120, 150, 180, 240, 300, 360, 420, 480, 540, 600, 660, 720)
LEADS_S = 60.0 * np.array(LEAD_MINUTES)
_SPANS_S = np.diff(LEADS_S, prepend=0.0)
_UP_TO_EACH_LEAD_S = np.triu(np.outer(_SPANS_S, np.ones(len(LEADS_S), complex)))
MIDDLES_S = [0.0, *(30.0 * (start + end) for start, end in pairwise(LEAD_MINUTES))]

# The weather changes: on each axis by this share of (8 m/s + its speed), without and with a forecast...
_STRAY_SHARE, _FORECAST_STRAY_SHARE, _STRAY_BASE_MS, _STRAY_FADES_S = 0.35, 0.12, 8.0, 8 * 3600.0
# ...though little of that shows before this lead. Until then it wanders as it has been seen to.
_STRAY_BEGINS_S = 2.6 * 3600.0
_UNREST_GAIN, _UNREST_FADES_S = 2.5, 3600.0
# The variance of the air's run by each lead, for each m²/s² of those two.
_STRAY_S2 = (
    2.0
    * (LEADS_S / (LEADS_S + _STRAY_BEGINS_S)) ** 2
    * states.fading_travel_s2(LEADS_S, -1.0 / _STRAY_FADES_S)
)
_UNREST_S2 = _UNREST_GAIN * states.fading_travel_s2(LEADS_S, -1.0 / _UNREST_FADES_S)
# Metres of wave height that follow, within hours, from one more m/s of wind.
_WAVE_ANSWER_S = 0.2
# The track record says less of a long lead.
_RECORD_REACH = np.exp(-LEADS_S / (8 * 3600.0))
# On real ships adrift, dead reckoning errs about as much as the filter for an hour, but not alike.
_RECKONING_SHARE = 0.4 * np.exp(-((LEADS_S / 7200.0) ** 2))
_FIXES_ARE_FINE = 1.0 * (states.SCATTER_M2 < 20.0**2)
_SUMMED = np.ones(states.SIZE)
# How far each place of the tides would carry her if it did not turn.
_UNTURNED_S = np.outer(LEADS_S, states.CURRENT_FACTORS[TIDE_PLACES])
_TIDE_KNOWN_AFTER_H = 12.0
# A real ship drifts in fits, which count most in the first hour. Times the eddies' spread, it is m² a second.
_FITFUL_M = 65.0
_SETTLING_M2 = 2.0 * np.minimum(LEADS_S / 10.0, 80.0) ** 2
_LEAST_SPREAD_M = 10.0
_LONG_AND_SHORT = np.array([[1.0], [-1.0]])
# The circle that holds nine in ten, over the long axis's standard deviation, by the ratio of the axes.
_AXIS_RATIOS = np.array([0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0])
_R90_SIGMAS = np.array([1.645, 1.657, 1.699, 1.737, 1.792, 1.863, 1.947, 2.042, 2.146])
# The columns of a `ForecastPoint` are rounded to a millionth of a degree, a metre and a degree.
_FROM_WHOLE = np.array([[1e6], [1e6], [1.0], [1.0], [1.0], [1.0]])
_TO_WHOLE = _FROM_WHOLE * np.array([[1.0], [1.0], [1.0], *[[_R90_SIGMAS[-1]]] * 2, [90.0 / np.pi]])


class Path(msgspec.Struct, frozen=True, eq=False):
    """Displacements at each of the leads. Their errors e are given by E|e|² and E e², which is its shape."""

    offsets_m: Complexes
    variances_m2: Floats
    shapes_m2: Complexes

    def radii_m(self) -> Floats:
        return _sizes_m(self.variances_m2, self.shapes_m2)[0]


def _sizes_m(variances_m2: Floats, shapes_m2: Complexes) -> tuple[Floats, Floats, Floats]:
    """The radius, and the standard deviations along the long and the short axis."""
    axes_m2 = np.maximum(variances_m2 + _LONG_AND_SHORT * abs(shapes_m2), 0.0)
    major_m, minor_m = np.sqrt(0.5 * axes_m2 + _LEAST_SPREAD_M**2)
    return major_m * np.interp(minor_m / major_m, _AXIS_RATIOS, _R90_SIGMAS), major_m, minor_m


def points_of(paths: Sequence[Path], lat: float, lon: float) -> list[tuple[ForecastPoint, ...]]:
    """Of each path from this place. Together they cost little more than one."""
    joined = np.array([(each.offsets_m, each.variances_m2, each.shapes_m2) for each in paths])
    offsets_m, variances_m2, shapes_m2 = joined[:, :, 1:].transpose(1, 0, 2).reshape(3, -1)
    table = np.empty((6, len(offsets_m)))
    table[0], table[1] = each_moved(lat, lon, offsets_m)
    table[2], table[3], table[4] = _sizes_m(variances_m2.real, shapes_m2)
    np.arctan2(shapes_m2.imag, shapes_m2.real, out=table[5])
    table = np.rint(table * _TO_WHOLE) / _FROM_WHOLE
    # A circle has no long axis: its angle would be rounding noise.
    table[5] = table[5] % 180.0 * (table[3] != table[4])
    points, count = tuple(map(ForecastPoint, cycle(LEAD_MINUTES[1:]), *table.tolist())), len(LEAD_MINUTES) - 1
    return [points[start : start + count] for start in range(0, len(points), count)]


@lru_cache(maxsize=1)
def resting_path(swing_m: float) -> Path:
    """Made fast, she stays within her swing."""
    zeros = np.zeros(len(LEADS_S), complex)
    return Path(zeros, np.full(len(LEADS_S), 2.0 * (swing_m / _R90_SIGMAS[-1]) ** 2), zeros)


def straight_path(velocity_ms: complex) -> Path:
    return Path(velocity_ms * LEADS_S, np.zeros(len(LEADS_S)), np.zeros(len(LEADS_S), complex))


@lru_cache(maxsize=16)
def _travel(lat: int, over_ground: bool = True, as_she_lies: bool = True) -> Complexes:
    """How far each place of the state carries her by each lead."""
    factors = states.travel(lat, LEADS_S)
    if not over_ground:
        factors[:, CURRENT_PLACES] = 0.0
    if as_she_lies:
        factors[:, 0], factors[:, 1] = 1.0, 1j
    else:
        factors[:, states.places(states.PASSING)] = 0.0
    return factors


@lru_cache(maxsize=4)
def _unforeseen_m2(lat: int, with_current: bool, tide_strength: float) -> Floats:
    """For each member and lead, the variance on both axes together of what has not happened yet."""
    parts = states.VELOCITY if with_current else states.PASSING
    fadings = np.array([states.fading_travel_s2(LEADS_S, rate) for rate in states.rates(lat)[parts]])
    total: Floats = states.member_variances(tide_strength)[:, parts] @ fadings + states.JITTER_M2_S * LEADS_S
    return 2.0 * total


class Forecast:
    """Every path that follows from one state of the estimate."""

    def __init__(self, estimate: Estimate, ahead: WeatherAhead, utc: float, *, wind_is_fresh: bool) -> None:
        self.ahead, self._utc = ahead, utc
        self.guided = guided(estimate.bank, estimate.lat, ahead.current, utc, LEADS_S)
        self._estimate, self._bank = estimate, self.guided.bank
        self._wind_is_fresh = wind_is_fresh
        self._paths: dict[tuple[int, float | None, bool, bool], Path] = {}

    def serves(self, estimate: Estimate, ahead: WeatherAhead, *, wind_is_fresh: bool) -> bool:
        """Whether a new one would be the same. Only a weather forecast makes it depend on the hour."""
        if ahead.outlook.rows or ahead.table or self.ahead.table:
            return False
        return (estimate, ahead, wind_is_fresh) == (self._estimate, self.ahead, self._wind_is_fresh)

    @cached_property
    def tide(self) -> Tide | None:
        return tide(self._bank, self._estimate.lat, self._estimate.learned_h)

    @cached_property
    def timings(self) -> Timings | None:
        """None with no forecast to go by."""
        weather, outlook = self._estimate.weather, self.ahead.outlook
        if not (weather.known and outlook.covers(self._utc)):
            return None
        return outlook.timings(weather, self._utc, MIDDLES_S)

    def _entered_rows(self) -> list[tuple[float, float]]:
        """The lead and speed of each row of the wind forecast, past ones too."""
        return [(row.epoch_s - self._utc, row.speed_ms) for row in self.ahead.outlook.rows]

    def strongest_entered(self, within_s: float) -> tuple[float, float]:
        """The lead and speed, as they were entered, of the strongest row up to the first beyond this lead."""
        rows = [row for row in self._entered_rows() if row[0] > 0.0]
        return max(rows[: 1 + sum(lead_s < within_s for lead_s, _ in rows)], key=lambda row: row[1])

    def entered_winds_ms(self) -> list[tuple[float, float]]:
        """Leads and speeds: the wind forecast for now, then each row still to come. Empty with none."""
        if not self.timings:
            return []
        rows = self._entered_rows()
        now_ms = float(np.interp(0.0, [row[0] for row in rows], [row[1] for row in rows]))
        return [(0.0, now_ms), *(row for row in rows if row[0] > 0.0)]

    def seas_at(self, leads_s: Sequence[float]) -> list[ForetoldSea | None]:
        table = self.ahead.table
        return table.seas(np.add(leads_s, self._utc)) if table else [None] * len(leads_s)

    def gust_factors_at(self, leads_s: Sequence[float]) -> list[float]:
        table = self.ahead.table
        return table.gust_factors(np.add(leads_s, self._utc)) if table else [0.0] * len(leads_s)

    @cached_property
    def seas(self) -> list[ForetoldSea | None]:
        return self.seas_at(MIDDLES_S)

    @cached_property
    def winds_ms(self) -> list[complex]:
        return self.timings.mean_ms() if self.timings else self._estimate.weather.winds_ahead_ms(MIDDLES_S)

    @cached_property
    def _weather_runs(self) -> Complexes:
        """The two terms of `Leeway.push_ms` without their factors, summed up to each lead."""
        waves_m = self._estimate.weather.waves_ahead_m(self.winds_ms, MIDDLES_S, self.seas)
        terms = np.array([self.winds_ms, [pushing_m(each) for each in waves_m]], complex)
        runs: Complexes = terms.dot(_UP_TO_EACH_LEAD_S)
        return runs

    @cached_property
    def current_m(self) -> Complexes:
        """How far the water goes by each lead."""
        factors = _travel(round(self._estimate.lat))[:, CURRENT_PLACES]
        return factors @ self._bank.mean[CURRENT_PLACES] + self.guided.beyond_m

    def path(
        self, leeway: Leeway, side: float | None, *, over_ground: bool = True, afresh: bool = False
    ) -> Path:
        """From the last fix. With `side` None, she may fall off either way. `afresh` is after a new stop."""
        lying = self._estimate.lying
        as_she_lies = not afresh and lying is not None and lying.hull_part == leeway.hull_part
        key = (leeway.hull_part, side, over_ground, as_she_lies)
        if key not in self._paths:
            self._paths[key] = self._path(leeway, side, over_ground, as_she_lies)
        return self._paths[key]

    def _path(self, leeway: Leeway, side: float | None, over_ground: bool, as_she_lies: bool) -> Path:
        estimate, bank, downwind = self._estimate, self._bank, 2 * leeway.hull_part
        pushed_m = np.dot((leeway.wind_ratio, leeway.wave_per_s), self._weather_runs)
        factors = _travel(round(estimate.lat), over_ground, as_she_lies).copy()
        factors[:, downwind] = pushed_m
        if side:
            factors[:, downwind + 1] = 1j * side * pushed_m
        offsets_m = pushed_m * leeway.turn(side or 0.0) + factors.dot(bank.mean)
        reckoned_ms = estimate.reckoned_ms
        if as_she_lies and over_ground and leeway.hull_part == states.FREE_HULL and reckoned_ms is not None:
            reckoned_m = reckoned_ms * LEADS_S
            if estimate.learned_h:
                # Dead reckoning knows nothing of how the tide will turn.
                turned_m = (factors[:, TIDE_PLACES] - _UNTURNED_S).dot(bank.mean[TIDE_PLACES])
                reckoned_m += turned_m * min(estimate.learned_h / _TIDE_KNOWN_AFTER_H, 1.0)
            if self.timings:
                reckoned_m += self._foretold_m(leeway, side)
            offsets_m += (
                _RECKONING_SHARE * float(bank.weights.dot(_FIXES_ARE_FINE)) * (reckoned_m - offsets_m)
            )

        weighted = factors.dot(bank.covariance)
        variances_m2 = (weighted * factors.conj()).real.dot(_SUMMED)
        shapes_m2 = (weighted * factors).dot(_SUMMED)
        variances_m2 += bank.weights.dot(_unforeseen_m2(round(estimate.lat), over_ground, bank.tide_strength))
        if over_ground:
            scale, added_m2 = self._record_and_fits
            variances_m2, shapes_m2 = variances_m2 * scale + added_m2, shapes_m2 * scale
            offsets_m += self.guided.beyond_m
        more_downwind, more_crosswind = bank.mean[downwind : downwind + 2].tolist()
        hull = complex(leeway.downwind + more_downwind, leeway.crosswind + more_crosswind)
        answer = (leeway.wind_ratio + _WAVE_ANSWER_S * leeway.wave_per_s) * max(abs(hull), 0.5)
        variances_m2 += answer**2 * self._wind_error_m2
        # She has yet to lose her way, fall off or bring up, and to show how she lies this time.
        unsettled = max(1.0 - estimate.measured_s / SETTLED_S, 0.0) if as_she_lies else 1.0
        if unsettled:
            variances_m2 += unsettled * (_SETTLING_M2 + 2.0 * 0.1**2 * abs(pushed_m) ** 2)
        if either_way := 1.0 if side is None else unsettled * (1.0 - side * side):
            across_m2 = -either_way * hull.imag**2 * pushed_m * pushed_m
            variances_m2 += abs(across_m2)
            shapes_m2 += across_m2
        return Path(offsets_m, variances_m2, shapes_m2)

    @cached_property
    def _record_and_fits(self) -> tuple[Floats, Floats]:
        """Over the ground: what the track record multiplies the variances by, and what is then added."""
        estimate = self._estimate
        proven = (estimate.radius_scale - 1.0) * min(estimate.measured_s / SETTLED_S, 1.0)
        fitful_m2 = _FITFUL_M * float(self._bank.weights.dot(states.MEMBERS[:, 0])) * LEADS_S
        return (1.0 + proven * _RECORD_REACH) ** 2, fitful_m2 + self.guided.beyond_m2

    def _foretold_m(self, leeway: Leeway, side: float | None) -> Complexes:
        """What the wind forecast adds to her run; dead reckoning knows nothing of it."""
        added_ms = np.array(self.winds_ms) - self._estimate.weather.winds_ahead_ms(MIDDLES_S)
        return np.cumsum(_SPANS_S * added_ms * leeway.wind_ratio * leeway.turn(side or 0.0))

    @cached_property
    def _wind_error_m2(self) -> Floats:
        """The variance of the air's run."""
        weather = self._estimate.weather
        speed_ms = max(map(abs, self.winds_ms[:11])) if weather.known else 10.0
        unrest_m2_s2 = weather.unrest_m2_s2 if self._wind_is_fresh else (0.1 * speed_ms) ** 2
        trusted = self.timings is not None and self._wind_is_fresh
        stray_ms = (_FORECAST_STRAY_SHARE if trusted else _STRAY_SHARE) * (_STRAY_BASE_MS + speed_ms)
        run_m2: Floats = stray_ms**2 * _STRAY_S2 + unrest_m2_s2 * _UNREST_S2
        if timings := self.timings:
            early_or_late_m = np.cumsum(_SPANS_S * (timings.winds_ms - np.array(self.winds_ms)), axis=1)
            run_m2 += timings.weights @ np.abs(early_or_late_m) ** 2
        return run_m2
