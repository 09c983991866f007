"""A check that can find nothing new is cut short, and that changes nothing."""

import random

import pytest

from advisor.watch.alerts.lookout import Lookout
from advisor.watch.orders import Acknowledge, DropMark, RemoveGear, ReportFault, Resume, Silence
from tests.bridge import Bridge, nmea, radar, toward


def patchy_night(seed, period):
    """Instruments come and go, the water shoals, a ship passes, and the officer answers now and then."""
    chance, bridge = random.Random(seed), Bridge(period=period)
    for spell in range(16):
        depth_m = chance.choice((3, 6, 11, 80))
        extras = [lambda _, depth_m=depth_m: f"SDDPT,{depth_m},0.0", lambda _: "GPGLL,,,,,,V,N"]
        bridge.run(
            chance.randint(1, 6) * max(period, 30),
            silent={name for name in ("position", "heading", "wind") if chance.random() < 0.3},
            extras=[each for each in extras if chance.random() < 0.6],
            wind_ms=chance.choice((8, 25)),
        )
        if (shown := bridge.watch.alerts()) and chance.random() < 0.4:
            bridge.order(chance.choice((Silence(), Acknowledge(shown[0].key, shown[0].priority))))
        if spell == 8:
            bridge.order(DropMark("Pot", drifting=False, position=(bridge.lat, bridge.lon + 0.005)))
        elif spell == 10:
            bridge.order(RemoveGear("Pot"))
        elif spell == 13:
            bridge.run(4 * period, silent=set(), extras=[radar(bridge, "7", 4000, toward(5, 180))])
    bridge.hear(nmea("HEHDT,20.0,T"))
    return bridge.events, bridge.snapshots


@pytest.mark.parametrize(("seed", "period"), [(1, 7), (2, 21), (3, 60), (4, 61), (5, 180)])
def test_cutting_idle_checks_short_changes_no_alert_and_no_snapshot(seed, period, monkeypatch):
    repeats, repeat = [], Lookout.repeat
    monkeypatch.setattr(Lookout, "repeat", lambda *given: repeats.append(repeat(*given)))
    events, snapshots = patchy_night(seed, period)
    assert len(repeats) > 100
    assert {"raised", "escalated", "rectified"} <= {each.event for each in events}
    monkeypatch.setattr(Lookout, "is_settled", False)
    assert patchy_night(seed, period) == (events, snapshots)


@pytest.mark.parametrize("period", [45, 60])
def test_an_alert_from_before_a_restart_clears_at_the_same_moment(period, monkeypatch):
    def events():
        before, after = Bridge(), Bridge(period=period)
        before.order(ReportFault("zones", "unreadable"))
        before.run(10)
        after.order(Resume(before.watch.memory()))
        after.run(600)
        return after.events

    quick = events()
    assert ("rectified", "zones_failing") in {(each.event, each.id) for each in quick}
    monkeypatch.setattr(Lookout, "is_settled", False)
    assert events() == quick
