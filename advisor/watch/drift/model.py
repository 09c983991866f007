"""The second stage as a whole: each leg is weighed for the mode, and then learned from if that allows."""

import numpy as np
from msgspec.structs import replace

from advisor.models.drift_handling import Handling
from advisor.watch.drift.forecast import LEAD_MINUTES, LEADS_S, Forecast
from advisor.watch.drift.learner import Learner
from advisor.watch.drift.mode_estimator import ModeEstimator
from advisor.watch.drift.outlook import Outlook
from advisor.watch.drift.prospect import Prospect
from advisor.watch.drift.record import RECORD_LEAD_MINUTES, SETTLED_S
from advisor.watch.drift.sources import Sources
from advisor.watch.drift.stand_in import StandIn
from advisor.watch.drift.swing import swing_m
from advisor.watch.senses.legs import Leg
from advisor.watch.senses.sensed import Glance, Sensed


class DriftModel:
    def __init__(self, handling: Handling) -> None:
        self.modes = ModeEstimator()
        self.learner = Learner(handling)
        # The wind forecast that was typed, or read from a CSV file.
        self.outlook = Outlook()
        self.sources, self.stand_in = Sources(), StandIn()
        self._run_m = np.zeros(len(LEADS_S), complex)
        self._reviewed_s = 0.0
        self._forecast: Forecast | None = None

    def review(self, now: Glance, sensed: Sensed, leg: Leg | None) -> Prospect:
        learner, vessel = self.learner, sensed.vessel
        elapsed_s, self._reviewed_s = now.at - self._reviewed_s, now.at
        ahead = self.sources.ahead(self.outlook, sensed.grids, now, LEADS_S, self._run_m)
        learner.feel(now, *self.stand_in.fill(now, sensed, leg, ahead.outlook, learner.weather))
        weather = self.stand_in.measured(learner.weather)
        if not weather.known and sensed.mean_wind_ms:
            # With no compass there is no true wind, but the masthead still shows how hard it blows.
            weather = replace(weather, wind_ms=sensed.mean_wind_ms)
        if leg:
            self.modes.follow(leg, vessel, weather, learner.leeways)
        elif now.fix is None and sensed.wind_angle_deg is not None:
            angle_deg = sensed.wind_angle_deg
            self.modes.follow_bow(angle_deg, elapsed_s, now.at, vessel, weather, learner.leeways)
        doing = self.modes.doing(vessel, now.at)
        learner.follow(doing, leg, sensed.wind_angle_deg)
        estimate, wind_is_fresh = learner.estimate(), sensed.mean_wind_ms is not None
        forecast = self._forecast
        if forecast is None or not forecast.serves(estimate, ahead, wind_is_fresh=wind_is_fresh):
            forecast = self._forecast = Forecast(estimate, ahead, now.utc, wind_is_fresh=wind_is_fresh)
        prospect = Prospect(
            doing,
            replace(estimate, bank=forecast.guided.bank),
            forecast,
            has_wind=(wind_is_fresh or self.stand_in.wind_ms is not None) and estimate.weather.known,
            swing_m=swing_m(vessel),
        )
        if ahead.table:
            self._run_m = prospect.path().offsets_m
        if leg:
            self._keep_record(prospect, leg, now.run_m)
        return prospect

    def _keep_record(self, prospect: Prospect, leg: Leg, place_m: complex) -> None:
        """Judge the forecasts that have fallen due at the end of this leg, and make another."""
        record, estimate = self.learner.record, prospect.estimate
        record.judge(leg.end_s, place_m, leg.run_m / leg.duration_s)
        if estimate.lying and estimate.measured_s >= SETTLED_S and record.wants_forecast(leg.end_s):
            path, lead = prospect.path(), LEAD_MINUTES.index(RECORD_LEAD_MINUTES)
            record.expect(leg.end_s, place_m + complex(path.offsets_m[lead]), float(path.radii_m()[lead]))
