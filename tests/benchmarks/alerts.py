"""How well the watch is stood, on simulated nights that played no part in setting its limits.

python -m tests.benchmarks.alerts [PART...] [--first-seed N]
"""

import argparse
import statistics
from dataclasses import replace
from random import Random

from advisor.replay.driver import Replay
from advisor.replay.simulated import SimulatedVoyage
from advisor.sim import nights
from advisor.sim.demo import demo_vessel
from advisor.sim.scenario import Event, Instruments, Net, Outage
from advisor.sim.voyage import truths
from advisor.watch.orders import Goal, SetPlan, SetZones
from tests.bridge import between, shifted, simulated, toward, zone

HOUR = 3600
VESSEL = demo_vessel()


def paced(night, period_s, **changes):
    return replace(night, instruments=Instruments(period_s=period_s), **changes)


def calls(night, orders=()):
    """Seconds from the start, and the id, of each warning or alarm."""
    _, events = simulated(night, VESSEL, 3600, orders)
    loud = (each for each in events if each.priority != "caution" and each.event in ("raised", "escalated"))
    return [(each.time.timestamp() - night.start_s, each.id) for each in loud]


def rode_delay_s(seed, period_s=2, action="part_rode", **changes):
    """Negative for a false alarm, and None if it was never called."""
    night = nights.parted_rode(seed)
    at_s = night.events[-1].at_s - HOUR
    events = (*night.events[:-1], Event(at_s, action))
    night = paced(night, period_s, events=events, duration_s=at_s + 900, **changes)
    return next((at - at_s for at, name in calls(night) if name == "sea_anchor_not_holding"), None)


def zone_notice_s(seed):
    """A reef 3 km long is laid across where she will be after five hours."""
    night = paced((nights.anchor if seed % 2 else nights.drift)(seed), 10, duration_s=5 * HOUR)
    track = list(truths(night, VESSEL))
    end = track[-1]
    along = between(track[-180].lat, track[-180].lon, end.lat, end.lon)
    along /= abs(along)
    reef = zone("Reef", (end.lat, end.lon), *(along * each for each in (1500j, 900, -1500j)))
    warned = [at for at, name in calls(night, [SetZones((reef,))]) if name == "zone_ahead"]
    return 5 * HOUR - warned[0] if warned else 0.0


def lost_delay_s(seed):
    instrument, alert = (("gnss", "position_lost"), ("gyro", "heading_lost"), ("wind", "wind_lost"))[seed % 3]
    night = paced(
        nights.quiet(seed), 1, duration_s=1900, faults=(Outage(instrument, 1800, void=seed % 2 == 1),)
    )
    return next((at - 1800 for at, name in calls(night) if name == alert), None)


def gear_errors(seed):
    """The miss of each hour's forecast of NET1 from the ship, over how far it then moved."""
    night = paced((nights.anchor if seed % 2 else nights.drift)(seed), 10, duration_s=7 * HOUR, net=Net())
    snapshots, _ = simulated(night, VESSEL, 600)
    true = {
        each.time_s: between(each.lat, each.lon, *each.buoys["NET1"])
        for each in truths(night, VESSEL)
        if each.buoys
    }
    for snapshot in snapshots:
        now = snapshot.time.timestamp()
        if (
            snapshot.mode in ("drifting", "sea_anchor")
            and snapshot.mode_duration_s >= 1200
            and now + HOUR in true
        ):
            ahead = next(each for each in snapshot.gear[0].forecast if each.minutes == 60)
            miss_m = abs(toward(ahead.range_m, ahead.bearing_deg) - true[now + HOUR])
            yield miss_m, abs(true[now + HOUR] - true[now]), ahead.r90_m


def plan_miss(seed):
    """The miss over the stated radius. Her track is moved to start exactly at the stop."""
    random, on_anchor, on_gear = Random(seed), seed % 2, seed % 4 < 2
    asked_s = 60 * random.randrange(75, 240)
    due_s = asked_s + 60 * random.randrange(120, 300)
    night = paced(nights.drift(seed), 10, duration_s=asked_s, net=Net())
    replay = Replay(SimulatedVoyage(night, VESSEL), 3600)
    replay.run()
    here = replay.watch.snapshot()
    bank = shifted(here.lat, here.lon, toward(2000, random.uniform(0, 360)))
    replay.order(SetPlan(Goal("NET1" if on_gear else bank, night.start_s + due_s, 900.0, 45.0)))
    stop = next(each for each in replay.watch.snapshot().plan.stops if each.on_anchor == on_anchor)
    stop_s = 10 * round((stop.time.timestamp() - night.start_s) / 10)
    beam_on = here.true_wind_from_deg + (-90 if stop.wind_on == "starboard" else 90)
    events = [
        Event(asked_s, "steam", stop.course_deg),
        Event(max(stop_s - 200, asked_s + 1), "steam", beam_on, 2.0),
    ]
    events += [Event(max(stop_s - 60, asked_s + 2), "stop"), *[Event(stop_s + 120, "deploy")] * on_anchor]
    track = {
        each.time_s - night.start_s: each
        for each in truths(replace(night, duration_s=due_s + 10, events=(*night.events, *events)), VESSEL)
    }
    start, end = track[stop_s], track[due_s]
    reached = shifted(stop.lat, stop.lon, between(start.lat, start.lon, end.lat, end.lon))
    goal = shifted(*(end.buoys["NET1"] if on_gear else bank), toward(900, 45))
    return abs(between(*goal, *reached)) / stop.r90_m


def rode(seeds):
    for title, changes in (
        ("parted rode", {}),
        ("collapsed canopy", {"action": "collapse_canopy"}),
        ("parted rode, one reading a minute", {"period_s": 60}),
        ("parted rode, sheering widely", {"swing_damping_ms": 0.2}),
    ):
        print(
            f"{title}, seconds to call:", [rode_delay_s(seed, **changes) for seed in seeds[:24]], flush=True
        )


def zones(seeds):
    print("zone, minutes of notice:", sorted(round(zone_notice_s(seed) / 60) for seed in seeds[:20]))


def lost(seeds):
    print("lost instrument, seconds to call:", [lost_delay_s(seed) for seed in seeds[:6]])


def quiet(seeds):
    print(
        "calls in 210 quiet hours:",
        [call for seed in seeds[:15] for call in calls(paced(nights.quiet(seed), 5))],
    )
    fronts = [call for seed in seeds[:10] for call in calls(paced(nights.anchor(seed), 10))]
    print(
        "false sea_anchor_not_holding in 140 hours with fronts:",
        sum(name.startswith("sea_") for _, name in fronts),
    )


def gear(seeds):
    for title, chosen in (("adrift", seeds[:20:2]), ("on the anchor", seeds[1:20:2])):
        errors = [each for seed in chosen for each in gear_errors(seed)]
        shares = [miss / travel for miss, travel, _ in errors]
        print(
            f"gear at 1 h, {title}: mean miss over travel {statistics.mean(shares):.2f}; of {len(errors)}, "
            f"{statistics.mean(each <= 0.2 for each in shares):.0%} within 20% and "
            f"{statistics.mean(miss <= radius for miss, _, radius in errors):.0%} inside the radius"
        )


def plan(seeds):
    misses = [plan_miss(seed) for seed in seeds[:60]]
    print(f"plan: {sum(each <= 1 for each in misses)} of {len(misses)} inside the radius")
    for kind, title in enumerate(("gear, free", "gear, anchor", "ground, free", "ground, anchor")):
        print(f"  {title}, miss over radius:", sorted(round(each, 2) for each in misses[kind::4]))


def main():
    parts = {part.__name__: part for part in (rode, zones, lost, quiet, gear, plan)}
    parser = argparse.ArgumentParser()
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--first-seed", type=int, default=500, help="A multiple of 4")
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        parts[name](range(arguments.first_seed, arguments.first_seed + 60))


if __name__ == "__main__":
    main()
