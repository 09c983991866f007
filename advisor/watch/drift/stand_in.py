"""The forecast's wind, in the place of an anemometer that is absent or has failed.

It goes to the filter as a reading would, so her leeway is not also learned as current.
The mode, the alerts and the anchor advice never rest on it.
"""

import math

import msgspec

from advisor.models.waves import assumed_height_m, step_wave_height_m
from advisor.watch.drift.outlook import Outlook
from advisor.watch.drift.weather import Weather
from advisor.watch.senses.legs import Leg
from advisor.watch.senses.sensed import Glance, Sensed

# For this long, the last reading is better than a forecast.
_READING_KEEPS_S = 1200.0
# A forecast wind that changes by more than this in one leg is from another forecast.
_JUMP_MS = 0.5


class StandIn:
    def __init__(self) -> None:
        # At 10 m; None while it is not standing in.
        self.wind_ms: complex | None = None
        self._measured, self._heard_s = Weather(), -math.inf
        self._leg_wind_ms: complex | None = None

    def measured(self, weather: Weather) -> Weather:
        """The weather as the instruments last had it."""
        return weather if self.wind_ms is None and self._leg_wind_ms is None else self._measured

    def fill(
        self, now: Glance, sensed: Sensed, leg: Leg | None, outlook: Outlook, weather: Weather
    ) -> tuple[Sensed, Leg | None]:
        self._measured = self.measured(weather)
        if sensed.minute_wind_ms is not None or (leg and leg.wind_toward_ms is not None):
            self._heard_s = now.at
        wind_ms = self.wind_ms = (
            outlook.wind_ms(now.utc) if now.at - self._heard_s > _READING_KEEPS_S else None
        )
        if wind_ms is not None:
            height_m = sensed.wave_height_m
            if sensed.wave_origin == "estimated" and sensed.mean_wind_ms is None:
                height_m = step_wave_height_m(
                    weather.wave_height_m, abs(wind_ms), leg.duration_s if leg else 0.0
                )
                height_m = height_m if weather.known else assumed_height_m(abs(wind_ms))
            sensed = msgspec.structs.replace(
                sensed, minute_wind_ms=wind_ms / sensed.to_10m, wave_height_m=height_m
            )
        if leg is None:
            return sensed, leg
        if wind_ms is not None:
            jumped = self._leg_wind_ms is None or abs(wind_ms - self._leg_wind_ms) > _JUMP_MS
            leg, self._leg_wind_ms = (
                msgspec.structs.replace(leg, wind_toward_ms=sensed.minute_wind_ms, sensor_changed=jumped),
                wind_ms,
            )
        elif self._leg_wind_ms is not None and leg.wind_toward_ms is not None:
            leg, self._leg_wind_ms = msgspec.structs.replace(leg, sensor_changed=True), None
        return sensed, leg
