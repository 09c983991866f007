import cmath
import math

import numpy as np
import pytest

from advisor.watch.drift.forecast import LEAD_MINUTES, Path, points_of
from advisor.watch.drift.record import TrackRecord
from advisor.watch.orders import Resume, SetWaveHeight, SetWindForecast, WindAt
from tests.benchmarks.forecasts import real_scores, simulated_scores
from tests.bridge import KNOT, Bridge, bearing, between, toward

HOUR = 3600
CURRENT = toward(0.4, 200)
LEEWAY = toward(0.5, 95)


def point(snapshot, minutes, track="forecast"):
    return next(each for each in getattr(snapshot, track) if each.minutes == minutes)


def run_m(snapshot, minutes, track="forecast"):
    ahead = point(snapshot, minutes, track)
    return between(snapshot.lat, snapshot.lon, ahead.lat, ahead.lon)


def flow(part):
    return toward(part.speed_ms, part.toward_deg)


def test_a_steady_drift_is_carried_on_with_a_growing_radius():
    snapshot = Bridge(period=10).run(HOUR, velocity=LEEWAY + CURRENT)
    assert abs(run_m(snapshot, 60) - (LEEWAY + CURRENT) * HOUR) < 100
    radii = [each.r90_m for each in snapshot.forecast]
    assert radii == sorted(radii)
    assert all(each.minor_m <= each.r90_m <= each.major_m for each in snapshot.forecast)


def test_the_parts_add_up_to_the_drift():
    drift = Bridge(period=10).run(1800, velocity=LEEWAY + CURRENT).drift
    assert abs(flow(drift.wind) + flow(drift.waves) + flow(drift.current) - flow(drift)) < 1e-3
    assert not drift.current_measured


@pytest.mark.parametrize("minor", [0.0, 300.0, 700.0, 1000.0])
def test_the_radius_holds_nine_in_ten(minor):
    along, across = np.random.default_rng(1).normal(size=(2, 100_000))
    errors = (1000.0 * along + 1j * minor * across) * cmath.rect(1, 0.5)
    moments = [
        np.full(len(LEAD_MINUTES), value) for value in (0j, np.mean(abs(errors) ** 2), np.mean(errors**2))
    ]
    first = points_of([Path(*moments)], 0.0, 0.0)[0][0]
    assert np.mean(abs(errors) <= first.r90_m) == pytest.approx(0.9, abs=0.005)
    assert minor == 1000 or first.major_deg == pytest.approx(math.degrees(0.5), abs=1)


@pytest.mark.parametrize("shape_m2", [1e-9j, -1e-9, 1e-9 - 1e-9j, 5e5 - 1e-9j])
def test_rounding_noise_does_not_turn_the_ellipse(shape_m2):
    moments = [np.full(len(LEAD_MINUTES), value) for value in (0j, 1e6, complex(shape_m2))]
    assert {each.major_deg for each in points_of([Path(*moments)], 0.0, 0.0)[0]} == {0.0}


def two_axis_log(bridge):
    body = LEEWAY / toward(1, bridge.heading) / KNOT
    return f"VDVBW,{body.real:.2f},{body.imag:.2f},A,,,V"


def current_meter(_):
    return f"VDVDR,{bearing(CURRENT):.1f},T,,M,{abs(CURRENT) / KNOT:.2f},N"


def buoy_on_radar(bridge):
    relative = toward(800, 290) - LEEWAY * (bridge.now - bridge.started)
    return f"RATTM,01,{abs(relative) / 1852:.4f},{bearing(relative):.1f},T,,,T,,,N,NET1,T,"


@pytest.mark.parametrize("reference", [two_axis_log, current_meter, buoy_on_radar])
def test_a_reference_parts_current_from_leeway(reference):
    drift = Bridge(period=10).run(HOUR, velocity=LEEWAY + CURRENT, extras=[reference]).drift
    assert drift.current_measured
    assert abs(flow(drift.current) - CURRENT) < 0.07


def test_a_kick_of_the_engine_is_not_taken_for_drift():
    bridge = Bridge(period=10)
    bridge.run(HOUR, velocity=LEEWAY)
    bridge.run(80, velocity=LEEWAY + toward(1.0, bridge.heading))
    assert abs(run_m(bridge.run(120, velocity=LEEWAY), 60) - LEEWAY * HOUR) < 150


def test_slow_manoeuvring_before_the_stop_is_forgotten():
    bridge = Bridge(period=10)
    bridge.steam(600)
    for course in (20, 120, 300, 60):
        bridge.run(200, heading=course, velocity=toward(0.9, course))
    assert abs(run_m(bridge.run(1200, heading=20, velocity=LEEWAY), 60) - LEEWAY * HOUR) < 250


def test_the_current_carries_across_a_short_steam_and_the_anchor():
    bridge = Bridge(period=10)
    bridge.run(HOUR, velocity=LEEWAY + CURRENT, extras=[two_axis_log])
    bridge.extras = []
    under_way = bridge.steam(600)
    assert under_way.mode == "underway"
    assert abs(flow(under_way.drift.current) - CURRENT) < 0.1
    anchored = bridge.run(900, heading=300, velocity=toward(0.18, 110) + CURRENT)
    assert anchored.mode == "sea_anchor"
    assert abs(flow(anchored.drift.current) - CURRENT) < 0.1
    assert abs(run_m(anchored, 180, "alternative_forecast") - run_m(anchored, 180)) > 2000


def test_what_was_learned_of_the_hull_survives_a_week_switched_off():
    def leeway_if_stopped(bridge):
        bridge.order(SetWaveHeight(1.0))
        drift = bridge.steam(300, 2.0).drift
        return flow(drift) - flow(drift.current)

    fast = toward(0.8, 80)
    taught = Bridge(period=10)
    taught.order(SetWaveHeight(1.0))
    body = fast / toward(1, taught.heading) / KNOT
    taught.run(2 * HOUR, velocity=fast, extras=[lambda _: f"VDVBW,{body.real:.2f},{body.imag:.2f},A,,,V"])
    later = Bridge(period=10, start=taught.now + 7 * 24 * HOUR)
    later.order(Resume(taught.watch.memory()))
    assert abs(leeway_if_stopped(Bridge(period=10)) - fast) > 0.3
    assert abs(leeway_if_stopped(later) - fast) < 0.15


def veer(bridge, hours):
    """A forecast that the wind goes from 290° to 20° within the hour that starts then."""
    rows = ((-6, 290), (hours, 290), (hours + 1, 20), (14, 20))
    return SetWindForecast(tuple(WindAt(bridge.now + hour * HOUR, 10.0, degrees) for hour, degrees in rows))


def test_the_track_turns_with_the_wind_forecast():
    bridge = Bridge(period=10)
    plain = bridge.run(HOUR)
    turned = bridge.order(veer(bridge, 3))
    assert abs(run_m(turned, 30) - run_m(plain, 30)) < 30
    late_leg = [run_m(each, 720) - run_m(each, 600) for each in (plain, turned)]
    assert 60 < (bearing(late_leg[1]) - bearing(late_leg[0])) % 360 < 110
    assert bridge.order(SetWindForecast(())).wind_forecast_until is None


def test_a_shift_that_came_early_is_not_expected_again():
    bridge = Bridge(period=10)
    bridge.run(2 * HOUR)
    bridge.order(veer(bridge, 1.25))
    for step in range(1, 7):
        turn = 15 * step
        bridge.run(600, wind_from=290 + turn, heading=20 + turn, velocity=toward(0.5, 90 + turn))
    snapshot = bridge.run(900)
    assert abs(bearing(run_m(snapshot, 180)) - 180) < 12


@pytest.mark.parametrize("spread_m", [60.0, 150.0])
def test_the_track_record_settles_where_one_in_ten_is_missed(spread_m):
    record, random, missed = TrackRecord(), np.random.default_rng(2), []
    for hour in range(2000):
        radius_m, error_m = 250 * record.scale, complex(*random.normal(0, spread_m, 2))
        record.expect(hour * HOUR, 0j, radius_m)
        record.judge(hour * HOUR + 1800, error_m, 0j)
        missed.append(abs(error_m) > radius_m)
    assert np.mean(missed) == pytest.approx(0.1, abs=0.02)


@pytest.mark.long
def test_on_real_drifts_it_matches_dead_reckoning_and_knows_its_error(recordings):
    scores = real_scores(recordings / "drift", "")
    for score in (scores[30], scores[60]):
        assert score.miss_m["advisor"] <= 1.05 * score.miss_m["dead_reckoning"]
        assert score.miss_m["advisor"] < 0.5 * score.miss_m["plotter"]
        assert 0.8 <= score.inside_r90 <= 0.97


@pytest.mark.long
def test_on_a_simulated_night_it_beats_dead_reckoning_at_three_hours():
    score = simulated_scores("anchor", [100], with_forecast=True, period_s=30)[180]
    assert score.miss_m["advisor"] < 0.65 * score.miss_m["dead_reckoning"]


def test_her_drift_is_right_from_the_first_seconds_after_a_restart():
    first = Bridge(period=2)
    first.run(HOUR, velocity=toward(0.9, 60))
    again = Bridge(period=2, start=first.now + 10, lat=first.lat, lon=first.lon)
    again.order(Resume(first.watch.memory()))
    assert abs(flow(again.run(8, velocity=first.velocity).drift) - first.velocity) < 0.1
