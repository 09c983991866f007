"""A straight shore that runs north and south. She drifts east at half a metre a second."""

import re

import pytest
from pytest import approx

from advisor.watch.orders import Acknowledge, Goal, Resume, SetCoast, SetMode, SetPlan
from tests.benchmarks import coasts
from tests.bridge import Bridge, alerts, loud, shifted, toward, zone
from tests.watch.surroundings.test_ships import CLOSING, ais, heading_for_her

LEE, KEEP_OFF = "lee_shore", 3704


def off_a_shore(east_m, holes=(), **bridge):
    bridge = Bridge(period=20, **bridge)
    corners = [
        complex(north, east_m + east) for north, east in ((4e4, 0), (4e4, 3e4), (-4e4, 3e4), (-4e4, 0))
    ]
    bridge.order(SetCoast("test", zone("", (bridge.lat, bridge.lon), *corners, holes=holes).wkb))
    return bridge


def lee_shore(snapshot):
    return next((each for each in snapshot.alerts if each.id == LEE), None)


@pytest.mark.parametrize("lon", [170.0, 179.95])
def test_it_warns_hours_ahead_with_the_time_to_be_under_way_and_alarms_when_that_comes(lon):
    bridge = off_a_shore(KEEP_OFF + 5400, lon=lon)
    snapshot = bridge.run(1800)
    coast, alert = snapshot.coast, lee_shore(snapshot)
    assert (coast.range_m, coast.bearing_deg) == (approx(KEEP_OFF + 4500, abs=20), approx(90, abs=0.5))
    assert (coast.too_near_in_s, coast.reached_in_s) == approx((9000, 16_400), rel=0.1)
    said = re.fullmatch(
        r"Lee shore: be under way by (..):(..) UTC; land 4.4 nm off, bearing 090°", alert.text
    )
    # It is 15:30, and she needs five minutes to start.
    assert 3600 * (int(said[1]) - 15.5) + 60 * int(said[2]) == approx(coast.earliest_in_s - 450, abs=200)
    assert 3600 < coast.earliest_in_s < coast.too_near_in_s
    bridge.order(Acknowledge(alert.key, alert.priority))
    assert bridge.run(7200).sounding is None
    assert bridge.run(1200).sounding == "alarm"
    assert lee_shore(bridge.run(900)).text.startswith("Lee shore: get under way now")
    assert LEE not in alerts(bridge.run(1200, heading=270.0, velocity=toward(4, 270)))


def test_it_is_quiet_under_way_made_fast_and_drifting_off_the_land():
    steaming, moored, leaving = off_a_shore(6000), off_a_shore(300), off_a_shore(-32_000)
    assert steaming.run(1200, heading=90.0, velocity=4j).coast.reached_in_s < 3600
    moored.run(3600, velocity=0j)
    leaving.run(3600)
    assert [each for bridge in (steaming, moored) for each in bridge.events if each.id == LEE] == []
    assert loud(leaving) == []


def test_in_a_harbour_neither_land_nor_ships_sound():
    basin = [
        complex(north, east) for north, east in ((1500, -1500), (1500, 1500), (-1500, 1500), (-1500, -1500))
    ]
    bridge = off_a_shore(-10_000, holes=[basin])
    bridge.run(600)
    bridge.extras = [ais(bridge, *heading_for_her(10))]
    assert bridge.run(480).coast.in_harbour
    assert (alerts(bridge.run(20)), loud(bridge)) == ({CLOSING: "caution"}, [])


def test_getting_under_way_toward_the_land_raises_nothing():
    bridge = off_a_shore(15_000)
    bridge.period = 60
    bridge.run(3600, wind_ms=2.0, velocity=toward(0.25, 180))
    for speed in (0.8, 1.6, 2.3, 3.0):
        bridge.run(60, heading=90.0, velocity=speed * 1j)
    assert bridge.run(900).mode == "underway" and LEE not in loud(bridge)


def test_a_strait_is_no_harbour():
    sound = [complex(north, east) for north, east in ((3e4, -2800), (3e4, 1200), (-3e4, 1200), (-3e4, -2800))]
    snapshot = off_a_shore(-10_000, holes=[sound]).run(1500)
    assert alerts(snapshot)[LEE] == "alarm" and snapshot.coast.range_m > 400


def test_a_current_that_she_seems_to_steam_with_is_called_too():
    bridge = off_a_shore(8000)
    bridge.steam(600)
    snapshot = bridge.run(3000, heading=90.0, velocity=1j, wind_ms=8.0, wind_from=180.0)
    assert LEE in loud(bridge) and snapshot.coast.range_m > KEEP_OFF


@pytest.mark.parametrize("silent", [set(), {"wind"}], ids=["all instruments", "no anemometer"])
@pytest.mark.parametrize("east_m", [8000, 3400])
def test_a_current_that_she_seems_to_steam_with_is_called_before_she_strands(east_m, silent):
    bridge = off_a_shore(east_m)
    bridge.run(600, silent=silent, heading=0.0, velocity=4 + 0j)
    snapshot = bridge.run(3000, heading=90.0, velocity=0.9j, wind_ms=4.0, wind_from=180.0)
    assert (snapshot.mode, LEE in loud(bridge)) == ("underway", True)


def test_a_forgotten_word_that_she_is_under_way_does_not_hide_a_plain_drift_inshore():
    bridge = off_a_shore(3600)
    assert bridge.run(300).mode == "drifting"
    bridge.order(SetMode("underway"))
    assert (bridge.run(1500).mode, LEE in loud(bridge)) == ("underway", True)


def test_the_alarm_is_not_ended_by_a_restart():
    bridge = off_a_shore(3000)
    bridge.run(1800, velocity=0.5j)
    again = off_a_shore(2100, lat=bridge.lat, lon=bridge.lon, start=bridge.now)
    again.order(Resume(bridge.watch.memory()))
    assert alerts(again.run(1200, velocity=0.3j))[LEE] == "alarm"
    assert "rectified" not in [each.event for each in again.events if each.id == LEE]


def test_an_acknowledged_alarm_sounds_again_when_the_engine_has_run_only_a_few_minutes():
    bridge = off_a_shore(3000)
    bridge.run(1800, velocity=0.5j)
    assert bridge.order(Acknowledge(LEE, "alarm")).sounding is None
    bridge.run(300, heading=0.0, velocity=4 + 0j)
    snapshot = bridge.run(420, heading=20.0, velocity=0.5j)
    assert (alerts(snapshot)[LEE], snapshot.sounding) == ("alarm", "alarm")


def test_stopped_inside_the_keep_off_distance_she_is_called_once_she_closes_the_land():
    bridge = off_a_shore(3000)
    assert LEE not in alerts(bridge.run(1200))
    assert alerts(bridge.run(300))[LEE] == "alarm"


def test_swinging_widely_in_a_roadstead_is_no_drift():
    bridge = off_a_shore(1500)
    bridge.run(900)
    bridge.run(1800, velocity=0j)
    assert LEE not in {each.id for each in bridge.events}


def test_shifting_berth_along_an_open_quay_is_no_drift():
    bridge = off_a_shore(200)
    bridge.run(3600, velocity=0j)
    bridge.run(1800, heading=100.0, wind_from=190.0, velocity=0.5 + 0.09j)
    bridge.run(1800, velocity=0j)
    assert "drifting" in {each.mode for each in bridge.snapshots}
    assert LEE not in loud(bridge)


def test_with_her_position_lost_the_alert_stands():
    bridge = off_a_shore(KEEP_OFF + 4000)
    bridge.run(1200)
    assert lee_shore(bridge.run(1800, silent={"position"})).text.endswith("(last known: no position)")


@pytest.mark.parametrize(
    ("room_m", "action", "sea_room", "words"),
    [(5500, "deploy", "anchor", "The anchor buys sea room"), (2000, "assist", "engine", "Only the engine")],
)
def test_the_advice_says_whether_the_sea_anchor_would_keep_her_off(room_m, action, sea_room, words):
    advice = off_a_shore(KEEP_OFF + room_m).run(1200, wind_from=270.0, heading=0.0, velocity=0.6j).sea_anchor
    assert (advice.action, advice.sea_room) == (action, sea_room)
    assert advice.reason.startswith(words)


def test_a_sea_anchor_that_is_gone_is_not_advised_until_she_has_ridden_to_one_again():
    beam_on = {"heading": 0.0, "velocity": 0.6j}
    bridge = off_a_shore(KEEP_OFF + 7000)
    bridge.order(SetMode("sea_anchor"))
    bridge.lie_to_anchor(1200, wind_from=270.0, wind_ms=15.0)
    bridge.run(600, **beam_on)
    bridge.order(SetMode("drifting"))
    bridge.order(Resume(bridge.watch.memory()))
    advice = bridge.run(1200).sea_anchor
    assert (advice.action, advice.sea_room) == ("assist", "engine")
    assert "The sea anchor failed earlier" in advice.reason
    bridge.order(SetMode("sea_anchor"))
    bridge.lie_to_anchor(600)
    bridge.order(SetMode("drifting"))
    assert bridge.run(900, **beam_on).sea_anchor.action == "deploy"


def test_on_the_sea_anchor_she_is_told_to_recover_it_in_time():
    bridge = off_a_shore(KEEP_OFF + 1800)
    bridge.order(SetMode("sea_anchor"))
    early = bridge.lie_to_anchor(1800, wind_from=270.0)
    assert (early.sea_anchor.action, early.sea_anchor.sea_room) == ("hold", "engine")
    late = bridge.lie_to_anchor(5400)
    assert late.sea_anchor.action == "recover" and late.coast.too_near_in_s > 1500


def test_a_plan_is_unsafe_near_the_land_and_stops_short_of_land_to_windward():
    def stop(shore_m, goal_m):
        bridge = off_a_shore(shore_m)
        bridge.run(600)
        goal = Goal(shifted(bridge.lat, bridge.lon, goal_m), bridge.now + 6 * 3600)
        return bridge.order(SetPlan(goal)).plan.stops[0]

    assert "from land" in stop(9000, 7000j).danger
    assert stop(9000, 10_000j).danger == "The drift takes her ashore"
    # The shore is 6 km to windward, so a drift of the whole six hours would begin on it.
    clear = stop(-36_000, 0j)
    assert clear.danger is None and clear.zone_clearance.distance_m > KEEP_OFF


def test_with_no_coastline_the_snapshot_says_so():
    snapshot = Bridge().run(10)
    assert (snapshot.coast, snapshot.coastline) == (None, None)


@pytest.mark.long
@pytest.mark.parametrize("name", ["Hegura, an islet", "Taveuni, across 180°"])
def test_a_simulated_drift_onto_a_real_coast_has_two_hours_of_warning(name):
    (too_near_s, _), least_m = coasts.notices_s(name)
    assert too_near_s > 7200 and least_m == 0


def test_a_restart_close_to_a_shore_that_she_has_drifted_to_does_not_make_it_a_harbour():
    bridge = off_a_shore(60_000)
    bridge.run(1200)
    again = off_a_shore(240, lat=bridge.lat, lon=bridge.lon, start=bridge.now + 600)
    again.order(Resume(bridge.watch.memory()))
    assert alerts(again.run(240))[LEE] == "alarm"


@pytest.mark.parametrize(("lain_s", "is_called"), [(900, True), (4500, False)])
def test_lying_still_off_an_open_coast_is_a_berth_only_after_slack_water_would_have_passed(lain_s, is_called):
    bridge = off_a_shore(2500)
    assert bridge.run(lain_s, wind_ms=1.0, velocity=0j).mode == "stationary"
    bridge.run(600, extras=[ais(bridge, *heading_for_her(15, drift=0j))])
    assert (CLOSING in loud(bridge)) == is_called
