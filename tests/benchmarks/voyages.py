"""The mode on whole real voyages, judged by hindsight in the minutes that leave no doubt.

python -m tests.benchmarks.voyages FOLDER [NAME...] [--plot DIR]

FOLDER holds NAME.nmea.gz, with pisces.toml for the names that begin so and sailing.toml for the rest.
No sea anchor was streamed on any of them, so each hour on one and each anchor alarm is false.
"""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from advisor.replay.driver import Replay
from advisor.replay.opening import open_voyage
from advisor.vessel.load import load_vessel
from advisor.watch.orders import SetMode
from tests.bridge import KNOT, bearing, between, degrees_apart

HELD_OUT = ("C276B", "pisces-10")
SUFFIX = ".nmea.gz"
DRAG_ALARM = "anchor_dragging", "raised", "alarm"
BEFORE, AFTER = 30, 180  # minutes of hindsight


def _run_m(start, end):
    return between(start.lat, start.lon, end.lat, end.lon)


def _makes_headway(five_minutes):
    first, middle, last = five_minutes[0], five_minutes[2], five_minutes[5]
    run_m = _run_m(first, last)
    return (
        middle.heading_deg is not None
        and abs(run_m) / 300 >= 3 * KNOT
        and degrees_apart(bearing(run_m), middle.heading_deg) <= 30
    )


def hindsight(snapshots):
    """Pairs of a snapshot and the mode that she was surely in. There must be a snapshot a minute.

    Under way: 3 kn or more within 30° of her heading, from ten minutes before to five after.
    Made fast: within 150 m of that place, from half an hour before to three hours after.
    """
    fixed = [each for each in snapshots if each.lat is not None]
    headway = [_makes_headway(fixed[n : n + 6]) for n in range(len(fixed) - 5)]
    for n, now in enumerate(fixed[BEFORE:-AFTER], BEFORE):
        if all(headway[n - 10 : n + 1 : 5]):
            yield now, "underway"
        elif all(abs(_run_m(now, other)) < 150 for other in fixed[n - BEFORE : n + AFTER : 5]):
            yield now, "stationary"


def tally(snapshots):
    count = Counter(minutes=len(snapshots))
    for snapshot, mode in hindsight(snapshots):
        count[mode] += 1
        count[f"{mode} right"] += snapshot.mode == mode
    sounded = set()
    for snapshot in snapshots:
        loud = (each.id for each in snapshot.alerts if each.priority != "caution")
        sounding = {name for name in loud if "anchor" in name or "rode" in name}
        count["alarms"] += len(sounding - sounded)
        count["sea_anchor"] += snapshot.mode == "sea_anchor"
        sounded = sounding
    return count


def ship_of(name):
    return "pisces" if name.startswith("pisces") else "sailing"


def rests(snapshots):
    """The first and the last time of each spell in which she was surely made fast."""
    spells = []
    for now in (each.time.timestamp() for each, mode in hindsight(snapshots) if mode == "stationary"):
        if not spells or now > spells[-1][1]:
            spells.append([now, now])
        spells[-1][1] = now + 60 * (AFTER - 10)
    return spells


def armed_tally(voyage, spells):
    """The same voyage again, with the anchor watch armed through each of those spells."""
    events = []
    replay = Replay(voyage, 86_400, on_alert=events.append)
    words = [(at, word) for spell in spells for at, word in zip(spell, ("stationary", None), strict=True)]
    for _ in replay.moments() if spells else ():
        if replay.watch.utc >= words[0][0]:
            replay.order(SetMode(words.pop(0)[1]))
        if not words:
            break
    drags = [each for each in events if (each.id, each.event, each.priority) == DRAG_ALARM]
    for each in drags:
        print(f"  A drag was called at {each.time:%Y-%m-%d %H:%M}", flush=True)
    return Counter(rests=len(spells), armed_s=sum(end - start for start, end in spells), drags=len(drags))


def judged(folder, plots, name):
    snapshots = []

    def keep(snapshot):
        # A month of forecasts would fill the memory.
        snapshots.append(replace(snapshot, forecast=(), alternative_forecast=(), drift=None, assumptions=()))

    vessel = load_vessel(str(folder / f"{ship_of(name)}.toml"))
    voyage = open_voyage([str(folder / (name + SUFFIX))], vessel)
    Replay(voyage, 60, keep).run()
    if plots:
        from tests.benchmarks.voyage_plot import draw

        draw(name, snapshots, list(hindsight(snapshots)), plots)
    return tally(snapshots) + armed_tally(voyage, rests(snapshots))


def row(title, count):
    hours = count["minutes"] / 60
    right = (
        f"{count[f'{mode} right'] / count[mode]:.1%} of {count[mode] / 60:.0f} h" if count[mode] else "never"
        for mode in ("underway", "stationary")
    )
    return (
        f"| {title} | {hours:.0f} | {' | '.join(right)} "
        f"| {count['sea_anchor'] / 60:.1f} h, {count['sea_anchor'] / count['minutes']:.2%} "
        f"| {count['alarms']} | {1000 * count['alarms'] / hours:.1f} "
        f"| {count['drags']} in {count['rests']} rests, {count['armed_s'] / 3600:.0f} h |"
    )


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="By default all, the held-out ones too")
    parser.add_argument("--plot", type=Path, metavar="DIR")
    arguments = parser.parse_args()
    known = sorted(path.name.removesuffix(SUFFIX) for path in arguments.folder.glob(f"*{SUFFIX}"))
    names = arguments.names or known
    if not names or set(names) - set(known):
        parser.error(f"the voyages in {arguments.folder} are: {', '.join(known) or 'none'}")
    print(
        "| Voyage | Hours | Right under way | Right made fast | Sea anchor | Anchor alarms | In 1,000 h "
        "| Drags called when armed |"
    )
    totals = {}
    with ProcessPoolExecutor(2) as pool:
        counts = pool.map(partial(judged, arguments.folder, arguments.plot), names)
        for name, count in zip(names, counts, strict=True):
            print(row(name, count), flush=True)
            ships = "Research ship" if ship_of(name) == "pisces" else "Sailing ships"
            totals.setdefault(ships + (", held out" if name in HELD_OUT else ""), Counter()).update(count)
    for title in sorted(totals):
        print(row(title, totals[title]))


if __name__ == "__main__":
    main()
