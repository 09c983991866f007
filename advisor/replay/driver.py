"""Drives a watch through a voyage."""

import traceback
import warnings
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from advisor.files.entries import TimedOrder
from advisor.replay.coast import ReplayedCoast
from advisor.replay.entries import EntryQueue
from advisor.replay.voyage import Passage, Voyage
from advisor.watch.orders import Order, SetCoast, SetWeather
from advisor.watch.snapshot import RAISINGS, AlertEvent, Snapshot
from advisor.watch.stages import Review
from advisor.watch.watch import Watch
from devices.errors import InputError

if TYPE_CHECKING:
    from advisor.logbook.writer import Logbook
    from advisor.replay.weather import GribFiles

# A snapshot is due only once its moment has passed, so a log is run just beyond its last line.
_JUST_AFTER_S = 0.001


class SoftwareFaultWarning(RuntimeWarning):
    """The watch raised an exception, and the replay went on, as the daemon would have."""


class Given(NamedTuple):
    """What a replay is given besides its voyage."""

    orders: Sequence[Order] = ()
    entries: Sequence[TimedOrder] = ()
    grib: "GribFiles | None" = None
    # A better one than the packaged coastline.
    coastline: Path | None = None


class Replay:
    """`standing_orders` are given at the start. With `db`, everything is also written to that logbook."""

    def __init__(
        self,
        voyage: Voyage,
        every_s: float = 60.0,
        on_snapshot: Callable[[Snapshot], None] | None = None,
        on_alert: Callable[[AlertEvent], None] | None = None,
        standing_orders: Sequence[Order] = (),
        db: Path | None = None,
        on_review: Callable[[Review], None] | None = None,
    ) -> None:
        self.voyage = voyage
        self.watch: Watch | None = None
        self.entries = EntryQueue()
        # GRIB files take the place of a logbook's own weather.
        self.grib: GribFiles | None = None
        self.coast: ReplayedCoast | None = None
        self.heard: Counter[str] = Counter()
        self.dropped: Counter[tuple[str, str]] = Counter()
        self.refused_orders: Counter[str] = Counter()
        self.instruments: set[str] = set()
        # By kind and place in the code.
        self.faults: Counter[str] = Counter()
        self.alerts_raised = 0
        self._every_s, self._on_snapshot, self._on_alert = every_s, on_snapshot, on_alert
        self._standing_orders, self._db = standing_orders, db
        self._on_review = on_review
        self._book: Logbook | None = None
        self._passage: Passage | None = None
        self._at = 0.0

    def give(self, given: Given) -> "Replay":
        """Also turns on the coastline, which a replay has only after this call."""
        self._standing_orders, self.grib = given.orders, given.grib
        self.coast = ReplayedCoast(given.coastline)
        self.entries.add(given.entries)
        return self

    def run(self) -> None:
        for _ in self.moments():
            pass

    def moments(self) -> Generator[float, None, None]:
        """Pauses before each later moment, and gives its time."""
        for passage in self.voyage.passages():
            with ExitStack() as stack:
                if self._db is not None:
                    from advisor.logbook.writer import Logbook

                    self._book = stack.enter_context(Logbook(self._db, passage.vessel, self._every_s))
                yield from self._stand_watch(passage)
            self._book = None

    def advance(self, at: float) -> None:
        """Let time pass while paused, short of the next moment."""
        if self.watch and at > self._at:
            self._give_entries(self.watch, at)
            self._at = at
            self._let_time_pass(self.watch, at)

    def order(self, order: Order) -> None:
        if self.watch is None:
            raise InputError("the replay has not begun")
        self.watch.order(self._at, order)
        if self._book:
            self._book.order(self._at, self.watch.utc, order)

    def _stand_watch(self, passage: Passage) -> Generator[float, None, None]:
        book, begun, self._passage = self._book, False, passage
        on_snapshot = self._snapshot if book else self._on_snapshot
        watch = Watch(
            passage.vessel,
            self._every_s,
            on_snapshot,
            self._alert,
            passage.longest_silence_s,
            self._on_review,
        )
        coast = self.coast if self.coast and (self.coast.overrules_logbook or not passage.is_logged) else None
        at, hear, item = 0.0, watch.hear, None
        for next_at, source, item in passage.steps:
            if next_at > at or not begun:
                if begun:
                    self._give_surroundings(watch, coast)
                    yield next_at
                    self._give_entries(watch, next_at)
                at = self._at = next_at
                if not begun:
                    begun, self.watch = True, watch
                    self.entries.begin(at)
                    for order in self._standing_orders:
                        self.order(order)
            if isinstance(item, str):
                try:
                    hear(at, source, item)
                except Exception as error:
                    self._survive(error)
                if book:
                    book.sentence(at, watch.utc, source, item)
            elif item is None:
                self._let_time_pass(watch, at)
            elif not ((self.grib and isinstance(item, SetWeather)) or (coast and isinstance(item, SetCoast))):
                self._repeat(item)
        if begun:
            self._give_surroundings(watch, coast)
            if item is not None:
                self.advance(at + _JUST_AFTER_S)
            if book:
                book.advance(self._at)
        instruments = watch.instruments
        self.heard.update(instruments.heard)
        self.dropped += instruments.dropped
        self.instruments |= instruments.ever_heard()

    def _give_surroundings(self, watch: Watch, coast: ReplayedCoast | None) -> None:
        if self.grib and (weather := self.grib.news(watch)):
            self.order(weather)
        if coast and (land := coast.news(watch)):
            self.order(land)

    def _give_entries(self, watch: Watch, before: float) -> None:
        """An entry follows the sentences of its own moment, and comes before that moment's snapshot."""
        while (at := self.entries.due_at(watch, self._at, before)) is not None:
            self._at = at
            self._let_time_pass(watch, at)
            self.entries.give_next(watch.utc, self.order)

    def _repeat(self, order: Order) -> None:
        """A logged order may no longer make sense: with another vessel, say, or after lost sentences."""
        try:
            self.order(order)
        except InputError as error:
            self.refused_orders[str(error)] += 1

    def _let_time_pass(self, watch: Watch, at: float) -> None:
        try:
            watch.advance(at)
        except Exception as error:
            self._survive(error)

    def _survive(self, error: Exception) -> None:
        # The watch does no input or output: these come from whatever it reports to, such as a closed pipe.
        if isinstance(error, OSError | InputError):
            raise error
        where = traceback.extract_tb(error.__traceback__)[-1]
        fault = f"{type(error).__name__} at {Path(where.filename).name}:{where.lineno}"
        self.faults[fault] += 1
        if self.faults[fault] == 1:
            warnings.warn_explicit(f"{fault}; please report it", SoftwareFaultWarning, "drift-advisor", 0)

    def _snapshot(self, snapshot: Snapshot) -> None:
        if self._book:
            self._book.snapshot(snapshot)
        if self._on_snapshot:
            self._on_snapshot(snapshot)

    def _alert(self, event: AlertEvent) -> None:
        self.alerts_raised += event.event in RAISINGS
        if self._passage and self._passage.on_alert:
            self._passage.on_alert(event)
        if self._book:
            self._book.alert(event)
        if self._on_alert:
            self._on_alert(event)
