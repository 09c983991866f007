"""Showing a voyage on the screen, in words or as JSON; `replay` and `demo` share it."""

import gc
import signal
import sys
import time
from contextlib import closing, suppress
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import click
import msgspec

from advisor.cli.summary import anchor_words, describe, one_line, time_text
from advisor.replay.account import account, entry_notes
from advisor.replay.driver import Given, Replay
from advisor.replay.voyage import Voyage
from advisor.watch.frames import Link, Pair
from advisor.watch.snapshot import AlertEvent, Snapshot
from devices.text import printable

if TYPE_CHECKING:
    from advisor.web.repeater import RepeatedLink

_USUAL_EVERY_S = 60.0
_QUIET_LINE = timedelta(minutes=30)
_PROGRESS_AFTER_S = 2.0


def on_screen(
    voyage: Voyage, again: Voyage | None, given: Given, db: Path | None, speed: float, web: str | None = None
) -> None:
    """`again` is the same voyage, to be read ahead for the track that followed."""
    from advisor.replay.player import Player
    from advisor.replay.scout import Scout
    from advisor.ui.launch import show
    from advisor.ui.terminal import require_terminal

    require_terminal()
    replay = Replay(voyage, db=db).give(given)
    player = Player(replay, speed, Scout(again) if again else None)
    show(_repeated(player, web) if web else player, controls=player)
    for note in entry_notes(replay):
        click.echo(printable(note))


def on_the_web(voyage: Voyage, given: Given, db: Path | None, speed: float, web: str) -> None:
    """With no screen, until it is interrupted. This terminal stands for the bridge, and shows the code."""
    from advisor.replay.player import Player

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    player = Player(Replay(voyage, db=db).give(given), speed)
    with closing(_repeated(player, web)) as link, suppress(KeyboardInterrupt):
        link.send(Pair())
        pairing = link.repeater.pairing()
        click.echo(
            f"Open {pairing.url}. To pair a phone, type {pairing.code} within two minutes. "
            "Ctrl-C ends the demo."
        )
        while True:
            link.receive(1.0)


def _repeated(link: Link, web: str) -> "RepeatedLink":
    from advisor.web.repeater import RepeatedLink

    return RepeatedLink(link, web)


def on_stdout(
    voyage: Voyage,
    given: Given,
    db: Path | None,
    speed: float | None,
    every_s: float | None,
    as_json: bool,
) -> None:
    story = _Story(every_snapshot=every_s is not None)
    on_snapshot, on_alert = (_print_json, None) if as_json else (story.snapshot, story.alert)
    replay = Replay(voyage, every_s or _USUAL_EVERY_S, on_snapshot, on_alert, db=db).give(given)
    if speed is None:
        # Progress would be written across the lines on a terminal that is showing them.
        run_with_progress(replay, show=not sys.stdout.isatty())
    else:
        _run_paced(replay, speed)
    if not as_json and replay.watch:
        click.echo(f"\n{describe(replay.watch.snapshot())}\n")
    sys.stdout.flush()
    click.echo("\n".join(map(printable, account(replay))), err=as_json)


def run_with_progress(replay: Replay, *, show: bool = True) -> None:
    # What is loaded by now lasts to the end, and need not be searched for garbage again and again.
    gc.freeze()
    on_terminal = sys.stderr.isatty()
    due_s, shown = time.monotonic() + _PROGRESS_AFTER_S, False
    for count, _ in enumerate(replay.moments()):
        if count % 1024 == 0 and show and time.monotonic() >= due_s:
            share = replay.voyage.progress()
            words = f"Reading: {share:.0%}" if share is not None else f"Reading: {count:,} moments"
            click.echo(f"\r{words}" if on_terminal else words, err=True, nl=not on_terminal)
            due_s, shown = time.monotonic() + (0.5 if on_terminal else 10.0), True
    if shown and on_terminal:
        click.echo("\r\x1b[K", err=True, nl=False)


def _run_paced(replay: Replay, speed: float) -> None:
    last_at, due_s = None, time.monotonic()
    for at in replay.moments():
        due_s += 0.0 if last_at is None else min(max(at - last_at, 0.0), 600.0) / speed
        last_at = at
        if (wait_s := due_s - time.monotonic()) > 0.0:
            sys.stdout.flush()
            time.sleep(wait_s)


def _print_json(snapshot: Snapshot) -> None:
    sys.stdout.buffer.write(msgspec.json.encode(snapshot) + b"\n")


class _Story:
    """A line for each change of mode or advice, each alert, and each quiet half hour."""

    def __init__(self, every_snapshot: bool) -> None:
        self._every_snapshot = every_snapshot
        self._last: Snapshot | None = None

    def snapshot(self, snapshot: Snapshot) -> None:
        last = self._last
        advised = last is None or last.sea_anchor.action != snapshot.sea_anchor.action
        quiet = last and last.mode == snapshot.mode and abs(snapshot.time - last.time) < _QUIET_LINE
        if advised or self._every_snapshot or not quiet:
            self._last = snapshot
            click.echo(one_line(snapshot))
            if advised:
                click.echo(f"{time_text(snapshot.time)}  Sea anchor: {anchor_words(snapshot)}")

    def alert(self, event: AlertEvent) -> None:
        if event.event in ("raised", "escalated", "rectified"):
            label = "over" if event.event == "rectified" else event.priority.upper()
            click.echo(printable(f"{time_text(event.time)}  {label}: {event.text}"))
