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


def test_the_tide_may_still_be_holding_her_after_a_restart():
    bridge = Bridge(period=60)
    bridge.run(3600)
    assert bridge.run(3600, velocity=0j).mode == "stationary"
    again = restarted(bridge)
    assert again.run(600, extras=[lambda _: "SDDPT,2.0,0.0"]).mode == "stationary"
    assert "shallow" in loud(again)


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


@pytest.mark.parametrize(
    ("word", "lie", "alert"), [("sea_anchor", RIDING, HOLDING), ("stationary", AT_REST, DRAGGING)]
)
def test_a_word_that_is_given_before_the_first_leg_outranks_a_memory_of_long_ago(word, lie, alert):
    again = restarted(told(word, lie), off_s=86_400, moved_m=toward(5000, 0))
    again.order(SetMode(word))
    assert (again.run(900).mode_set_by_officer, loud(again)) == (True, [])
    assert alerts(again.run(600, **BEAM_ON))[alert] == "alarm"


def test_an_anchor_that_was_shifted_and_armed_again_at_once_has_not_dragged():
    again = restarted(told("stationary", AT_REST), off_s=900, moved_m=toward(600, 110))
    again.order(SetMode("stationary"))
    again.order(SetMode("stationary", 100))
    assert (again.run(600).anchor_watch.dragged_m, loud(again)) == (0, [])


@pytest.mark.parametrize(
    ("silent", "fallen_off"),
    [(set(), {"heading": 345.0, "velocity": toward(0.4, 95)}), ({"wind"}, BEAM_ON)],
    ids=["she lies only a little wider", "with no anemometer"],
)
def test_how_she_rode_is_remembered_so_that_a_parting_in_the_gap_shows(silent, fallen_off):
    bridge = told("sea_anchor", RIDING)
    bridge.run(2400, silent=silent)
    held, parted = (restarted(restarted(bridge, off_s=0), off_s=180) for _ in range(2))
    assert HOLDING not in alerts(held.run(1800, silent=silent))
    assert alerts(parted.run(420, silent=silent, **fallen_off))[HOLDING] == "alarm"


def test_she_may_still_be_losing_her_way_after_an_early_word():
    bridge = Bridge(period=10)
    bridge.run(600, **STEAMING)
    bridge.order(SetMode("sea_anchor"))
    bridge.run(60)
    again = restarted(bridge, off_s=10)
    again.run(240)
    again.run(480, **BEAM_ON)
    assert (again.run(900, **RIDING).mode_set_by_officer, loud(again)) == (True, [])


def test_the_rode_pays_out_while_it_is_off():
    bridge = Bridge(period=10)
    bridge.run(600)
    bridge.order(SetMode("sea_anchor"))
    bridge.run(60)
    assert alerts(restarted(bridge, off_s=3600).run(420))[HOLDING] == "alarm"


def test_the_drag_that_was_counted_is_kept():
    bridge = told("stationary", AT_REST)
    bridge.run(1200)
    before_m = bridge.run(600, velocity=toward(0.1, 110)).anchor_watch.dragged_m
    bridge.velocity = 0j
    assert 30 < before_m <= 60
    assert restarted(bridge).run(60).anchor_watch.dragged_m == pytest.approx(before_m, abs=5)


@pytest.mark.parametrize(
    ("off_s", "moved_m", "is_armed"), [(60, 0j, True), (60, 50_000, False), (14 * 3600, 800, False)]
)
def test_with_the_date_lost_the_anchor_watch_stands_if_she_is_where_she_was(off_s, moved_m, is_armed):
    again = restarted(told("stationary", AT_REST), off_s=off_s - 40 * 86_400, moved_m=moved_m)
    assert (again.run(120).anchor_watch is not None, loud(again)) == (is_armed, [])


@pytest.mark.parametrize(("off_s", "is_called"), [(60, True), (86_400, False)])
def test_an_echo_sounder_that_does_not_come_back_is_missed(off_s, is_called):
    bridge = Bridge(period=10)
    bridge.run(900, extras=[lambda _: "SDDPT,25.0,-1.0"])
    again = restarted(bridge, off_s)
    assert "depth_lost" not in alerts(again.run(60))
    assert ("depth_lost" in alerts(again.run(900))) == is_called


def test_a_word_that_is_repeated_at_once_does_not_start_the_watch_afresh():
    bridge = told("sea_anchor", RIDING)
    again = restarted(bridge)
    again.order(SetMode("sea_anchor"))
    again.run(60)
    assert alerts(again.run(300, **BEAM_ON))[HOLDING] == "alarm"
    again = restarted(told("stationary", AT_REST), off_s=600, moved_m=toward(300, 110))
    again.order(SetMode("stationary", 100))
    assert alerts(again.run(300))[DRAGGING] == "alarm"


@pytest.mark.parametrize(("is_told", "priority"), [(False, "alarm"), (True, "caution")])
def test_the_doubt_about_slow_way_is_kept_and_so_is_the_answer_to_it(is_told, priority):
    bridge, shoal = Bridge(period=10), [lambda _: "SDDPT,4.0,0.0"]
    bridge.run(300, wind_ms=2.0, **STEAMING)
    bridge.steam(900, 0.8)
    if is_told:
        bridge.order(SetMode("underway"))
    again = restarted(bridge)
    assert alerts(again.run(60, wind_ms=2.0, extras=shoal))["shallow"] == priority
    assert alerts(again.run(1200))["shallow"] == priority


def test_a_sea_anchor_that_is_streamed_again_after_hours_off_has_time_to_pay_out():
    again = restarted(told("sea_anchor", RIDING), off_s=2 * 3600)
    again.order(SetMode("sea_anchor"))
    again.run(600, **BEAM_ON)
    assert (again.run(600, **RIDING).mode_set_by_officer, loud(again)) == (True, [])


@pytest.mark.parametrize("is_repeated", [False, True])
def test_a_parting_that_her_bow_shows_before_the_first_fix_is_not_ended_by_that_fix(is_repeated):
    again = restarted(told("sea_anchor", RIDING))
    if is_repeated:
        again.order(SetMode("sea_anchor"))
    assert HOLDING in alerts(again.run(600, silent={"position"}, **BEAM_ON))
    again.run(600, silent=set())
    assert [each.event for each in again.events if each.id == HOLDING] == ["raised"]
