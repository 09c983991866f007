"""A ship on 100 m of cable. The wind is from 290°."""

import pytest

from advisor.watch.orders import SetMode
from devices.errors import InputError
from tests.benchmarks import modes
from tests.bridge import KNOT, Bridge, alerts, loud, shifted, toward

DRAGGING = "anchor_dragging"


def brought_up(armed, cable_m=None):
    bridge = Bridge(period=10)
    bridge.run(600, heading=290.0, velocity=0j)
    if armed:
        bridge.order(SetMode("stationary", cable_m))
    snapshot = bridge.run(2400)
    assert (snapshot.mode, snapshot.anchor_watch is not None) == ("stationary", armed)
    return bridge


def swing_right_round(bridge):
    for wind_from in range(296, 471, 6):
        step_m = toward(100, wind_from - 6) - toward(100, wind_from)
        bridge.run(60, wind_from=wind_from, heading=wind_from, velocity=step_m / 60)
    bridge.run(1200, velocity=0j)


@pytest.mark.parametrize("heading", [290.0, 20.0], ids=["head to wind", "beam-on"])
def test_armed_a_quarter_knot_drag_is_an_alarm_in_25_minutes_that_stands(heading):
    bridge = brought_up(armed=True)
    snapshot = bridge.run(1500, heading=heading, velocity=toward(0.25 * KNOT, 110))
    assert (snapshot.mode, alerts(snapshot).get(DRAGGING)) == ("drifting", "alarm")
    assert alerts(bridge.run(1800)).get(DRAGGING) == "alarm"


@pytest.mark.parametrize("seed", [506, 521])
def test_the_alarm_stands_while_she_drags_head_to_a_strong_wind(seed):
    found = modes.drag(seed, with_cable=True)
    assert found.delay_s > 0
    assert found.stands


def test_arming_it_again_ends_the_alarm_and_watches_the_new_berth():
    bridge = brought_up(armed=True)
    assert DRAGGING in alerts(bridge.run(600, velocity=toward(0.4, 110)))
    bridge.run(120, velocity=0j)
    bridge.order(SetMode("stationary"))
    snapshot = bridge.run(600)
    assert (snapshot.mode, snapshot.anchor_watch.dragged_m) == ("stationary", 0)
    assert DRAGGING not in alerts(snapshot)
    assert DRAGGING in alerts(bridge.run(600, velocity=toward(0.4, 110)))


def test_unarmed_it_is_only_a_caution():
    bridge = brought_up(armed=False)
    assert bridge.run(1800, heading=20.0, velocity=toward(0.5, 100)).mode == "drifting"
    assert {each.priority for each in bridge.events if each.id == DRAGGING} == {"caution"}
    assert loud(bridge) == []


@pytest.mark.parametrize(("cable_m", "is_called"), [(40, True), (None, False)])
def test_the_length_of_cable_shows_a_drag_that_a_long_one_would_explain(cable_m, is_called):
    bridge = brought_up(True, cable_m)
    # In a calm she goes 190 m ahead, which is 110 m more than a swing on 40 m of cable.
    snapshot = bridge.run(1500, wind_ms=1.0, velocity=toward(0.25 * KNOT, 290))
    assert (snapshot.anchor_watch.cable_m, DRAGGING in alerts(snapshot)) == (cable_m, is_called)


def test_entering_the_cable_keeps_the_drag_that_is_counted_so_far():
    bridge = brought_up(armed=True)
    dragged_m = bridge.run(600, velocity=toward(0.25 * KNOT, 110)).anchor_watch.dragged_m
    assert bridge.order(SetMode("stationary", 100)).anchor_watch.dragged_m == dragged_m > 40
    assert alerts(bridge.run(360)).get(DRAGGING) == "alarm"


@pytest.mark.parametrize("order", [SetMode("sea_anchor", 100), SetMode("stationary", 3)])
def test_a_cable_that_makes_no_sense_is_refused_and_the_watch_stays_armed(order):
    bridge = brought_up(True, 100)
    with pytest.raises(InputError, match="cable_m"):
        bridge.order(order)
    assert bridge.run(60).anchor_watch.cable_m == 100


@pytest.mark.parametrize(("armed", "cable_m"), [(True, None), (True, 85), (False, None)])
def test_swinging_right_round_her_anchor_as_the_wind_reverses_is_not_dragging(armed, cable_m):
    bridge = brought_up(armed, cable_m)
    swing_right_round(bridge)
    assert {each.mode for each in bridge.snapshots[45:]} == {"stationary"}
    assert DRAGGING not in {each.id for each in bridge.events}


def test_a_tide_that_holds_her_and_her_cable_off_the_wind_is_not_dragging():
    bridge = brought_up(True, 185)
    # The wind reverses, and she swings until the tide stops her 45° short of lying to it.
    for heading in range(293, 426, 3):
        step_m = toward(200, heading - 3) - toward(200, heading)
        bridge.run(60, wind_from=min(heading + 45, 470), heading=heading, velocity=step_m / 60)
    assert bridge.run(1800, velocity=0j).anchor_watch.dragged_m < 30
    assert loud(bridge) == []


def test_a_compass_that_drops_out_after_a_swing_is_no_drag_and_hides_none():
    bridge = brought_up(armed=True)
    swing_right_round(bridge)
    assert DRAGGING not in alerts(bridge.run(1200, silent={"heading"}))
    assert alerts(bridge.run(1500, velocity=toward(0.25 * KNOT, 290))).get(DRAGGING) == "alarm"


def test_steaming_off_without_a_word_is_no_alarm():
    bridge = brought_up(armed=True)
    snapshot = bridge.steam(600)
    assert (snapshot.mode, snapshot.anchor_watch, loud(bridge)) == ("underway", None, [])


@pytest.mark.parametrize("seed", [501, 502, 503], ids=["steady wind", "wind reverses", "wind against tide"])
def test_a_simulated_drag_is_called_in_time(seed):
    assert 0 < modes.drag(seed).delay_s <= 1500


def test_a_drag_as_the_tide_turns_is_not_put_down_to_a_very_long_cable():
    assert 0 < modes.drag(3017).delay_s <= 1500


def test_her_fall_back_shows_where_the_anchor_lies_so_a_drag_across_the_wind_is_called():
    bridge = Bridge(period=10)
    bridge.steam(600)
    bridge.run(300, heading=20.0, velocity=toward(0.33, 110))
    bridge.run(600, heading=290.0, velocity=0j)
    bridge.order(SetMode("stationary"))
    assert DRAGGING not in alerts(bridge.run(600))
    # With 100 m of cable out she is 115 m beyond it after this; with 220 m she would be only 65 m beyond.
    assert alerts(bridge.run(1500, heading=200.0, velocity=toward(0.25 * KNOT, 20))).get(DRAGGING) == "alarm"


@pytest.mark.parametrize("seed", [505, 530], ids=["wind reverses", "wind against tide"])
def test_a_simulated_anchorage_wakes_nobody(seed):
    assert modes.swinging_alarms(seed) == []


@pytest.mark.parametrize(("wild_s", "is_called"), [(10, False), (600, True)])
def test_the_fix_that_ends_a_silence_counts_only_if_the_next_bears_it_out(wild_s, is_called):
    bridge = brought_up(armed=True)
    bridge.run(360, silent={"position"})
    place = bridge.lat, bridge.lon
    bridge.lat, bridge.lon = shifted(*place, toward(300, 110))
    bridge.run(wild_s, silent=set())
    bridge.run(1800, lat=place[0], lon=place[1])
    assert (DRAGGING in loud(bridge)) == is_called


def test_the_sea_anchor_is_not_advised_while_she_drags_or_hauls():
    bridge = brought_up(armed=True)
    advice = bridge.run(900, wind_ms=15.0, velocity=toward(0.3, 110)).sea_anchor
    assert (advice.action, "dragging" in advice.reason) == ("assist", True)
    assert bridge.order(SetMode("drifting")).sea_anchor.action != "assist"
    assert bridge.order(SetMode("hauling")).sea_anchor.action == "recover"


def test_the_log_shows_that_she_has_steamed_slowly_away_from_a_forgotten_anchor_watch():
    bridge = brought_up(armed=True)
    extras = [lambda _: "VWVHW,,T,,M,2.7,N,,K"]
    snapshot = bridge.run(1200, velocity=toward(2.7 * KNOT, 290), extras=extras)
    assert (snapshot.mode, snapshot.anchor_watch, snapshot.sounding) == ("underway", None, None)


def test_wild_fixes_that_follow_a_good_one_after_a_silence_are_no_motion():
    bridge = brought_up(armed=True)
    bridge.run(60, silent={"position"})
    bridge.run(10, silent=set())
    place = bridge.lat, bridge.lon
    bridge.lat, bridge.lon = shifted(*place, toward(400, 110))
    bridge.run(40)
    assert bridge.run(600, lat=place[0], lon=place[1]).anchor_watch.dragged_m < 5
