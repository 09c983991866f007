"""Alerts for zones ahead."""

import math
from collections.abc import Iterator

from advisor.units import compass, miles, nonzero_duration
from advisor.vessel.limits import Limits
from advisor.watch.alerts.board import Board, Finding
from advisor.watch.drift.doing import Doing
from advisor.watch.snapshot import Priority, ZoneAhead
from advisor.watch.surroundings.around import Ahead
from advisor.watch.surroundings.surroundings import ZONE_HYSTERESIS

_IMMINENT_S = 900.0


def zone_findings(ahead: Ahead, doing: Doing, limits: Limits, board: Board) -> Iterator[Finding]:
    if doing.is_surely_fast:
        return
    notice_s = 60.0 * limits.zone_ahead_min
    called = {finding.key: finding for finding in _on_her_track(ahead.zones_on_track, notice_s, board)}
    yield from called.values()
    for zone in ahead.zones:
        standing = board.active_priority(f"zone_ahead:{zone.name}")
        priority = _zone_priority(zone, notice_s, standing)
        if priority is None or f"zone_ahead:{zone.name}" in called:
            continue
        text, advice = _zone_text(zone), "Start the engine and gain sea room"
        if doing.has_way_on:
            priority, advice = "caution", "Stop with more sea room"
            text = f"If stopped now: {text}" if zone.range_m else text
        elif not doing.may_be_adrift:
            priority = "caution"
        elif priority != "alarm":
            advice = "Plan to get under way in good time; look at the forecast track"
        yield Finding(
            "zone_ahead",
            priority,
            text,
            advice,
            zone.name,
            delay_s=0.0 if priority == "alarm" else 20.0,
            clear_delay_s=300.0,
        )


def _on_her_track(zones: tuple[ZoneAhead, ...], notice_s: float, board: Board) -> Iterator[Finding]:
    for zone in zones:
        priority = _zone_priority(zone, notice_s, board.active_priority(f"zone_ahead:{zone.name}"))
        if priority in ("warning", "alarm"):
            text = _zone_text(zone).replace("at this drift", "on this track")
            advice = "Alter course; or if she is adrift, start the engine"
            yield Finding("zone_ahead", priority, text, advice, zone.name, delay_s=20.0, clear_delay_s=300.0)


def _zone_priority(zone: ZoneAhead, notice_s: float, standing: Priority | None) -> Priority | None:
    reached_s = math.inf if zone.reached_in_s is None else zone.reached_in_s
    earliest_s = math.inf if zone.earliest_in_s is None else zone.earliest_in_s
    if reached_s <= _IMMINENT_S * (ZONE_HYSTERESIS if standing == "alarm" else 1.0):
        return "alarm"
    # An outside chance earns a call only when it is twice as near.
    if min(reached_s, 2.0 * earliest_s) <= notice_s * (
        ZONE_HYSTERESIS if standing in ("alarm", "warning") else 1.0
    ):
        return "warning"
    return "caution" if earliest_s <= notice_s * (ZONE_HYSTERESIS if standing else 1.0) else None


def _zone_text(zone: ZoneAhead) -> str:
    if not zone.range_m:
        return f"{'Outside' if zone.stay_inside else 'Inside'} {zone.name}"
    earliest = nonzero_duration(zone.earliest_in_s or 0.0)
    if zone.reached_in_s is None:
        where = f"{miles(zone.range_m)} off, bearing {compass(zone.bearing_deg)}"
        return f"{zone.name} {where}: could be reached in {earliest}"
    text = f"{zone.name} in {nonzero_duration(zone.reached_in_s)} at this drift"
    return f"{text}, perhaps {earliest}" if zone.reached_in_s - (zone.earliest_in_s or 0.0) > 600.0 else text
