"""Learns the current and her hull from the legs in which she is believed to go with the water."""

import math
from collections import deque

import numpy as np
from msgspec.structs import replace

from advisor.models.drift_handling import Handling
from advisor.watch.drift import states
from advisor.watch.drift.bank import Bank
from advisor.watch.drift.doing import Doing
from advisor.watch.drift.estimate import Estimate, leeway_ms, leeway_terms
from advisor.watch.drift.ground import Ground
from advisor.watch.drift.leeway import Leeway, leeways_of
from advisor.watch.drift.paying_out import may_be_held
from advisor.watch.drift.reckoning import Reckoning
from advisor.watch.drift.record import TrackRecord
from advisor.watch.drift.states import Complexes
from advisor.watch.drift.weather import FELT_S, Weather
from advisor.watch.senses.legs import LONGEST_LEG_S, Leg
from advisor.watch.senses.sensed import Glance, Sensed

# A change of mode is noticed this late at worst, so what was learned since is unlearned.
_HINDSIGHT_S = 420.0
# A leg this many standard deviations and this fast off the estimate is a manoeuvre or a bad fix...
_SURPRISE_SIGMAS, _SURPRISE_MS = 4.5, 0.2
# ...unless it goes on for this long, and for more than one leg.
_SURPRISE_LASTS_S = 100.0
# She is still losing way, or swinging to her anchor, when the mode is called.
SETTLING_MS = 0.05
# When her anchor has failed, she is still falling off and gathering way, which says nothing of her hull.
_FALLING_OFF_MS = 0.5
# No two drifts are quite alike: trim, gear over the side, the sea's direction.
NEW_DRIFT_SHARE = 0.05
_NO_WIND_LEEWAY_MS = 0.1
# What is left in an hour's mean current of gusts, fixes and work on the gear.
_DRIFT_HOUR_MS = 0.03
# For a half-minute mean; far above the instruments' noise, because their errors persist.
_LOG_SPREAD_MS, _CURRENT_METER_SPREAD_MS = 0.08, 0.3


class Learner:
    def __init__(self, handling: Handling) -> None:
        self.bank = Bank.unlearned()
        self.ground = Ground()
        self.lat = self.side = 0.0
        self.leeways = leeways_of(handling)
        self.weather = Weather()
        self.record, self._reckoning = TrackRecord(), Reckoning()
        self._lying: Leeway | None = None
        self._measured_s = self._surprised_s = self._followed_s = self._lain_s = 0.0
        self._current_seen_s, self._cast_adrift = -1e18, False
        self._handling = handling
        self._earlier: deque[tuple[float, Bank]] = deque()

    def estimate(self) -> Estimate:
        return Estimate(
            self.bank,
            self.lat,
            self.weather,
            self.leeways,
            self._lying,
            self.side,
            self._measured_s,
            self._reckoning.velocity_ms,
            self.record.scale,
            self._current_seen_s,
            self.ground.learned_h,
        )

    def feel(self, now: Glance, sensed: Sensed, leg: Leg | None) -> None:
        """Follow the wind and the sea, and her drafts."""
        wave_height_m = sensed.wave_height_m or 0.0
        wind_ms = leg.wind_toward_ms if leg else sensed.minute_wind_ms
        if not self.weather.known and wind_ms is not None:
            self.weather = Weather.first(wind_ms * sensed.to_10m, wave_height_m, sensed.foretold_sea)
            if self._measured_s:
                # Until now her leeway was being counted as current.
                self._forget(states.VELOCITY)
        if leg and now.last_fix:
            self.lat = now.last_fix.lat
            self.ground.move(now.utc - now.at + leg.end_s, self.lat, now.last_fix.lon)
            self._follow_conditions(leg, sensed.handling, wave_height_m, sensed)

    def follow(self, doing: Doing, leg: Leg | None, wind_angle_deg: float | None) -> None:
        lying = {"drifting": self.leeways.free, "sea_anchor": self.leeways.anchored}.get(doing.lies_as)
        if leg:
            self._followed_s, wind_angle_deg = leg.end_s - leg.duration_s, leg.wind_angle_deg
        turned = lying != self._lying
        if turned:
            self._change_lie(lying)
        if wind_angle_deg is not None and (leg or turned):
            share = (
                min(leg.duration_s / min(self._measured_s + 60.0, FELT_S), 1.0) if leg and not turned else 1.0
            )
            self.side += ((lying or self.leeways.free).side(wind_angle_deg) - self.side) * share
        if leg is None:
            return
        self._followed_s = leg.end_s
        if not (lying and doing.teaches and leg.duration_s <= LONGEST_LEG_S):
            self._pass_time(leg)
        else:
            self._keep_for_hindsight(leg)
            if doing.bringing_up and may_be_held(leg):
                self._pass_time(leg)
            else:
                self._learn(leg, lying)
        # The filter has seen this drift for itself, so it takes only the tide's strength from the atlas.
        if self.ground.is_overdue() and (guess := self.ground.guess()):
            self.bank = replace(self.bank, tide_strength=guess.tide_strength)

    def see_buoy(self, current_ms: complex, spread_ms: float, now: float, ago_s: float) -> None:
        self._see_current(current_ms, spread_ms, now, ago_s)
        if self._lying is None:
            self.ground.see(current_ms, ago_s, spread_ms)

    def _see_current(self, current_ms: complex, spread_ms: float, now: float, ago_s: float = 0.0) -> None:
        turned_back = np.repeat(np.exp(-1j * ago_s * states.rates(self.lat).imag), 2)
        self.bank = self.bank.seeing(states.CURRENT_FACTORS * turned_back, current_ms, spread_ms)
        self._current_seen_s = now

    def travel(self, seconds: float, distance_m: float) -> None:
        """Time has passed, and she has moved, with nothing measured."""
        bank = self.bank.unwatched(self.lat, seconds, math.exp(-distance_m / states.CURRENT_REACH_M))
        if not (self.ground.has_left(distance_m) or (self.ground.is_overdue() and not self._measured_s)):
            self.bank = bank
        elif guess := self.ground.guess():
            self.bank = bank.knowing(guess.means_ms, guess.covariance, guess.tide_strength)
        else:
            self.bank = replace(bank, tide_strength=1.0).faded(states.CURRENT, 0.0)

    def _forget(self, parts: slice) -> None:
        self.bank, self._measured_s = self.bank.faded(parts, 0.0), 0.0
        self._earlier.clear()

    def _leeway_ms(self) -> complex:
        return leeway_ms(self.bank, self.weather, self._lying, self.side) if self._lying else 0j

    def _follow_conditions(self, leg: Leg, handling: Handling, wave_height_m: float, sensed: Sensed) -> None:
        remodelled = handling is not self._handling
        abrupt = (
            leg.sensor_changed or remodelled or self.weather.sea_jumps(wave_height_m, sensed.foretold_sea)
        )
        before_ms = self._leeway_ms() if abrupt else 0j
        if remodelled:
            was, self._handling, self.leeways = self.leeways, handling, leeways_of(handling)
            self._lying = self._lying and self.leeways[was.index(self._lying)]
        self.weather = self.weather.following(leg, wave_height_m, sensed.to_10m, sensed.foretold_sea)
        if abrupt and self._measured_s:
            # The ship moves as she did; only the account of why has changed.
            self.bank = self.bank.loosened(states.STEADY, 0.0, before_ms - self._leeway_ms())

    def _change_lie(self, lying: Leeway | None) -> None:
        # She was on her anchor a moment ago, so the current is known, and any surprise is in her hull.
        self._cast_adrift = self._lying == self.leeways.anchored and lying == self.leeways.free
        self.ground.close(_HINDSIGHT_S)
        if self._cast_adrift:
            # However short her ride was, its first half shows the current.
            self._keep_back_to(0.5 * (self._lain_s + self._followed_s))
        self._lying, self._lain_s = lying, self._followed_s
        if self._earlier:
            then, bank = self._earlier[0]
            self.bank = bank.stepped(self.lat, self._followed_s - then)
            self._earlier.clear()
        self.bank = self.bank.faded(states.PASSING, 0.0).at_fix()
        self._measured_s = self._surprised_s = 0.0
        self.record.abandon()
        self._reckoning = Reckoning()
        if lying is not None:
            self.bank = self.bank.loosened(
                states.WANDER, _FALLING_OFF_MS if self._cast_adrift else SETTLING_MS
            )
            self.bank = self.bank.loosened(lying.hull_part, NEW_DRIFT_SHARE)
            if not self.weather.known:
                # With no wind to explain it, a new leeway can only be learned as current.
                spread_ms = _FALLING_OFF_MS if self._cast_adrift else _NO_WIND_LEEWAY_MS
                self.bank = self.bank.loosened(states.STEADY, spread_ms)

    def _pass_time(self, leg: Leg) -> None:
        self.travel(leg.duration_s, abs(leg.run_m))
        self._reckoning = Reckoning()
        if leg.two_axis_log and leg.water_ms is not None and leg.heading is not None:
            current_ms = leg.run_m / leg.duration_s - leg.water_ms * leg.heading
            # A degree of compass or a per cent of log is a false current, and grows with her speed.
            spread_ms = _CURRENT_METER_SPREAD_MS + 0.2 * abs(leg.water_ms)
        elif leg.current_ms is not None:
            current_ms, spread_ms = leg.current_ms, 3.0 * _CURRENT_METER_SPREAD_MS
        else:
            return
        self._see_current(current_ms, spread_ms, leg.end_s)
        self.ground.see(current_ms, leg.duration_s, spread_ms / 5.0)

    def _keep_for_hindsight(self, leg: Leg) -> None:
        self._earlier.append((leg.end_s - leg.duration_s, self.bank))
        self._keep_back_to(leg.end_s - _HINDSIGHT_S)

    def _keep_back_to(self, earliest_s: float) -> None:
        while len(self._earlier) > 1 and self._earlier[1][0] <= earliest_s:
            self._earlier.popleft()

    def _learn(self, leg: Leg, lying: Leeway) -> None:
        seconds = leg.duration_s
        known_ms, factors = leeway_terms(self.weather, lying, self.side)
        bank = self.bank.stepped(self.lat, seconds, factors * seconds, known_ms * seconds - leg.run_m)
        miss_m, sigmas = bank.surprise()
        surprised = sigmas > _SURPRISE_SIGMAS and miss_m > _SURPRISE_MS * seconds
        if surprised and not self._cast_adrift:
            self._surprised_s += min(seconds, 0.6 * _SURPRISE_LASTS_S)
            if self._surprised_s >= _SURPRISE_LASTS_S or self._measured_s < _SURPRISE_LASTS_S:
                # Under engine she says nothing of the current, only of herself.
                part = states.WANDER if leg.propelled else states.STEADY
                bank = bank.loosened(part, miss_m / seconds).loosened(states.WANDER, SETTLING_MS)
                self._surprised_s, self._reckoning = 0.0, Reckoning()
            self.bank = bank.at_fix()
            return
        self._surprised_s, self._cast_adrift = 0.0, False
        self.bank = bank.seeing_fix(seconds)
        self._measured_s += seconds
        if leg.heading is not None:
            self._part_current_from_leeway(leg, leg.heading, known_ms, factors)
        self._reckoning.follow(leg)
        self.ground.see(leg.run_m / seconds - self._leeway_ms(), seconds, _DRIFT_HOUR_MS)

    def _part_current_from_leeway(
        self, leg: Leg, heading: complex, known_ms: complex, factors: Complexes
    ) -> None:
        if leg.two_axis_log and leg.water_ms is not None and self.weather.known:
            parts = np.zeros(states.PARTS, complex)
            parts[states.PASSING], parts[states.LOG_BIAS] = 1.0, heading
            unexplained_ms = leg.water_ms * heading - known_ms
            self.bank = self.bank.seeing(factors + states.columns(parts), unexplained_ms, _LOG_SPREAD_MS)
            self._current_seen_s = leg.end_s
        elif leg.current_ms is not None:
            # A plotter that works its current from a single-axis log counts her sideways leeway as current.
            abeam_ms = ((leg.run_m / leg.duration_s - leg.current_ms) / heading).imag
            expected_ms = (known_ms / heading).imag
            if abs(expected_ms) < 0.1 or abeam_ms / expected_ms > 0.35:
                self._see_current(leg.current_ms, _CURRENT_METER_SPREAD_MS, leg.end_s)
