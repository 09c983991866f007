"""From the word that the sea anchor is out until it brings her up. Lying beam-on is no failure till then."""

from advisor.watch.drift.evidence import Evidence
from advisor.watch.drift.leeway import Leeways
from advisor.watch.drift.riding import FREE_FROM_DEG
from advisor.watch.drift.weather import Weather
from advisor.watch.senses.legs import Leg

# How long she must lie head to wind; and the least time that she is given to do so.
BROUGHT_UP_S, _ALLOWED_S = 180.0, 900.0
# How long she may have way on after the word: if she had stopped by then, and if she had not.
_STOPPED_S, _STOPPING_S = 120.0, 480.0
# If she still plainly steams after this long, no anchor went out.
_STEAMS_ON_S = 1200.0
# Ahead over the ground.
_SLOW_WAY_MS = 0.3
# A small canopy holds her wide, but so may she lie as she falls off from a stop. That time counts for less.
_NEARLY_UP_DEG, _NEARLY_UP_SHARE = 48.0, 0.4
# In any wind she is taken to drift at least this fast.
_SLOWEST_MS = 0.15
# With no anemometer. If she drifts more slowly, bringing up changes her drift too little to be mistaken.
_UNSEEN_MS = 0.3


def may_be_held(leg: Leg) -> bool:
    """Whether the canopy may have taken the load, though she is not yet known to ride to it."""
    return leg.wind_angle_deg is None or abs(leg.wind_angle_deg) < FREE_FROM_DEG


class PayingOut:
    """`left_m` is how much further she may drift."""

    def __init__(self, evidence: Evidence, left_m: float, now: float, *, has_way: bool = False) -> None:
        self.left_m, self.is_over = left_m, False
        # She has plainly steamed ever since the word.
        self.steams_on = has_way
        self._evidence, self._had_way = evidence, has_way
        self._told_s = self._began_s = now
        self._head_to_wind_s = self._most_ahead_ms = 0.0

    def follow(self, leg: Leg, weather: Weather, leeways: Leeways) -> None:
        evidence = self._evidence
        ahead_ms = ((leg.run_m / leg.heading).real if leg.heading else abs(leg.run_m)) / leg.duration_s
        self._most_ahead_ms = max(self._most_ahead_ms, ahead_ms)
        if self.steams_on and evidence.has_plain_way(leg):
            self.is_over, self._began_s = leg.end_s - self._told_s > _STEAMS_ON_S, leg.end_s
            return
        self.steams_on = False
        may_have_way = leg.end_s - self._began_s <= (_STOPPING_S if self._had_way else _STOPPED_S)
        share = self._share_of_riding(leg, weather, leeways)
        if self._had_way and share < 1.0:
            # She may still be losing her way, which is no current.
            evidence.forget_the_current()
        if self._had_way and may_have_way and ahead_ms > max(_SLOW_WAY_MS, 0.5 * self._most_ahead_ms):
            # She has yet to slow down, and may be steaming up to windward to stream it.
            share = 0.0
        self._head_to_wind_s = self._head_to_wind_s + share * leg.duration_s if share else 0.0
        held = float(may_be_held(leg))
        evidence.learn(leg, (0.0, 0.0, 1.0 - held, held, 0.0), weather, leeways, None)
        if self._head_to_wind_s >= BROUGHT_UP_S or (evidence.has_plain_way(leg) and not may_have_way):
            self.is_over = True
        else:
            self.drift(leg.duration_s, leg.end_s, weather, leeways)

    def _share_of_riding(self, leg: Leg, weather: Weather, leeways: Leeways) -> float:
        if self._evidence.seems_to_ride(leg, weather, leeways):
            return 1.0
        angle_deg = leg.wind_angle_deg
        return _NEARLY_UP_SHARE if angle_deg is not None and abs(angle_deg) < _NEARLY_UP_DEG else 0.0

    def allow_for_absence(self, absent_s: float) -> None:
        """It went on paying out while the watch was switched off."""
        self._began_s -= absent_s
        self.left_m -= absent_s * _SLOWEST_MS

    def drift(self, seconds: float, now: float, weather: Weather, leeways: Leeways) -> None:
        speed_ms = leeways.free.wind_ratio * abs(weather.wind_ms) if weather.wind_ms else _UNSEEN_MS
        self.left_m -= seconds * max(speed_ms, _SLOWEST_MS)
        if self.left_m < 0.0 and now - self._began_s > _ALLOWED_S:
            self.is_over = True
            self._evidence.allow_wide_riding()
