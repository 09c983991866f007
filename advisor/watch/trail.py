"""The last twelve hours, a point a minute, and how the forecasts made along them have done."""

from collections import deque
from typing import NamedTuple

from advisor.watch.drift.forecast import LEAD_MINUTES
from advisor.watch.drift.prospect import Prospect
from advisor.watch.frames import TrailPoint
from advisor.watch.senses.sensed import Glance
from advisor.watch.snapshot import ForecastCheck, Mode, Snapshot

SPAN_S = 12 * 3600.0
_HOUR_LEAD = LEAD_MINUTES.index(60)
_FORECAST_EVERY_POINTS = 5


class _Expected(NamedTuple):
    """Where she should be in an hour: by the forecast, with its radius, and by dead reckoning."""

    forecast_m: complex
    radius_m: float
    reckoned_m: complex


def point_of(then: Snapshot) -> TrailPoint:
    return TrailPoint(
        then.time.timestamp(),
        then.mode,
        then.lat,
        then.lon,
        then.true_wind_speed_ms,
        then.drift.speed_ms if then.drift else None,
        then.pressure_pa,
        then.last_hour.miss_m if then.last_hour else None,
    )


class Trail:
    def __init__(self) -> None:
        self.points: deque[TrailPoint] = deque(maxlen=720)
        self.last_hour: ForecastCheck | None = None
        self._mode: Mode = "unknown"
        # Within this spell: where she was at each point of the last hour, and what was then expected.
        self._spell: deque[tuple[complex, _Expected | None]] = deque(maxlen=61)
        self._count = 0

    def extend(
        self, now: Glance, prospect: Prospect, wind_ms: float | None, pressure_pa: float | None
    ) -> None:
        fix, drift_ms, mode = now.fix, prospect.drift_speed_ms(now), prospect.doing.mode
        if mode != self._mode or drift_ms is None or prospect.estimate.lying is None:
            self._mode, self.last_hour = mode, None
            self._spell.clear()
        else:
            self._check(prospect, now.run_m + prospect.since_fix_m(now))
        self.points.append(
            TrailPoint(
                now.utc,
                mode,
                fix.lat if fix else None,
                fix.lon if fix else None,
                wind_ms,
                drift_ms,
                pressure_pa,
                self.last_hour.miss_m if self.last_hour else None,
            )
        )

    def _check(self, prospect: Prospect, place_m: complex) -> None:
        self._count += 1
        made = None
        if len(self._spell) >= 10 and self._count % _FORECAST_EVERY_POINTS == 0:
            path = prospect.path()
            reckoned_m = place_m + 6.0 * (place_m - self._spell[-10][0])
            forecast_m = place_m + complex(path.offsets_m[_HOUR_LEAD])
            made = _Expected(forecast_m, float(path.radii_m()[_HOUR_LEAD]), reckoned_m)
        self._spell.append((place_m, made))
        if len(self._spell) == 61 and (due := self._spell[0][1]):
            self.last_hour = ForecastCheck(
                round(abs(place_m - due.forecast_m)),
                round(due.radius_m),
                round(abs(place_m - due.reckoned_m)),
            )
