"""Alerts and orders in words, as lines of a deck log."""

from typing import NamedTuple, assert_never

from advisor.analysis.report.clock import Clock
from advisor.units import compass, knots, miles, position
from advisor.vessel.limits import Limits
from advisor.watch import orders
from advisor.watch.snapshot import AlertEvent, Mode

MODE_WORDS: dict[Mode, str] = {
    "underway": "under way",
    "drifting": "drifting free",
    "sea_anchor": "lying to the sea anchor",
    "stationary": "moored or at anchor",
}
_STEPS = {"acknowledged": "Acknowledged", "silenced": "Silenced", "rectified": "Over"}
LIMIT_WORDS = {
    "deploy_wind_kn": "stream the anchor at {:g} kn",
    "bow_angle_deg": "bow within {:g}° of the wind",
    "wind_high_kn": "high wind {:g} kn",
    "drift_change_kn": "change of drift {:g} kn",
    "rode_load_percent": "rode at {:g}% of its limit",
    "gear_near_m": "gear no nearer than {:,.0f} m",
    "gear_far_m": "gear no further than {:,.0f} m",
    "gear_ahead_min": "{:g} min notice of gear",
    "zone_ahead_min": "{:g} min notice of a zone",
    "keep_off_m": "keep {:,.0f} m off the coastline",
    "coast_ahead_min": "{:g} min notice of land",
    "ship_near_m": "ships no nearer than {:,.0f} m",
    "ship_ahead_min": "{:g} min notice of a ship",
    "shallow_m": "{:g} m under the keel",
    "anchor_drag_m": "anchor may drag {:,.0f} m",
}
_NAMES_SHOWN = 5


class Entry(NamedTuple):
    utc: float
    label: str
    text: str


def alert_entry(event: AlertEvent) -> Entry | None:
    utc = event.time.timestamp()
    match event.event:
        case "raised":
            return Entry(utc, event.priority.upper(), event.text)
        case "escalated":
            return Entry(utc, event.priority.upper(), f"Stepped up: {event.text}")
        case "resumed":
            return Entry(utc, event.priority.upper(), f"Standing from before the restart: {event.text}")
        case "cleared":  # it only leaves the screen, having been over and seen
            return None
    return Entry(utc, _STEPS[event.event], event.text)


def order_entry(utc: float, order: orders.Order, filed: Limits, clock: Clock) -> Entry | None:
    """None for those that the alerts, or the start of a run, already tell."""
    if isinstance(order, orders.Acknowledge | orders.Silence | orders.Resume | orders.SetCoast):
        return None
    if isinstance(order, orders.ReportFault):
        fault = "working again" if order.fault is None else order.fault
        return Entry(utc, "Watch", f"{order.part.replace('_', ' ').capitalize()}: {fault}")
    if isinstance(order, orders.SetZones):
        names = ", ".join(zone.name for zone in order.zones[:_NAMES_SHOWN])
        more = f" and {len(order.zones) - _NAMES_SHOWN:,} more" if len(order.zones) > _NAMES_SHOWN else ""
        return Entry(utc, "Watch", f"Zones watched: {names or 'none'}{more}")
    if isinstance(order, orders.SetWeather):
        names = ", ".join(file.name for file in order.files if file.grids)
        return Entry(utc, "Watch", f"GRIB files in use: {names or 'none'}")
    return Entry(utc, "Order", _words(order, filed, clock))


def _words(
    order: orders.Entry | orders.GearOrder | orders.SetPlan | orders.SoundTest, filed: Limits, clock: Clock
) -> str:
    match order:
        case orders.SetMode(mode, cable_m):
            if cable_m:
                return f"Brought up on {cable_m:.0f} m of cable"
            if mode == "hauling":
                return "Hauling the anchor begins"
            return f"Take her as {MODE_WORDS[mode]}" if mode else "Go by the instruments for how she lies"
        case orders.SetDrafts(fore_m, aft_m):
            ends = (("forward", fore_m), ("aft", aft_m))
            read = ", ".join(f"{draft_m:.2f} m {end}" for end, draft_m in ends if draft_m is not None)
            return f"Drafts read: {read}" if read else "Entered drafts withdrawn"
        case orders.SetWaveHeight(height_m, period_s):
            period = f", period {period_s:g} s" if period_s else ""
            return "Entered wave height withdrawn" if height_m is None else f"Waves {height_m:.1f} m{period}"
        case orders.SetRodeLength(length_m):
            return "Entered rode length withdrawn" if length_m is None else f"Rode out: {length_m:.0f} m"
        case orders.SetWindForecast(rows):
            if not rows:
                return "Wind forecast withdrawn"
            worst, until = max(rows, key=lambda row: row.speed_ms), max(row.epoch_s for row in rows)
            return (
                f"Wind forecast until {clock.moment(until)}: at most {knots(worst.speed_ms)} "
                f"from {compass(worst.from_deg)}, at {clock.moment(worst.epoch_s)}"
            )
        case orders.SetLimits(limits):
            changed = [key for key in LIMIT_WORDS if limits and getattr(limits, key) != getattr(filed, key)]
            words = "; ".join(LIMIT_WORDS[key].format(getattr(limits, key)) for key in changed)
            return (
                f"Limits: {words}; the rest as in the vessel file"
                if words
                else "Limits as in the vessel file"
            )
        case orders.WatchGear(name, mmsi):
            return f"Watch {name} " + ("by radar" if mmsi is None else f"by AIS, MMSI {mmsi:09d}")
        case orders.DropMark():
            where = position(*order.position) if order.position else "the ship"
            off = f"{miles(order.range_m)} {compass(order.bearing_deg)} from" if order.range_m else "at"
            return f"{'Drifting' if order.drifting else 'Fixed'} mark {order.name} dropped {off} {where}"
        case orders.JoinNet(first, second):
            return f"A net lies from {first} to {second}"
        case orders.RemoveGear(name):
            return f"Stop watching {name}"
        case orders.SetPlan(goal):
            return "Plan withdrawn" if goal is None else _plan(goal, clock)
        case orders.SoundTest():
            return "Sounder tested"
    assert_never(order)


def _plan(goal: orders.Goal, clock: Clock) -> str:
    target = goal.target if isinstance(goal.target, str) else position(*goal.target)
    side = f"{goal.side} of" if isinstance(goal.side, str) else f"{compass(goal.side)} from"
    where = f"{miles(goal.distance_m)} {side}" if goal.distance_m else "at"
    return f"Plan to be {where} {target} on {clock.moment(goal.epoch_s)}"
