"""What she is doing, and what the officer has said of it, outlast a restart."""

from pathlib import Path

import pytest

from advisor.watch.orders import Resume, SetMode
from tests.bridge import START, Bridge, alerts, loud, shifted, toward

HOLDING, DRAGGING = "sea_anchor_not_holding", "anchor_dragging"
BEAM_ON = {"heading": 20.0, "velocity": toward(0.6, 90)}
RIDING = {"heading": 300.0, "velocity": toward(0.18, 110)}
AT_REST = {"heading": 290.0, "velocity": 0j}
STEAMING = {"heading": 20.0, "velocity": toward(4.0, 20)}


def told(word, lie):
    bridge = Bridge(period=10)
    bridge.run(600, **lie)
    bridge.order(SetMode(word))
    bridge.run(600)
    return bridge


def restarted(bridge, off_s=60, moved_m=0j):
    lat, lon = shifted(bridge.lat, bridge.lon, bridge.velocity * off_s + moved_m)
    again = Bridge(lat=lat, lon=lon, period=10, start=bridge.now + off_s)
    again.heading, again.velocity = bridge.heading, bridge.velocity
    again.order(Resume(bridge.watch.memory()))
    return again


@pytest.mark.parametrize(
    ("word", "lie"),
    [("underway", STEAMING), ("drifting", BEAM_ON), ("sea_anchor", RIDING), ("stationary", AT_REST)],
)
def test_the_officers_word_stands_unless_it_was_off_for_hours(word, lie):
    bridge = told(word, lie)
    again = restarted(bridge)
    snapshot = again.run(600)
    assert (snapshot.mode, snapshot.mode_set_by_officer, loud(again)) == (word, True, [])
    assert not restarted(bridge, off_s=6 * 3600).run(120).mode_set_by_officer


def test_a_haul_goes_on():
    again = restarted(told("hauling", RIDING))
    assert again.run(120).hauling
    assert (again.run(600, **BEAM_ON).mode, loud(again)) == ("drifting", [])


def test_a_rode_that_parted_while_it_was_off_is_called():
    assert alerts(restarted(told("sea_anchor", RIDING)).run(300, **BEAM_ON))[HOLDING] == "alarm"


@pytest.mark.parametrize(
    ("word", "lie", "alert"), [("sea_anchor", RIDING, HOLDING), ("stationary", AT_REST, DRAGGING)]
)
def test_a_failed_anchor_goes_on_sounding(word, lie, alert):
    bridge = told(word, lie)
    assert alert in alerts(bridge.run(600, **BEAM_ON))
    again = restarted(bridge)
    again.run(1200)
    assert {(each.mode, alerts(each).get(alert)) for each in again.snapshots} == {("drifting", "alarm")}


def test_the_anchor_watch_stays_armed():
    again = restarted(restarted(told("stationary", AT_REST)))
    assert again.run(600).anchor_watch.dragged_m < 5
    assert alerts(again.run(1500, velocity=toward(0.13, 110)))[DRAGGING] == "alarm"


def test_the_length_of_cable_is_kept():
    bridge = told("stationary", AT_REST)
    bridge.order(SetMode("stationary", 75))
    assert restarted(restarted(bridge)).run(600).anchor_watch.cable_m == 75


def test_a_drag_while_it_was_off_is_called_though_she_now_lies_still():
    again = restarted(told("stationary", AT_REST), off_s=600, moved_m=toward(300, 110))
    again.run(300)
    assert loud(again) == [DRAGGING]


def test_a_parted_rode_that_the_first_release_saved_goes_on_sounding():
    """That release wrote the file, five minutes after she fell off at the end of a ride of 25."""
    lat, lon = shifted(41.5, 170.0, toward(270, 110) + toward(200, 90))
    bridge = Bridge(lat=lat, lon=lon, period=10, start=START + 1830)
    memory = Path(__file__).with_name("first_release_memory.json").read_text()
    assert bridge.order(Resume(memory)).sounding == "alarm"
    snapshot = bridge.run(1200, wind_ms=12.0, **BEAM_ON)
    assert (snapshot.mode, alerts(snapshot)[HOLDING], snapshot.sounding) == ("drifting", "alarm", "alarm")
    assert HOLDING not in alerts(bridge.run(600, **RIDING))
