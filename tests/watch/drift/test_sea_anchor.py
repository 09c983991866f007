"""Riding to the sea anchor, losing it and hauling it. The wind is from 290°."""

import math
from random import Random

import pytest
from msgspec.structs import replace

from advisor.watch.orders import SetMode, SetRodeLength
from tests.benchmarks import modes
from tests.benchmarks.alerts import rode_delay_s
from tests.bridge import KAIYO, KNOT, Bridge, alerts, between, loud, shifted, toward

HOLDING, ASKED = "sea_anchor_not_holding", "sea_anchor_unconfirmed"
LEEWAY = toward(0.7, 95)


def adrift(vessel=KAIYO, current=0j, wind_ms=14.0):
    bridge = Bridge(vessel, period=10)
    bridge.run(600, wind_ms=wind_ms, velocity=LEEWAY + current)
    return bridge


def ride(bridge, seconds, current=0j, bow_deg=10):
    return bridge.run(seconds, heading=290 + bow_deg, velocity=toward(0.2, 110) + current)


def fall_off(bridge, seconds, current=0j):
    return bridge.run(seconds, heading=20, velocity=LEEWAY + current)


@pytest.mark.parametrize("seed", range(4))
def test_a_poor_receivers_scatter_does_not_hide_a_sea_anchor_that_was_not_entered(seed):
    bridge, random, error_m = Bridge(period=60), Random(seed), 0j
    bridge.run(600, wind_ms=14.0, velocity=LEEWAY)
    for _ in range(45):
        was_m, error_m = error_m, complex(random.gauss(0, 4), random.gauss(0, 4))
        bridge.lat, bridge.lon = shifted(bridge.lat, bridge.lon, error_m - was_m)
        ride(bridge, 60)
    assert alerts(fall_off(bridge, 300)).get(HOLDING) == "alarm"


@pytest.mark.parametrize("seed", [605, 608])
def test_sheering_does_not_hide_a_sea_anchor_that_was_not_entered(seed):
    assert 0 < rode_delay_s(seed, swing_damping_ms=0.2) <= 300


def miss_in_half_an_hour(bridge, snapshot):
    """As a share of her free drift."""
    ahead = next(each for each in snapshot.forecast if each.minutes == 30)
    return abs(between(bridge.lat, bridge.lon, ahead.lat, ahead.lon) / (1800 * LEEWAY) - 1)


def turns(snapshot):
    return (
        snapshot.mode == "drifting",
        not snapshot.forecast_on_anchor,
        "not holding" in snapshot.sea_anchor.reason,
        alerts(snapshot).get(HOLDING) == "alarm",
    )


@pytest.mark.parametrize(
    ("knots", "toward_deg", "bow_deg"),
    [
        (0, 0, 10),
        (1, 200, 10),
        (2, 300, 10),
        (3, 20, 10),
        (3, 110, 10),
        (3, 290, 10),
        pytest.param(0, 0, 45, id="held 45° off"),
        pytest.param(0.2 / KNOT, 290, 10, id="held still by the tide"),
    ],
)
def test_entered_a_parted_rode_turns_everything_at_once_in_any_current(knots, toward_deg, bow_deg):
    current = toward(knots * KNOT, toward_deg)
    bridge = adrift(current=current)
    bridge.order(SetMode("sea_anchor"))
    assert ride(bridge, 2400, current, bow_deg).mode == "sea_anchor"
    assert loud(bridge) == []
    seen = [turns(fall_off(bridge, 10, current)) for _ in range(30)]
    assert set(seen) <= {(False,) * 4, (True,) * 4}
    assert all(seen[-1])
    assert all(turns(fall_off(bridge, 900, current)))


@pytest.mark.parametrize(("seed", "entered"), [(502, True), (503, True), (505, True), (502, False)])
def test_a_simulated_failure_is_called_in_time_with_a_forecast_of_her_free_drift(seed, entered):
    found = modes.parting(seed, entered, period_s=10)
    assert (found.false_alarms, found.together) == (0, True)
    assert found.delay_s <= 300
    assert found.miss < 0.35


@pytest.mark.parametrize("period", [2, 60])
def test_her_speed_shows_a_parted_rode_before_she_falls_off_and_the_alarm_stands_until_she_does(period):
    bridge = adrift()
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 1800)
    assert alerts(bridge.run(240, period=period, velocity=toward(0.65, 110))).get(HOLDING) == "alarm"
    assert {bridge.run(60).mode for _ in range(4)} == {"drifting"}
    assert bridge.run(0).alerts[0].text.endswith("has changed suddenly")
    assert all(turns(fallen := fall_off(bridge, 600)))
    assert fallen.alerts[0].text.endswith("has fallen off the wind")


@pytest.mark.parametrize(
    ("knots", "minutes", "off_downwind_deg"),
    [(2, 30, 0), (2, 2, 0), (1, 2, 60), (1, 2, 180), (1, 10, 0)],
    ids=["slowly", "too much", "across the wind", "to windward", "too little at a time"],
)
def test_a_new_current_that_is_unlike_a_free_drift_is_no_parted_rode(knots, minutes, off_downwind_deg):
    assert not modes.is_woken_by_a_rip(9, knots, minutes, off_downwind_deg)


def test_entering_a_new_length_of_rode_lets_her_fall_back_but_not_fall_off():
    bridge = adrift()
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 1800)
    bridge.order(SetRodeLength(400.0))
    assert bridge.run(360, velocity=toward(0.65, 110)).mode == "sea_anchor"
    assert alerts(fall_off(bridge, 300)).get(HOLDING) == "alarm"


def test_an_anchor_that_was_hauled_with_no_word_is_advised_again_by_the_next_night():
    bridge = adrift(wind_ms=16.0)
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 1800)
    fall_off(bridge, 600)
    bridge.order(SetMode("drifting"))
    assert bridge.run(11 * 3600, period=600).sea_anchor.action == "assist"
    assert bridge.run(2 * 3600).sea_anchor.action == "deploy"


def test_a_squall_that_hurries_her_and_her_canopy_is_no_parted_rode():
    bridge = adrift(wind_ms=10.0)
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 1800)
    assert bridge.run(900, wind_ms=25.0, velocity=toward(0.5, 110)).mode == "sea_anchor"
    assert HOLDING not in loud(bridge)


def test_the_radius_at_the_call_allows_for_a_hull_that_she_has_yet_to_show():
    assert modes.parting(4028).inside


@pytest.mark.parametrize(
    ("answer", "mode", "is_called"),
    [("sea_anchor", "sea_anchor", True), ("drifting", "drifting", False), ("underway", "underway", False)],
)
def test_a_caution_asks_whether_it_is_out_and_the_answer_ends_it(answer, mode, is_called):
    bridge = adrift()
    snapshot = ride(bridge, 600)
    assert (snapshot.mode, alerts(snapshot)[ASKED], snapshot.sounding) == ("sea_anchor", "caution", None)
    bridge.order(SetMode(answer))
    snapshot = ride(bridge, 60)
    assert (snapshot.mode, snapshot.mode_set_by_officer, ASKED in alerts(snapshot)) == (mode, True, False)
    assert (HOLDING in alerts(fall_off(bridge, 300))) == is_called


@pytest.mark.parametrize(
    ("ridden_s", "wind_ms", "is_called"), [(3600, 14.0, True), (600, 14.0, False), (3600, 5.0, False)]
)
def test_unanswered_the_alarm_needs_a_long_ride_in_a_good_wind(ridden_s, wind_ms, is_called):
    bridge = adrift(wind_ms=wind_ms)
    ride(bridge, ridden_s)
    fall_off(bridge, 300)
    assert loud(bridge) == [HOLDING] * is_called


def test_with_none_in_her_file_she_is_never_taken_to_ride_to_one():
    bridge = adrift(replace(KAIYO, sea_anchor=None))
    ride(bridge, 3600)
    fall_off(bridge, 600)
    assert "sea_anchor" not in {each.mode for each in bridge.snapshots}
    assert not {HOLDING, ASKED} & {each.id for each in bridge.events}


def test_with_none_in_her_file_the_officers_word_is_taken():
    bridge = adrift(replace(KAIYO, sea_anchor=None))
    bridge.order(SetMode("sea_anchor"))
    assert ride(bridge, 1200).mode == "sea_anchor"
    assert alerts(fall_off(bridge, 300))[HOLDING] == "alarm"


def test_hauling_is_no_alarm_teaches_nothing_wrong_and_lapses():
    bridge = adrift()
    bridge.run(3000)
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 1800)
    assert bridge.order(SetMode("hauling")).hauling
    ride(bridge, 300)
    assert bridge.run(900, velocity=toward(0.15, 290)).hauling
    snapshot = fall_off(bridge, 300)
    assert (snapshot.mode, snapshot.forecast_on_anchor) == ("drifting", False)
    assert miss_in_half_an_hour(bridge, snapshot) < 0.15
    assert not fall_off(bridge, 900).hauling
    assert loud(bridge) == []


def test_a_haul_that_never_began_lapses_and_the_rode_is_watched_again():
    bridge = adrift()
    ride(bridge, 1800)
    bridge.order(SetMode("hauling"))
    snapshot = ride(bridge, 5400)
    assert (snapshot.hauling, alerts(snapshot)[ASKED]) == (False, "caution")
    assert alerts(fall_off(bridge, 300))[HOLDING] == "alarm"


@pytest.mark.parametrize("seed", [500, 503])
def test_a_simulated_haul_wakes_nobody(seed):
    assert modes.hauling_calls(seed, period_s=10) == []


def test_an_entered_anchor_is_watched_by_the_vane_alone_on_a_ship_with_no_compass():
    bridge = Bridge(period=10)
    bridge.lie_to_anchor(60, silent={"heading"}, wind_ms=14.0)
    bridge.order(SetMode("sea_anchor"))
    assert "sea_anchor_not_holding" not in alerts(bridge.lie_to_anchor(1800))
    snapshot = fall_off(bridge, 290)
    assert alerts(snapshot)[HOLDING] == "alarm"
    assert miss_in_half_an_hour(bridge, snapshot) < 0.2


@pytest.mark.parametrize("silent", [{"wind"}, {"wind", "heading"}], ids=["compass", "positions alone"])
def test_with_no_anemometer_an_entered_anchor_is_watched_by_her_drift_in_a_turning_tide(silent):
    bridge = Bridge(period=60)
    bridge.run(120, silent=silent, velocity=LEEWAY)
    bridge.order(SetMode("sea_anchor"))
    fall_off(bridge, 420)
    for minute in range(180):
        ride(bridge, 60, current := toward(3 * KNOT * math.cos(math.tau * minute / 745), 110))
    assert loud(bridge) == []
    snapshot = fall_off(bridge, 420, current)
    assert (snapshot.mode, snapshot.sounding) == ("drifting", "alarm")
    assert "changed suddenly" in snapshot.alerts[0].text


@pytest.mark.parametrize(("riding_deg", "adrift_deg"), [(13, 52), (25, 65)])
def test_entered_it_is_called_though_she_falls_off_far_short_of_beam_on(riding_deg, adrift_deg):
    bridge = adrift()
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 3600, bow_deg=riding_deg)
    snapshot = bridge.run(300, heading=290 + adrift_deg, velocity=toward(0.45, 95))
    assert alerts(snapshot).get(HOLDING) == "alarm"


@pytest.mark.parametrize(("steaming_s", "speed_ms"), [(0, 4.0), (240, 4.0), (240, 2.5)])
def test_the_word_may_come_before_she_has_lost_her_way(steaming_s, speed_ms):
    bridge = Bridge(period=10)
    bridge.run(600, wind_ms=14.0, heading=300.0, velocity=toward(speed_ms, 300))
    bridge.order(SetMode("sea_anchor"))
    bridge.run(steaming_s)
    for _ in range(12):
        bridge.run(10, velocity=0.75 * bridge.velocity)
    fall_off(bridge, 240)
    assert ride(bridge, 1800).mode_set_by_officer
    assert loud(bridge) == []
    assert alerts(fall_off(bridge, 300)).get(HOLDING) == "alarm"


def test_she_may_stop_head_to_wind_to_stream_it_and_fall_off_while_it_pays_out():
    bridge = adrift()
    assert any(ride(bridge, 30).mode == "sea_anchor" for _ in range(20))
    bridge.order(SetMode("sea_anchor"))
    fall_off(bridge, 420)
    assert (ride(bridge, 900).mode, loud(bridge)) == ("sea_anchor", [])


def test_stopping_the_engine_after_it_has_eased_the_rode_is_no_alarm():
    bridge = adrift()
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 1800)
    bridge.run(900, velocity=toward(0.3, 300))
    assert (ride(bridge, 1800).mode, loud(bridge)) == ("sea_anchor", [])


def test_with_no_anemometer_the_officer_is_told_that_a_parted_rode_may_be_missed():
    bridge = Bridge(period=10)
    bridge.lie_to_anchor(60, silent={"wind"})
    bridge.order(SetMode("sea_anchor"))
    assert alerts(bridge.lie_to_anchor(120))["mode_doubted"] == "caution"


@pytest.mark.parametrize("seed", [629, 645, 681])
def test_she_may_lie_wide_while_she_swings_round_the_canopy_after_a_shift(seed):
    assert not modes.is_woken_by_a_shift(seed)


def test_a_canopy_that_holds_her_wide_is_watched_long_before_the_rode_could_have_run_out():
    bridge = adrift(wind_ms=10.0)
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 510, bow_deg=40)
    assert alerts(fall_off(bridge, 300)).get(HOLDING) == "alarm"


def test_a_parting_soon_after_she_has_brought_up_does_not_unlearn_the_current():
    current, bridge = toward(3 * KNOT, 200), Bridge(period=10)
    bridge.run(600, wind_ms=14.0, heading=300.0, velocity=toward(4.0, 300))
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 540, current)
    snapshot = next(s for _ in range(30) if HOLDING in alerts(s := fall_off(bridge, 10, current)))
    assert abs(toward(snapshot.drift.speed_ms, snapshot.drift.toward_deg) - current - LEEWAY) < 0.25


@pytest.mark.parametrize(("heading", "knots"), [(290, 9), (20, 8), (110, 8)])
def test_the_word_lapses_quietly_if_she_never_stops(heading, knots):
    bridge = Bridge(period=10)
    bridge.run(600, wind_ms=12.0, heading=heading, velocity=toward(knots * KNOT, heading))
    bridge.order(SetMode("sea_anchor"))
    snapshot = bridge.run(1800)
    assert (snapshot.mode, snapshot.mode_set_by_officer, loud(bridge)) == ("underway", False, [])
    assert snapshot.drift.speed_ms < 1.0


def test_steaming_slowly_up_to_windward_after_the_word_is_not_riding():
    bridge = Bridge(period=10)
    bridge.run(900, wind_ms=12.0, heading=290.0, velocity=toward(4.0, 290))
    bridge.steam(300, 1.0)
    bridge.order(SetMode("sea_anchor"))
    bridge.run(300)
    fall_off(bridge, 480)
    assert (ride(bridge, 900).mode_set_by_officer, loud(bridge)) == (True, [])


@pytest.mark.parametrize(("free_s", "is_called"), [(900, False), (2400, True)])
def test_a_wind_from_the_other_side_after_a_calm_carries_her_over_the_canopy(free_s, is_called):
    bridge = adrift()
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 1800)
    bridge.run(60, wind_ms=4.0)
    bridge.run(2400, wind_ms=1.0, velocity=0.02j)
    bridge.run(free_s, wind_ms=9.0, wind_from=110.0, heading=200.0, velocity=toward(0.45, 275))
    bridge.lie_to_anchor(900)
    assert (HOLDING in loud(bridge)) == is_called


@pytest.mark.parametrize(
    ("sentence", "is_lost"), [("WIMWV,350,R,0,M,A", True), ("WIMWV,350,R,14,M,A", False)]
)
def test_seized_cups_or_a_stuck_vane_do_not_hide_a_parting(sentence, is_lost):
    bridge = adrift()
    bridge.order(SetMode("sea_anchor"))
    ride(bridge, 2400)
    assert ("wind_lost" in alerts(bridge.run(900, silent={"wind"}, extras=[lambda _: sentence]))) == is_lost
    assert alerts(bridge.run(420, heading=5.0, velocity=toward(0.6, 100))).get(HOLDING) == "alarm"


@pytest.mark.parametrize("early_s", [0, 720])
def test_the_word_stands_in_a_current_that_could_pass_for_steaming(early_s):
    bridge, current = Bridge(period=10), toward(4.5 * KNOT, 295)
    bridge.run(600, wind_ms=14.0, heading=295.0, velocity=toward(4.0, 295) + current)
    bridge.order(SetMode("sea_anchor"))
    bridge.run(early_s)
    snapshot = ride(bridge, 2400, current)
    assert (snapshot.mode_set_by_officer, alerts(snapshot)) == (True, {"mode_doubted": "caution"})
    assert alerts(fall_off(bridge, 300, current)).get(HOLDING) == "alarm"


def test_entered_in_a_calm_it_is_watched_as_soon_as_the_wind_comes():
    bridge = adrift(wind_ms=1.0)
    bridge.run(600, heading=300.0, velocity=0.02j)
    bridge.order(SetMode("sea_anchor"))
    bridge.run(2400)
    assert alerts(bridge.run(600, wind_ms=14.0, heading=20.0, velocity=LEEWAY)).get(HOLDING) == "alarm"
