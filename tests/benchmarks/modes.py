"""Whether the watch knows what she is doing, on short simulated nights. Only snapshots and alerts are judged.

python -m tests.benchmarks.modes [PART...] [--first-seed N] [--count N]
"""

import argparse
from dataclasses import replace
from itertools import product
from random import Random
from statistics import fmean, median
from typing import NamedTuple

from advisor.replay.driver import Replay
from advisor.replay.simulated import SimulatedVoyage
from advisor.sim.demo import demo_vessel
from advisor.sim.scenario import Current, Event, Instruments, Outage, Scenario, Wind
from advisor.sim.ship import true_ship
from advisor.sim.voyage import truths
from advisor.vessel.schema import SeaAnchor, Vessel
from advisor.watch.orders import SetMode
from tests.bridge import KNOT, Bridge, between, loud, toward

MINUTE, HOUR = 60, 3600
STOP_S = 6 * MINUTE
LET_GO_S = STOP_S + 4 * MINUTE
_LACKS = (), ("wind",), ("wind", "gyro")
_CABLES = (True, "with the cable entered"), (False, "with no cable entered")


def _vessel(length_m, beam_m, fore_m, aft_m, canopy_m):
    return Vessel(
        name=f"{length_m:.0f} m",
        length_m=length_m,
        beam_m=beam_m,
        draft_fore_m=fore_m,
        draft_aft_m=aft_m,
        sea_anchor=SeaAnchor(diameter_m=canopy_m),
    )


VESSELS = (demo_vessel(), _vessel(18.0, 4.4, 1.0, 2.0, 9.0), _vessel(52.0, 9.2, 2.8, 4.4, 22.0))


def night_of(seed, wind_ms, most_current_kn, period_s=None):
    """She steams and stops. Seeds in a row go through the vessels, periods, currents and their sides."""
    random = Random(f"{seed}/modes")
    from_deg = random.uniform(0, 360)
    # Steps of the golden angle spread any run of seeds round the compass.
    current = Current(most_current_kn * KNOT * (seed % 4) / 3, from_deg + 137.5 * seed, eddy_ms=0.03)
    night = Scenario(
        seed=seed,
        wind=(Wind(0, random.uniform(*wind_ms), from_deg),),
        current=current,
        events=(Event(0, "steam", random.uniform(0, 360)), Event(STOP_S, "stop")),
        instruments=Instruments(period_s=period_s or (2, 10, 60)[seed % 3]),
    )
    return night, VESSELS[seed // 3 % 3], random


def then(night, *events, until_s):
    return replace(night, events=(*night.events, *events), duration_s=until_s)


def first_s(night, vessel, mode):
    """When she is first truly in that mode."""
    return next(each.time_s - night.start_s for each in truths(night, vessel) if each.mode == mode)


class Stood:
    """A night's watch. Each of the `entries` is seconds from the start, and the arguments of a `SetMode`."""

    def __init__(self, night, vessel, entries=(), every_s=HOUR):
        self.snapshots, self.events, self._night, self._entries = [], [], night, list(entries)
        self.replay = Replay(
            SimulatedVoyage(night, vessel), every_s, self.snapshots.append, self.events.append
        )

    def moments(self):
        """Pauses after each period's readings, and gives their seconds from the start."""
        for next_at in self.replay.moments():
            at_s = next_at - self._night.start_s - self._night.instruments.period_s
            while self._entries and self._entries[0][0] <= at_s:
                self.replay.order(SetMode(*self._entries.pop(0)[1:]))
            yield at_s

    def run(self):
        for _ in self.moments():
            pass
        return self

    def seconds(self, record):
        return record.time.timestamp() - self._night.start_s

    def calls(self, priorities=("warning", "alarm")):
        """Seconds from the start, and the id, of each alert that sounded."""
        raised = (each for each in self.events if each.event in ("raised", "escalated"))
        return [(self.seconds(each), each.id) for each in raised if each.priority in priorities]


class Parting(NamedTuple):
    delay_s: float | None  # None: no alarm in a quarter of an hour
    false_alarms: int
    together: bool | None = None  # mode, forecast and advice turned in the alarm's snapshot
    miss: float | None = None  # of that snapshot's half-hour forecast, over her leeway in that time
    inside: bool | None = None  # its radius held her


def parting_night(seed, entered, period_s=None):
    """Its last event is the failure: a parted rode, or for four seeds in eight a collapsed canopy."""
    night, vessel, random = night_of(seed, (8, 22), 3 if entered else 1, period_s)
    night = then(night, Event(LET_GO_S, "deploy"), until_s=2 * HOUR)
    ridden_s = random.randrange(10 * MINUTE, 30 * MINUTE) if entered else HOUR + random.randrange(MINUTE)
    failure = Event(
        first_s(night, vessel, "sea_anchor") + ridden_s, ("part_rode", "collapse_canopy")[seed // 4 % 2]
    )
    return then(night, failure, until_s=failure.at_s + 15 * MINUTE), vessel


def parting(seed, entered=True, period_s=None):
    night, vessel = parting_night(seed, entered, period_s)
    failed_s, alert = night.events[-1].at_s, "sea_anchor_not_holding"
    stood = Stood(night, vessel, [(LET_GO_S, "sea_anchor")] * entered)
    before = now = called_s = None
    for at_s in stood.moments():
        if at_s >= failed_s - night.instruments.period_s:
            before, now = now, stood.replay.watch.snapshot()
            alarms = (at for at, name in stood.calls(("alarm",)) if name == alert and at > failed_s)
            if called_s := next(alarms, None):
                break
    false_alarms = sum(name == alert and at <= failed_s for at, name in stood.calls())
    if called_s is None:
        return Parting(None, false_alarms)
    held = before.mode == "sea_anchor" and before.forecast_on_anchor
    turned = now.mode == "drifting" and not now.forecast_on_anchor and now.sea_anchor.action != "hold"
    return Parting(called_s - failed_s, false_alarms, held and turned, *forecast_miss(night, vessel, now))


def forecast_miss(night, vessel, snapshot):
    made = snapshot.time.timestamp()
    night = replace(night, duration_s=made - night.start_s + 30 * MINUTE, instruments=Instruments(period_s=2))
    track = [each for each in truths(night, vessel) if each.time_s > made]
    ahead = next(each for each in snapshot.forecast if each.minutes == 30)
    leeway_m = abs(sum(2 * each.leeway_ms for each in track))
    miss_m = abs(between(track[-1].lat, track[-1].lon, ahead.lat, ahead.lon))
    return miss_m / leeway_m, miss_m <= ahead.r90_m


def without(night, *instruments):
    return replace(night, faults=tuple(Outage(each, 0.0, night.duration_s + 1.0) for each in instruments))


def blind_delay_s(seed, *lacking):
    """Of an entered anchor that fails after an hour and more, on a ship with no anemometer."""
    night, vessel = parting_night(seed, entered=True)
    failure = replace(night.events[-1], at_s=night.events[-1].at_s + HOUR)
    night = then(replace(night, events=night.events[:-1]), failure, until_s=failure.at_s + 15 * MINUTE)
    called_s = alarm_s(without(night, *lacking), vessel)
    return called_s and called_s - failure.at_s


def shift_night(seed):
    """On the sea anchor, the wind turns 30-110° in 4-20 minutes. Odd seeds sheer widely."""
    night, vessel, random = night_of(seed, (7, 20), 2)
    wind, turn_deg = night.wind[0], random.choice((-1, 1)) * random.uniform(30, 110)
    after_ms = max(wind.speed_ms + random.uniform(-6, 7), 5.0)
    shifted = Wind(random.uniform(94, 110) * MINUTE, after_ms, wind.from_deg + turn_deg)
    night = replace(night, wind=(wind, replace(wind, at_s=90 * MINUTE), shifted))
    night = replace(night, swing_damping_ms=0.2) if seed % 2 else night
    return then(night, Event(LET_GO_S, "deploy"), until_s=150 * MINUTE), vessel


def alarm_s(night, vessel):
    """When an entered sea anchor is first said not to hold."""
    calls = Stood(night, vessel, [(LET_GO_S, "sea_anchor")]).run().calls()
    return next((at for at, name in calls if name == "sea_anchor_not_holding"), None)


def is_woken_by_a_shift(seed, *lacking):
    night, vessel = shift_night(seed)
    return alarm_s(without(night, *lacking), vessel) is not None


def delay_in_a_shift_s(seed):
    """The rode parts during the shift, or in the ten minutes after it."""
    night, vessel = shift_night(seed)
    at_s = round(Random(seed).uniform(night.wind[1].at_s, night.wind[2].at_s + 10 * MINUTE))
    called_s = alarm_s(then(night, Event(at_s, "part_rode"), until_s=at_s + 30 * MINUTE), vessel)
    return called_s and called_s - at_s


def is_woken_by_a_rip(wind_ms, knots, minutes, off_downwind_deg):
    """She rides steadily with the wind from 290°, and the current changes by this much in this time."""
    bridge, riding_ms = Bridge(period=10), toward(0.014 * wind_ms, 110)
    bridge.run(600, wind_ms=wind_ms, velocity=toward(0.05 * wind_ms, 95))
    bridge.order(SetMode("sea_anchor"))
    bridge.run(2400, heading=300, velocity=riding_ms)
    for step in range(1, 6 * minutes + 1):
        bridge.run(
            10, velocity=riding_ms + toward(knots * KNOT * step / (6 * minutes), 110 + off_downwind_deg)
        )
    bridge.run(900)
    return "sea_anchor_not_holding" in loud(bridge)


def work_night(seed, kind, after_drift, period_s=None):
    """It ends with 40 minutes of work. She hauls within 90° of the wind, or to windward within 45°."""
    night, vessel, random = night_of(seed, (4, 13), 1, period_s)
    at_s, course_deg = (40 * MINUTE if after_drift else STOP_S), random.uniform(0, 360)
    # Before the wind she would blow along faster than gear can be hauled.
    windward_deg = night.wind[0].from_deg + (course_deg - 180) / 2
    work = {
        "hauling": Event(at_s, "work", windward_deg, hauling_ms := random.uniform(1, 2) * KNOT),
        "hauling to windward": Event(at_s, "work", (windward_deg + night.wind[0].from_deg) / 2, hauling_ms),
        "towing": Event(at_s, "tow", course_deg, random.uniform(2.5, 4) * KNOT, wander=0.3),
        "gathering way": Event(at_s, "work", course_deg, 3.7 * KNOT, random.uniform(10, 25) * MINUTE, 0.3),
        "holding station": Event(at_s, "hold_station"),
    }[kind]
    if kind == "gathering way" and not after_drift:
        work = replace(work, at_s=LET_GO_S)
    return then(night, work, until_s=work.at_s + 40 * MINUTE), vessel


def underway_share(seed, kind, after_drift, period_s=None, engine=False):
    """Of the minutes from five after she first has a knot of headway, or begins to hold station."""
    night, vessel = work_night(seed, kind, after_drift, period_s)
    night, work = replace(night, instruments=replace(night.instruments, engine=engine)), night.events[-1]
    judged_s = work.at_s + work.ramp_s * KNOT / work.speed_ms + 5 * MINUTE
    stood = Stood(night, vessel, every_s=MINUTE).run()
    return fmean(each.mode == "underway" for each in stood.snapshots if stood.seconds(each) >= judged_s)


def anchorage(seed, with_cable):
    """Three hours on 4 to 7 depths of cable. By seed: a steady wind, a reversal, or wind against tide."""
    night, vessel, random = night_of(seed, (7, 18), 0, (10, 60)[seed % 2])
    wind, weather = night.wind[0], seed % 3
    if weather == 1:
        lull = Wind(80 * MINUTE, 2.0, wind.from_deg + random.choice((-90, 90)))
        winds = (replace(wind, at_s=HOUR), lull, Wind(100 * MINUTE, wind.speed_ms, wind.from_deg + 180))
        night = replace(night, wind=winds)
    tide_kn, axis_deg = (random.uniform(1, 2.5), wind.from_deg) if weather == 2 else (0.5, 137.5 * seed)
    night = replace(
        night,
        current=Current(tide_ms=tide_kn * KNOT, tide_axis_deg=axis_deg, tide_roundness=0.1),
        depth_m=random.uniform(10, 30),
        wave_height_m=0.5,
        swing_damping_ms=random.uniform(0.02, 0.3),
    )
    night = then(night, Event(LET_GO_S, "let_go", scope=random.uniform(4, 7)), until_s=3 * HOUR)
    # The officer's count of the cable is up to a tenth out.
    cable_m = night.depth_m * night.events[-1].scope * random.uniform(0.9, 1.1)
    armed_s = first_s(night, vessel, "stationary") + 5 * MINUTE
    return night, vessel, (armed_s, "stationary", cable_m if with_cable else None)


class Drag(NamedTuple):
    # Of the anchor's own movement, since it lies still while the cable is slack.
    # Negative for a false alarm, and None if it was not called in 75 minutes.
    delay_s: float | None
    # The alarm did not end by itself in that time.
    stands: bool = True


def drag(seed, with_cable=False):
    night, vessel, armed = anchorage(seed, with_cable)
    at_s = armed[0] + Random(seed).randrange(10 * MINUTE, 90 * MINUTE)
    night = then(night, Event(at_s, "drag", speed_ms=0.25 * KNOT), until_s=at_s + 75 * MINUTE)
    stood = Stood(night, vessel, [armed]).run()
    called_s = next((at for at, name in stood.calls() if name == "anchor_dragging"), None)
    if called_s is None:
        return Drag(None)
    *_, then_truly = truths(replace(night, duration_s=called_s), vessel)
    ended = any(each.id == "anchor_dragging" and each.event == "rectified" for each in stood.events)
    return Drag(then_truly.dragged_s or -1.0, not ended)


def swinging_alarms(seed, with_cable=False):
    night, vessel, armed = anchorage(seed, with_cable)
    calls = Stood(night, vessel, [armed]).run().calls()
    return [(at, name) for at, name in calls if "anchor" in name or "rode" in name]


def hauling_night(seed, period_s=None):
    """Its last event begins a haul of a quarter of an hour, after which she drifts for as long."""
    night, vessel, _ = night_of(seed, (8, 14), 3, period_s)
    night = then(night, Event(LET_GO_S, "deploy"), until_s=2 * HOUR)
    at_s = first_s(night, vessel, "sea_anchor") + 25 * MINUTE
    haul = Event(at_s, "haul_rode", speed_ms=true_ship(night, vessel).rode_length_m / (15 * MINUTE))
    return then(night, haul, until_s=at_s + 30 * MINUTE), vessel


def hauling_calls(seed, period_s=None):
    """Each warning and alarm after the officer's word, but for those of a high wind."""
    night, vessel = hauling_night(seed, period_s)
    said_s = night.events[-1].at_s - 2 * MINUTE
    calls = Stood(night, vessel, [(LET_GO_S, "sea_anchor"), (said_s, "hauling")]).run().calls()
    return [(at - said_s, name) for at, name in calls if at > said_s and name != "wind_high"]


def _in_time(title, delays, limit_s):
    """`delays` are by seed."""
    called = [each for each in delays.values() if each is not None and each >= 0]
    failed = {seed: s and round(s) for seed, s in delays.items() if s is None or not 0 <= s <= limit_s}
    times = f"; median {median(called):.0f} s, longest {max(called):.0f} s" if called else ""
    print(
        f"{title}: {len(delays) - len(failed)} of {len(delays)} called within {limit_s // 60} minutes{times}"
    )
    print("  the others, seconds by seed:", failed)


def _partings(title, seeds, is_entered):
    results = {seed: parting(seed, is_entered) for seed in seeds}
    for kind, failure in enumerate(("the rode parts", "the canopy collapses")):
        delays = {seed: each.delay_s for seed, each in results.items() if seed // 4 % 2 == kind}
        _in_time(f"{failure}, {title}", delays, 5 * MINUTE)
    print(
        "  seeds with a false alarm before it:", [seed for seed, each in results.items() if each.false_alarms]
    )
    print(
        "  seeds where mode, forecast and advice did not turn with the alarm:",
        [seed for seed, each in results.items() if each.together is False],
    )
    if misses := {seed: each.miss for seed, each in results.items() if each.miss is not None}:
        print(
            f"  half-hour forecast, miss over leeway: mean {fmean(misses.values()):.0%}, "
            f"worst {max(misses.values()):.0%}; "
            f"{fmean(each < 0.35 for each in misses.values()):.0%} under 35%; "
            f"{fmean(results[seed].inside for seed in misses):.0%} inside the radius"
        )
        print(
            "  the others, by seed:", {seed: round(each, 2) for seed, each in misses.items() if each >= 0.35}
        )


def entered(seeds):
    _partings("entered, 0-3 kn of current", seeds, True)


def unentered(seeds):
    _partings("not entered, 0-1 kn of current", seeds, False)


def blind(seeds):
    for lacking in _LACKS[1:]:
        delays = {seed: blind_delay_s(seed, *lacking) for seed in seeds}
        _in_time(f"the anchor fails, entered, lacking {lacking}", delays, 10 * MINUTE)


def shifts(seeds):
    for lacking in _LACKS:
        woken = [seed for seed in seeds if is_woken_by_a_shift(seed, *lacking)]
        print(f"false alarms in {len(seeds)} sudden wind shifts, lacking {lacking}, by seed:", woken)
    _in_time("the rode parts in a shift", {seed: delay_in_a_shift_s(seed) for seed in seeds}, 5 * MINUTE)


def rips(_):
    cases = list(product((9, 15), (0.5, 0.75, 1, 1.5, 2), (2, 5, 10, 30), range(0, 360, 30)))
    woken = [case for case in cases if is_woken_by_a_rip(*case)]
    print(f"false alarms in {len(cases)} changes of current, by wind, knots, minutes and direction:", woken)


def work(seeds):
    """Half the nights begin the work after a drift, and half after a steam."""
    for kind in ("hauling to windward", "hauling", "towing", "gathering way", "holding station"):
        for engine in (False, True):
            shares = {
                seed: underway_share(seed, kind, seed // 12 % 2 == 0, 10 if seed % 3 < 2 else 60, engine)
                for seed in seeds
            }
            print(
                f"{kind}, {'with' if engine else 'without'} shaft RPM: "
                f"{fmean(shares.values()):.1%} underway; under 95%, by seed:",
                {seed: round(each, 2) for seed, each in shares.items() if each < 0.95},
            )
            brisk = [s for s in seeds if work_night(s, kind, False)[0].events[-1].speed_ms >= 1.5 * KNOT]
            if brisk and kind.startswith("hauling"):
                print(f"  the {len(brisk)} at 1.5 kn or more: {sum(map(shares.get, brisk)) / len(brisk):.1%}")


def dragging(seeds):
    for kind, weather in enumerate(("a steady wind", "a wind reversal", "wind against tide")):
        for with_cable, words in _CABLES:
            drags = {seed: drag(seed, with_cable) for seed in seeds if seed % 3 == kind}
            delays = {seed: each.delay_s for seed, each in drags.items()}
            _in_time(f"ground anchor drags at 0.25 kn, in {weather}, {words}", delays, 25 * MINUTE)
            print("  alarms that ended too soon:", [seed for seed, each in drags.items() if not each.stands])


def swinging(seeds):
    for with_cable, words in _CABLES:
        alarms = {seed: calls for seed in seeds if (calls := swinging_alarms(seed, with_cable))}
        print(f"false alarms in {len(seeds)} anchorages of 3 hours, {words}, by seed:", alarms)


def hauling(seeds):
    alarms = {seed: calls for seed in seeds if (calls := hauling_calls(seed))}
    print(f"warnings and alarms in {len(seeds)} hauls of the sea anchor, by seed:", alarms)


def main():
    every = entered, unentered, blind, shifts, rips, work, dragging, swinging, hauling
    parts = {part.__name__: part for part in every}
    parser = argparse.ArgumentParser()
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--first-seed", type=int, default=500)
    parser.add_argument(
        "--count", type=int, default=24, help="Nights in a part; half as many for each kind of work"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no part is named {', '.join(sorted(unknown))}; choose from {', '.join(parts)}")
    for name in arguments.parts or parts:
        parts[name](range(arguments.first_seed, arguments.first_seed + arguments.count))


if __name__ == "__main__":
    main()
