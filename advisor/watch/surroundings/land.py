"""The coastline: how near her drift takes her to it, and whether that is a danger."""

from math import inf
from typing import TYPE_CHECKING, NamedTuple

from advisor.vessel.limits import Limits
from advisor.watch.drift.prospect import Prospect
from advisor.watch.orders import SetCoast, Zone
from advisor.watch.senses.sensed import Glance
from advisor.watch.snapshot import STOPPED, Coast, Threat
from advisor.watch.surroundings.around import LAND, ONE_SIDED

if TYPE_CHECKING:
    from advisor.watch.surroundings.chart import Chart

# A threat stands until its time has grown by this much.
_HYSTERESIS = 1.3
# Where only her uncertainty comes too near, the notice is this share of the limit's.
_OUTSIDE_CHANCE_SHARE = 2.0 / 3.0
# Inside the keep-off distance, she closes the land if her range falls to this share: at first, and later.
_CLOSING_SHARES = (0.5, 0.9)
# She is not adrift until she has gone this far from where she stopped. That is further in a roadstead, where
# she may only be swinging to her anchor, and further still in harbour.
_OFFSHORE_M, _ROADSTEAD_M, _HARBOUR_M = 250.0, 600.0, 1500.0
# After a restart, this much shows that she has not been made fast meanwhile.
_STILL_ADRIFT_M = 50.0
# A harbour has land on this share of its bearings, within this range, and no way right through.
_ENCLOSED_SHARE, _ENCLOSED_M = 0.6, 2500.0
# She may be at a berth when she is made fast this near, since the coastline lacks many piers and moles.
# The first is until she has lain still for longer than slack water could hold her.
_PIER_M, _SLACK_WATER_S = (1000.0, 3000.0), 3600.0
# Slow way that may be a current's must have gone on for this long.
_DOUBTED_S = 1800.0
# It is no manoeuvre if it would put her ashore this soon.
_STRANDS_S = 1800.0
# A lee shore is taken up again at once if she stops this soon after she was on it.
_REMEMBERED_S = 1200.0


class _Stop(NamedTuple):
    """When and where she began to lie as she does now, and how far she must go from there to be adrift."""

    at: float
    is_doubtful: bool
    run_m: complex
    room_m: float
    # Slow way that begins near the land passes for a manoeuvre this far, unless it will soon strand her.
    manoeuvre_m: float = 0.0


class _Times(NamedTuple):
    """Until her track meets the land, comes too near it, may do so, and has closed it."""

    reached_s: float | None = None
    too_near_s: float | None = None
    earliest_s: float | None = None
    closed_s: float | None = None


class Land:
    def __init__(self) -> None:
        self.source: str | None = None
        self.chart: Chart | None = None
        self._threat: Threat | None = None
        self._stop: _Stop | None = None
        self._threatened_s = -inf
        self.is_adrift = False

    def recall_drift(self, now: Glance, *, is_doubtful: bool) -> None:
        """She was adrift before a restart, so the place where she is found is not where she stopped."""
        self._stop, self.is_adrift = _Stop(-inf, is_doubtful, now.run_m, _STILL_ADRIFT_M), True

    def recall_lee_shore(self, now: float) -> None:
        """She was on one before a restart."""
        self._threatened_s = now

    def set_coast(self, order: SetCoast) -> None:
        self.source, self.chart = order.source, None
        if order.wkb:
            from advisor.watch.surroundings.chart import Chart

            self.chart = Chart([Zone(LAND, order.wkb)])

    def review(self, now: Glance, prospect: Prospect, limits: Limits) -> Coast | None:
        chart, doing, keep_off_m = self.chart, prospect.doing, limits.keep_off_m
        if not doing.may_be_adrift:
            self._stop, self._threat, self.is_adrift = None, None, False
        if chart is None or (place := prospect.position(now)) is None:
            return None
        if (nearest := next(iter(chart.ahead(*place, None, 0.0)), None)) is None:
            return None
        # By the instruments, since the word that she is under way may have been forgotten.
        is_doubtful = doing.way_is_doubtful and doing.seen == "underway"
        if doing.may_be_adrift and (self._stop is None or self._stop.is_doubtful != is_doubtful):
            room_m = _room_m(chart, place, nearest.range_m, keep_off_m)
            manoeuvre_m = 2.0 * keep_off_m if nearest.range_m < keep_off_m else 0.0
            self._stop = _Stop(now.at, is_doubtful, now.run_m, room_m, manoeuvre_m)
        stop, times, other_s = self._stop, _Times(), None
        stands = self._threat == "lee_shore" or (
            doing.mode in STOPPED and now.at - self._threatened_s < _REMEMBERED_S
        )
        if path := prospect.watched_path(now):
            closed_m = min(_CLOSING_SHARES[stands] * nearest.range_m, keep_off_m)
            margins_m = (0.0, keep_off_m, keep_off_m + ONE_SIDED * path.radii_m(), closed_m)
            times = _Times(*chart.first_within_s(*place, path, margins_m))
            if times.too_near_s is not None and doing.mode in STOPPED:
                (other_s,) = chart.first_within_s(*place, prospect.path(the_other_way=True), [keep_off_m])
        is_adrift = self.is_adrift = stands or (stop is not None and _has_drifted(stop, now, times.reached_s))
        if path:
            self._threat = self._judge(times, limits, stands) if is_adrift and keep_off_m else None
        if self._threat == "lee_shore":
            self._threatened_s = now.at
        is_settled = doing.set_by_officer or now.at - doing.since_s > _SLACK_WATER_S
        at_a_pier = doing.mode == "stationary" and nearest.range_m < _PIER_M[is_settled]
        return Coast(
            range_m=nearest.range_m,
            bearing_deg=nearest.bearing_deg,
            reached_in_s=times.reached_s,
            too_near_in_s=times.too_near_s,
            earliest_in_s=times.earliest_s,
            alternative_too_near_in_s=other_s,
            threat=self._threat,
            in_harbour=at_a_pier or (stop is not None and stop.room_m == _HARBOUR_M and not is_adrift),
        )

    def _judge(self, times: _Times, limits: Limits, stands: bool) -> Threat | None:
        _, too_near_s, earliest_s, closed_s = (inf if each is None else each for each in times)
        notice_s = 60.0 * limits.coast_ahead_min
        soonest_s = min(too_near_s, earliest_s / _OUTSIDE_CHANCE_SHARE) if earliest_s else closed_s
        if soonest_s <= notice_s * (_HYSTERESIS if stands else 1.0):
            return "lee_shore"
        return "possible" if earliest_s <= notice_s * (_HYSTERESIS if self._threat else 1.0) else None


def _room_m(chart: "Chart", place: tuple[float, float], range_m: float, keep_off_m: float) -> float:
    # This near, only a ship that is alongside lies stopped, however open the harbour is.
    if range_m < _OFFSHORE_M:
        return _HARBOUR_M
    if range_m < _ENCLOSED_M:
        shut = chart.hemmed_in(*place, _ENCLOSED_M)
        if shut.mean() >= _ENCLOSED_SHARE and shut.reshape(2, -1).any(axis=0).all():
            return _HARBOUR_M
    return _OFFSHORE_M if range_m >= keep_off_m else min(max(range_m / 2.0, _OFFSHORE_M), _ROADSTEAD_M)


def _has_drifted(stop: _Stop, now: Glance, reached_s: float | None) -> bool:
    gone_m, strands = abs(now.run_m - stop.run_m), reached_s is not None and reached_s < _STRANDS_S
    is_no_manoeuvre = now.at - stop.at >= _DOUBTED_S and (gone_m > stop.manoeuvre_m or strands)
    return gone_m > stop.room_m and (is_no_manoeuvre or not stop.is_doubtful)
