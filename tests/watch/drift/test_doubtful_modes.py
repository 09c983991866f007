"""A current can make any mode look like another. The alarms must not rest on the guess."""

import pytest
from msgspec.structs import replace

from advisor.vessel.schema import SeaAnchor
from advisor.watch.orders import SetMode, SetWaveHeight, SetWindForecast, SetZones, WindAt
from devices.errors import InputError
from tests.bridge import KAIYO, Bridge, alerts, between, loud, radar, toward, zone

HOLDING = "sea_anchor_not_holding"


def in_a_blow(vessel=KAIYO):
    """The wind is from 290°."""
    bridge = Bridge(vessel, period=10)
    bridge.wind_ms = 14.0
    return bridge


def lie(bridge, seconds, bow_deg, leeway_ms, stem_ms=0.0):
    """`stem_ms` is a current to windward."""
    return bridge.run(seconds, heading=290 + bow_deg, velocity=toward(leeway_ms - stem_ms, 110))


@pytest.mark.parametrize("stem_ms", [0.2, 0.45, 0.8])
def test_she_is_seen_to_ride_for_an_hour_in_any_tide_and_a_parted_rode_is_called(stem_ms):
    bridge = in_a_blow()
    lie(bridge, 1500, 90, 0.55, stem_ms)
    assert lie(bridge, 3600, 10, 0.2, stem_ms).mode == "sea_anchor"
    assert alerts(lie(bridge, 290, 90, 0.3, stem_ms))[HOLDING] == "alarm"


@pytest.mark.parametrize(
    ("stem_ms", "guess", "alert", "priority"),
    [(0.2, "stationary", "anchor_dragging", "caution"), (0.45, "sea_anchor", HOLDING, "alarm")],
)
def test_switched_on_while_she_rides_it_calls_as_surely_as_it_guessed(stem_ms, guess, alert, priority):
    bridge = in_a_blow()
    assert lie(bridge, 2400, 10, 0.2, stem_ms).mode == guess
    assert alerts(lie(bridge, 600, 90, 0.9, stem_ms))[alert] == priority


def test_a_wind_that_goes_round_a_moored_ship_is_no_alarm():
    bridge = in_a_blow()
    lie(bridge, 1800, 10, 0.0)
    assert alerts(bridge.run(1800, wind_from=200)) == {}


def test_a_wind_that_comes_round_to_her_bow_is_no_anchor():
    bridge = in_a_blow()
    lie(bridge, 1800, 90, 0.55)
    for heading in range(20, 110, 6):
        bridge.run(60, wind_from=10, heading=heading, velocity=toward(0.5, 190))
    assert {each.mode for each in bridge.snapshots[5:]} == {"drifting"}


def test_with_a_tiny_canopy_a_free_drift_is_not_taken_for_riding():
    bridge = in_a_blow(replace(KAIYO, sea_anchor=SeaAnchor(diameter_m=4.0)))
    assert lie(bridge, 900, 70, 0.55).mode == "drifting"


def test_carried_the_way_that_she_heads_she_is_still_warned_of_a_reef_and_of_shoal_water():
    bridge = Bridge(period=10)
    bridge.run(300, wind_ms=2.0, heading=90.0, velocity=toward(4.0, 90))
    bridge.order(SetZones((zone("Reef", (bridge.lat, bridge.lon), 3000 + 4000j, -3000 + 4000j, line=True),)))
    bridge.extras = [lambda _: "SDDPT,4.0,0.0"]
    assert set(alerts(bridge.steam(120)).values()) <= {"caution"}
    snapshot = bridge.steam(900, 0.8)
    assert snapshot.mode == "underway"
    assert {each.id for each in snapshot.alerts if each.priority != "caution"} == {"zone_ahead", "shallow"}
    assert any("if a current is carrying her" in each for each in snapshot.assumptions)


def test_carried_the_way_that_she_heads_she_is_still_warned_of_her_gear():
    bridge = Bridge(period=10)
    bridge.run(300, wind_ms=2.0, heading=90.0, velocity=toward(4.0, 90))
    snapshot = bridge.run(900, velocity=toward(0.8, 90), extras=[radar(bridge, "NET1", 850j)])
    assert (snapshot.mode, snapshot.mode_chances.drifting < 0.5) == ("underway", True)
    assert alerts(snapshot)["gear_too_close"] != "caution"


@pytest.mark.parametrize(
    ("has_drifted", "rest_s", "word", "is_called"),
    [
        (True, 3600, None, True),
        (True, 3600, "stationary", False),
        (True, 4 * 3600, None, False),
        (False, 3600, None, False),
    ],
    ids=["held by the tide", "said to be at anchor", "longer than a tide", "on arriving"],
)
def test_at_rest_she_is_warned_of_shoal_water_while_the_tide_may_be_holding_her(
    has_drifted, rest_s, word, is_called
):
    bridge = Bridge(period=60)
    bridge.run(3600) if has_drifted else bridge.steam(3600)
    bridge.run(rest_s, velocity=0j)
    if word:
        bridge.order(SetMode(word))
    snapshot = bridge.run(600, velocity=0.03j, extras=[lambda _: "SDDPT,2.0,0.0"])
    assert (snapshot.mode, "shallow" in loud(bridge)) == ("stationary", is_called)
    assert any("the tide may be holding her" in each for each in snapshot.assumptions) == is_called


def test_a_slow_steady_creep_is_taken_for_a_berth_only_until_she_leaves_it():
    bridge = Bridge(period=10)
    bridge.run(3 * 3600, wind_ms=2.0, velocity=toward(0.04, 110))
    # By then she has gone 300 m, which is more than a ship of her size swings.
    assert {each.mode for each in bridge.snapshots[125:]} == {"drifting"}


@pytest.mark.parametrize(
    ("depth_m", "found"), [(20, {"depth_lost": "warning"}), (60, {"depth_lost": "caution"}), (300, {})]
)
def test_a_sounder_that_fails_in_soundings_is_an_alert(depth_m, found):
    bridge = Bridge(period=5)
    bridge.run(600, extras=[lambda _: f"SDDPT,{depth_m},0.0"])
    assert alerts(bridge.run(60, extras=[])) == found


def test_a_lost_sounding_from_the_surface_is_told_as_depth_under_the_keel():
    bridge = Bridge(period=5)
    under_keel_m = bridge.run(600, extras=[lambda _: "SDDBS,,f,31.0,M,,F"]).depth_m
    (alert,) = bridge.run(60, extras=[]).alerts
    assert under_keel_m < 30
    assert (alert.priority, alert.text) == ("warning", f"Depth lost; it was {under_keel_m:.0f} m")


def test_a_lost_sounder_is_still_an_alert_when_the_wind_gets_up():
    bridge = Bridge(period=10)
    bridge.run(600, wind_ms=1.0, velocity=toward(0.3, 20), extras=[lambda _: "SDDPT,60,0.0"])
    snapshot = bridge.run(120, extras=[])
    assert alerts(snapshot) == {"depth_lost": "caution"}
    snapshot = bridge.run(600, wind_ms=10.0, velocity=toward(0.5, 90))
    assert (snapshot.mode, alerts(snapshot)["depth_lost"]) == ("drifting", "caution")


def test_in_is_doubted_while_she_rides_and_lapses_when_she_brings_up_again():
    bridge = in_a_blow()
    lie(bridge, 1200, 10, 0.2)
    bridge.order(SetMode("drifting"))
    assert alerts(lie(bridge, 1300, 10, 0.2)) == {"mode_doubted": "caution"}
    assert "mode_doubted" not in alerts(lie(bridge, 1200, 90, 0.55))
    assert not lie(bridge, 1800, 10, 0.2).mode_set_by_officer
    assert HOLDING in alerts(lie(bridge, 290, 90, 0.55))


def test_out_lapses_once_the_rode_has_parted():
    bridge = in_a_blow()
    bridge.order(SetMode("sea_anchor"))
    lie(bridge, 1200, 10, 0.2)
    snapshot = lie(bridge, 600, 90, 0.55)
    assert (snapshot.mode, alerts(snapshot)[HOLDING]) == ("drifting", "alarm")


def test_a_mistyped_sea_is_refused_or_leaves_little_trace_once_withdrawn():
    def after(height_m):
        bridge = Bridge(period=10)
        bridge.run(20)
        with pytest.raises(InputError, match="not credible"):
            bridge.order(SetWaveHeight(25.0))
        bridge.order(SetWaveHeight(height_m))
        bridge.run(900)
        bridge.order(SetWaveHeight(None))
        return bridge.run(1200).forecast[-1]

    right, wrong = after(None), after(10.0)
    assert abs(between(right.lat, right.lon, wrong.lat, wrong.lon)) < 1000


def test_a_wind_forecast_for_another_day_is_said_to_be_unused():
    bridge = Bridge(period=10)
    bridge.order(SetWindForecast((WindAt(bridge.now - 3 * 86_400, 20.0, 0.0),)))
    assert bridge.run(60).assumptions[0].startswith("The wind forecast is for 2025-07-11 15:00Z")


@pytest.mark.parametrize(
    ("said_when", "is_called"), [("steaming", True), ("about to slow", False), ("going slowly", False)]
)
def test_the_word_that_she_is_under_way_quiets_only_the_doubt_that_it_answers(said_when, is_called):
    bridge = Bridge(period=10)
    bridge.run(600, wind_ms=2.0, heading=90.0, velocity=toward(4.0, 90))
    if said_when == "going slowly":
        bridge.steam(900, 0.8)
    bridge.order(SetMode("underway"))
    bridge.run(60 if said_when == "about to slow" else 420)
    snapshot = bridge.run(1200, velocity=toward(0.8, 90), extras=[lambda _: "SDDPT,4.0,0.0"])
    assert (snapshot.mode, alerts(snapshot)["shallow"] != "caution") == ("underway", is_called)


def test_the_word_that_she_drifts_may_come_as_the_engine_stops_in_a_fair_current():
    bridge, drift = Bridge(period=10), toward(1.3, 20) + toward(0.4, 100)
    bridge.steam(600, 5.5)
    bridge.order(SetMode("drifting"))
    for _ in range(30):
        bridge.run(10, velocity=drift + 0.88 * (bridge.velocity - drift))
    ahead = next(each for each in bridge.run(900, velocity=drift).forecast if each.minutes == 30)
    assert abs(between(bridge.lat, bridge.lon, ahead.lat, ahead.lon) - 1800 * drift) < 300


@pytest.mark.parametrize("heading", [20.0, 90.0], ids=["plainly adrift", "she seems to steam"])
def test_with_no_anemometer_a_buoy_that_she_drifts_down_on_is_called_in_good_time(heading):
    bridge, current = Bridge(period=10), toward(0.4, 90)
    bridge.run(600, silent={"wind"}, heading=90.0, velocity=toward(4.0, 90))
    bridge.extras = [radar(bridge, "NET1", 1400j, current)]
    # She closes it at 0.4 m/s, and so is too close after 3,000 s.
    assert "gear_too_close" not in alerts(bridge.run(1200, heading=heading, velocity=2 * current))
    assert alerts(bridge.run(900))["gear_too_close"] != "caution"


@pytest.mark.parametrize(("steams_on_s", "is_called"), [(0, True), (900, False)])
def test_a_sounder_that_dies_as_she_stops_is_missed_but_not_one_that_was_long_silent(steams_on_s, is_called):
    bridge = Bridge(period=10)
    bridge.run(600, velocity=toward(4.0, 20), extras=[lambda _: "SDDPT,20,0.0"])
    bridge.run(steams_on_s, extras=[])
    assert ("depth_lost" in alerts(bridge.run(600, velocity=toward(0.5, 90)))) == is_called


def test_the_speed_that_she_has_lost_does_not_count_toward_a_reef():
    bridge = Bridge(period=10)
    bridge.run(900, wind_ms=2.0, heading=90.0, velocity=toward(4.0, 90))
    # Three hours off at her new speed, and one at the mean of the last ten minutes.
    bridge.order(SetZones((zone("Reef", (bridge.lat, bridge.lon), 3000 + 7600j, -3000 + 7600j, line=True),)))
    snapshot = bridge.steam(900, 0.7)
    assert any("if a current is carrying her" in each for each in snapshot.assumptions)
    assert loud(bridge) == []
