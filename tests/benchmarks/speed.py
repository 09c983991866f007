"""CPU time, memory and delay of the real processes. Linux only, since it reads /proc.

python -m tests.benchmarks.speed [PART...]
"""

import cmath
import json
import math
import os
import select
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from advisor.replay.driver import Replay
from advisor.replay.simulated import SimulatedVoyage
from advisor.sim import nights
from advisor.sim.demo import demo_vessel
from advisor.sim.scenario import Event, Instruments, Net
from advisor.sim.voyage import simulate
from advisor.watch.orders import Goal, SetPlan, SetZones
from tests.benchmarks.forecasts import forecast_order
from tests.bridge import nmea, shifted, zone
from tests.gridded import simulated_weather
from tests.live import COMMAND, LiveDaemon, Pty, is_alive, wait_for
from tests.ui.pty_screen import pty_screen

HOUR, DAY = 3600, 86_400
FEED_BYTES_PER_S = 34_000
ROOT = Path(__file__).parents[2]
VESSEL_FILE = ROOT / "logs" / "kaiyo-maru.toml"
FIRST_RELEASE = "7e8ee7b"
NIGHT = replace(nights.drift(1), net=Net())
PYNMEA2 = """
import sys, pynmea2
for line in open(sys.argv[1]):
    sentence = pynmea2.parse(line)
    for field in sentence.fields:
        getattr(sentence, field[1])
"""
SATELLITES = nmea("GPGSV,3,1,11,03,03,111,00,04,15,270,00,06,01,010,00,13,06,292,00")


def cost(*command, tree=ROOT):
    """CPU seconds of a whole process, which imports the product from `tree`."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(
        list(map(str, command)), cwd=tree, env=os.environ | {"PYTHONPATH": str(tree)}, **quiet
    )
    _, status, used = os.wait4(process.pid, 0)
    assert status == 0, command
    return used.ru_utime + used.ru_stime


def side_by_side(*jobs):
    """The mean cost of each. They share one core, so that a busy host slows all of them alike."""
    core, costs = max(os.sched_getaffinity(0)), [[] for _ in jobs]

    def repeat(job, spent):
        os.sched_setaffinity(0, {core})  # of this thread, and of the processes that it starts
        while min(map(len, costs)) < 3:
            spent.append(job())

    with ThreadPoolExecutor(len(jobs)) as pool:
        list(pool.map(repeat, jobs, costs))
    return list(map(statistics.mean, costs))


def cpu_s(pid):
    return (
        sum(int((task / "schedstat").read_text().split()[0]) for task in Path(f"/proc/{pid}/task").iterdir())
        / 1e9
    )


def mebibytes(pid, key="VmHWM"):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next((int(line.split()[1]) / 1024 for line in lines if line.startswith(key)), 0.0)


def coast():
    """An island of 100,000 points, 10 km off, in metres from the night's start."""
    turns = (math.tau * step / 100_000 for step in range(100_000))
    return [40_000 + cmath.rect(30_000 + 300 * math.sin(400 * turn), turn) for turn in turns]


def update(_):
    """A leg's whole work: the filter, both tracks, the advice, the alerts and the snapshot."""
    night = replace(NIGHT, duration_s=5 * HOUR, instruments=Instruments(period_s=30))
    for title, more in (
        ("with a net and a wind forecast", []),
        ("and a coast of 100,000 points", [SetZones((zone("Coast", (night.lat, night.lon), *coast()),))]),
        ("or a GRIB file", [simulated_weather(NIGHT)]),
        ("or a plan", [SetPlan(Goal((night.lat, night.lon), night.start_s + 8 * HOUR))]),
    ):
        sentences = list(simulate(night, demo_vessel()))
        replay = Replay(SimulatedVoyage(replace(night, duration_s=HOUR), demo_vessel()), DAY)
        replay.run()
        for order in (forecast_order(night), *more):
            replay.order(order)
        spent_s = []
        for tick in sentences[121:]:
            started_s = time.process_time()
            for sentence in tick.sentences:
                replay.watch.hear(tick.time_s, "simulator", sentence)
            replay.watch.advance(tick.time_s + 2.5)
            replay.watch.snapshot()
            spent_s.append(time.process_time() - started_s)
        print(f"One update {title}: median {1000 * statistics.median(spent_s):.1f} ms")


def write_log(path, seconds, **changes):
    with path.open("w") as log:
        for tick in simulate(replace(nights.drift(1), duration_s=seconds, **changes), demo_vessel()):
            log.writelines(f"{sentence}\n" for sentence in tick.sentences)
    return path


def replay_command(log, vessel=VESSEL_FILE):
    return [*COMMAND, "replay", log, "--vessel", vessel, "--json", "--every", "60"]


def replay_cost(log):
    """CPU seconds, and peak MiB: a child's own rusage would count what it had before exec."""
    process = subprocess.Popen(replay_command(log), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0.0
    while is_alive(process.pid):
        peak = max(peak, mebibytes(process.pid))
        time.sleep(0.1)
    _, status, used = os.wait4(process.pid, 0)
    assert status == 0
    return used.ru_utime + used.ru_stime, peak


def replay(folder):
    day = write_log(folder / "day.nmea", DAY)
    parsed_s, ours_s = side_by_side(
        partial(cost, sys.executable, "-c", PYNMEA2, day), partial(cost, *replay_command(day))
    )
    replayed_s, peak = replay_cost(day)
    print(f"Replay of a day: {replayed_s:.1f} s, {peak:.0f} MiB; {ours_s / parsed_s:.2f} of pynmea2's time")
    long_s, long_peak = replay_cost(write_log(folder / "ten.nmea", 10 * DAY))
    print(f"Replay of ten days: {long_s / replayed_s:.1f} times as long, {long_peak:.0f} MiB")


def slow_logs(folder):
    """Side by side with the first release, which is taken from this repository's history."""
    first = folder / "first"
    first.mkdir()
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "x"], cwd=first, input=archive.stdout, check=True)
    for minutes in (1, 10):
        log = write_log(folder / "slow.nmea", 2 * DAY, instruments=Instruments(period_s=60 * minutes))
        command = replay_command(log, first / "logs" / VESSEL_FILE.name)
        first_s, now_s = side_by_side(partial(cost, *command, tree=first), partial(cost, *command))
        print(f"Two days, read every {minutes} min: {now_s:.1f} s, {now_s / first_s:.2f} of the first's")


def busy_second(sentences):
    """Ten tenths of a second: the compass at 10 Hz, the wind at 5 Hz, and satellites to make up 40."""
    heading, wind = (next(each for each in sentences if kind in each) for kind in ("HDT", "MWV"))
    lines = [*sentences, *[heading] * 9, *[wind] * 4]
    lines += [SATELLITES] * (40 - len(lines))
    return [lines[tenth::10] for tenth in range(10)]


def catch_up(daemon, port, ticks):
    """Play these in as fast as the daemon takes them without shedding them as a flood."""
    os.set_blocking(port.master, True)
    for tick in ticks:
        port.write(tick.sentences)
        time.sleep(sum(map(len, tick.sentences)) / FEED_BYTES_PER_S)
    daemon.frame(lambda frame: frame.snapshot.time.timestamp() >= tick.time_s - 1)


def daemon(folder):
    ring = [shifted(NIGHT.lat, NIGHT.lon, point)[::-1] for point in coast()]
    zones = folder / "coast.geojson"
    zones.write_text(json.dumps({"type": "Polygon", "coordinates": [[*ring, ring[0]]]}))
    for number, (title, options) in enumerate((("", ()), (", with that coast", ("--zones", zones)))):
        ticks = simulate(replace(NIGHT, instruments=Instruments(speed_log=True, engine=True)), demo_vessel())
        db = folder / f"busy{number}.db"
        with (
            Pty(folder / "port") as port,
            LiveDaemon(db, port.url, vessel=VESSEL_FILE, options=options) as live,
        ):
            for _ in range(4):
                catch_up(live, port, islice(ticks, 600))
            live.link.close()
            with pty_screen(db) as screen:
                pids = live.process.pid, screen.process.pid
                for second, tick in enumerate(islice(ticks, 70)):
                    if second == 10:
                        before_s, started_s = list(map(cpu_s, pids)), time.monotonic()
                    for lines in busy_second(tick.sentences):
                        port.write(lines)
                        time.sleep(0.1)
                        while select.select([screen.master], [], [], 0)[0]:
                            os.read(screen.master, 1 << 16)
                for name, pid, was_s in zip(("Daemon", "Screen"), pids, before_s, strict=True):
                    share = (cpu_s(pid) - was_s) / (time.monotonic() - started_s)
                    print(f"{name} at 40 a second{title}: {share:.1%} of a core, {mebibytes(pid):.0f} MiB")


def month(folder):
    """The real daemon: each day she steams for an hour, drifts, and lies to her anchor."""
    events = []
    for day in range(30):
        turns = ((0, "steam"), (1, "stop"), (12, "deploy"), (23.5, "recover"))
        events += [Event(day * DAY + hour * HOUR, action, 97.0 * day) for hour, action in turns]
    voyage = replace(NIGHT, duration_s=30 * DAY, events=tuple(events), instruments=Instruments(period_s=30))
    ticks, sizes = simulate(voyage, demo_vessel()), []
    with Pty(folder / "port") as port, LiveDaemon(folder / "month.db", port.url, vessel=VESSEL_FILE) as live:
        for _ in range(30):
            for _ in range(6):
                catch_up(live, port, islice(ticks, 480))
            sizes.append(mebibytes(live.process.pid, "VmRSS"))
    print(
        "Daemon's MiB on days 1, 2, 10, 20 and 30:", *(f"{sizes[day - 1]:.1f}" for day in (1, 2, 10, 20, 30))
    )


def delay(folder):
    """From writing a heading to the port until a screen's link has it."""
    delays_s = []
    with Pty(folder / "port") as port, LiveDaemon(folder / "delay.db", port.url) as live:
        wait_for(lambda: port.write([nmea("HEHDT,0.0,T")]) or live.frame().snapshot.heading_deg == 0)
        for degrees in range(1, 31):
            time.sleep(0.037 * degrees)
            port.write([nmea(f"HEHDT,{degrees}.0,T")])
            started_s = time.monotonic()
            while live.link.receive(5).snapshot.heading_deg != degrees:
                pass
            delays_s.append(time.monotonic() - started_s)
    print(f"Sentence to screen: mean {statistics.mean(delays_s):.2f} s, worst {max(delays_s):.2f} s")
    print(f"--help: {min(cost(*COMMAND, '--help') for _ in range(5)):.2f} s of CPU")


def main():
    parts = {part.__name__: part for part in (update, delay, daemon, replay, slow_logs, month)}
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or parts:
            parts[name](Path(folder))
            sys.stdout.flush()


if __name__ == "__main__":
    main()
