"""What the drift stage gives to the later ones: what she is doing, and where that leads."""

from functools import cached_property

import msgspec

from advisor.geo import bearing_deg, moved
from advisor.watch.drift import states
from advisor.watch.drift.doing import Doing
from advisor.watch.drift.estimate import Estimate, leeway_terms
from advisor.watch.drift.forecast import Forecast, Path, resting_path, straight_path
from advisor.watch.drift.leeway import Leeway
from advisor.watch.senses.sensed import Glance
from advisor.watch.snapshot import Drift, Flow

# With less than this measured, the drift is still mostly the papers'.
_MEASURED_AFTER_S = 110.0
_CURRENT_KEEPS_S = 1800.0


class Prospect(msgspec.Struct, frozen=True, eq=False, dict=True):
    """It is good until the next review."""

    doing: Doing
    estimate: Estimate
    forecast: Forecast
    has_wind: bool
    # How far she may range while she is made fast.
    swing_m: float

    @property
    def on_anchor(self) -> bool:
        return self.doing.mode == "sea_anchor"

    @property
    def current_ms(self) -> complex:
        return self.estimate.bank.current_ms

    def can_forecast(self, now: Glance) -> bool:
        """It takes a position, and a wind or a drift that was measured hereabouts."""
        known = (
            self.has_wind
            or self.estimate.measured_s > 0.0
            or self.estimate.learned_h > 0
            or self.doing.mode == "stationary"
        )
        return known and now.fix is not None

    def path(self, *, over_ground: bool = True, the_other_way: bool = False) -> Path:
        """As she is, or if she stopped now. The other way is on the sea anchor if she is not, or off it."""
        if self.doing.mode == "stationary":
            return resting_path(self.swing_m)
        return self.forecast.path(*self._lie(self.on_anchor != the_other_way), over_ground=over_ground)

    def watched_path(self, now: Glance) -> Path | None:
        """Where she goes if nobody is awake. With way on that a current may explain, that is straight on."""
        if self.doing.way_is_doubtful:
            return straight_path(self.doing.steady_ms)
        return self.path() if self.can_forecast(now) else None

    def since_fix_m(self, now: Glance) -> complex:
        """How far she has gone since her last fix, which may be minutes old."""
        if now.at == now.fix_at or self.doing.mode == "stationary":
            return 0j
        return ((now.velocity_ms or 0j) if self._drift_ms is None else self._drift_ms) * (now.at - now.fix_at)

    def position(self, now: Glance) -> tuple[float, float] | None:
        return moved(now.fix.lat, now.fix.lon, self.since_fix_m(now)) if now.fix else None

    def paper_drift_ms(self) -> complex:
        """The papers' leeway as she lies, with no current and nothing learned."""
        leeway, side = self._lie(self.on_anchor)
        return leeway_terms(self.estimate.weather, leeway, side or 0.0)[0]

    def drift(self, now: Glance) -> Drift | None:
        if (speed_ms := self.drift_speed_ms(now)) is None:
            return None
        if self.doing.mode == "stationary":
            return Drift(
                speed_ms=speed_ms,
                toward_deg=0.0,
                origin="measured",
                wind=None,
                waves=None,
                current=None,
                current_measured=False,
            )
        estimate, weather = self.estimate, self.estimate.weather
        leeway, leeway_ms = self._lie(self.on_anchor)[0], self._leeway_ms
        by_wind_ms, by_waves_ms = leeway.push_ms(weather.wind_ms, 0j), leeway.push_ms(0j, weather.waves_m)
        waves_ms = leeway_ms * abs(by_waves_ms) / (abs(by_wind_ms) + abs(by_waves_ms) + 1e-9)
        return Drift(
            speed_ms=speed_ms,
            toward_deg=bearing_deg(leeway_ms + self.current_ms),
            origin="measured" if estimate.measured_s >= _MEASURED_AFTER_S else "estimated",
            wind=_flow(leeway_ms - waves_ms) if self.has_wind else None,
            waves=_flow(waves_ms) if self.has_wind else None,
            current=_flow(self.current_ms) if self.has_wind else None,
            current_measured=now.at - estimate.current_seen_s < _CURRENT_KEEPS_S,
        )

    def drift_speed_ms(self, now: Glance) -> float | None:
        if not self.can_forecast(now):
            return None
        return 0.0 if self.doing.mode == "stationary" else abs(self._leeway_ms + self.current_ms)

    @cached_property
    def _leeway_ms(self) -> complex:
        leeway, side = self._lie(self.on_anchor)
        wander_ms = complex(*self.estimate.bank.mean[2 * states.WANDER : 2 * states.WANDER + 2].tolist())
        return self.estimate.leeway_ms(leeway, side or 0.0) + wander_ms

    @cached_property
    def _drift_ms(self) -> complex | None:
        lying = self.estimate.lying
        return None if lying is None else self.estimate.leeway_ms(lying, self.estimate.side) + self.current_ms

    def _lie(self, on_anchor: bool) -> tuple[Leeway, float | None]:
        """The leeway for one choice, and the side that she would take; None if it could be either."""
        estimate = self.estimate
        leeway = estimate.leeways.anchored if on_anchor else estimate.leeways.free
        # Stopped with the wind well on one side, she stays on that side.
        stays = estimate.lying is None and abs(estimate.side) > 0.9 and not on_anchor
        return leeway, estimate.side if stays or estimate.lying == leeway else None


def _flow(toward_ms: complex) -> Flow:
    return Flow(abs(toward_ms), bearing_deg(toward_ms))
