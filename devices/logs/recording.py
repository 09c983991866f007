"""Log files of any known form, each on its own timeline, merged by time."""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from operator import itemgetter
from pathlib import Path

from devices.dates import DAY_S, FIRST_REAL_DAY, nearest_in_day
from devices.errors import InputError
from devices.framing import split_tag
from devices.logs.stamps import prefix_device, prefix_form, prefix_time, sentence_time
from devices.logs.stream import LogStream
from devices.logs.timeline import Line, Timed, Timeline, address_of, first_dated_time, first_time_of_day
from devices.protocols import AnyFramer, may_give_readings
from devices.readings import TimeOfDay
from devices.sentences.decode import decode

MAX_BYTES_WITHOUT_SENTENCE = 16 << 20
# The form is told from the first lines, and the first date is sought in a few more.
_FORM_LINES = 30
_DATE_LINES = 5000
_DATE_WAIT_S = 130.0
MAX_REFUSALS_IN_A_ROW = 200_000
# Real logs shrink some 5 to 30 times; only the same few lines over and over shrink this much.
MAX_PACKING = 150.0
MAX_BYTES_OVERPACKED = 2 << 20
# With this long between fixes, a log is taken to begin where a burst begins.
_BURSTS_APART_S = 5.0
_LONGEST_BURST = 40
_UNSTAMPED_LINES = 12


class Recording:
    """One file. Opening it reads just enough to tell its form, or to refuse it."""

    def __init__(self, path: str) -> None:
        self.stream = LogStream(path)
        self.framer = AnyFramer()
        self.source = Path(self.stream.name).name
        self._rest = chain.from_iterable(self._framed())
        self._head = list(islice(self._rest, _FORM_LINES))
        if not self._head:
            raise InputError(f"{self.stream.name}: no NMEA 0183 sentences in it; {self._why_empty()}")
        self.form: str | None = Counter(prefix_form(prefix) for prefix, _ in self._head).most_common(1)[0][0]
        dated_s = self._first_dated_time()
        self._unset_lines = 0
        if self.form is None:
            self._unset_lines = self._lines_before_clock_is_set()
            self._stated_s = first_time_of_day(sentence for _, sentence in self._head[self._unset_lines :])
            self.start_s = self._stated_s or 0.0
            if dated_s is not None:
                self.start_s = dated_s + nearest_in_day(self.start_s - dated_s)
        else:
            times = (prefix_time(prefix, self.form, dated_s) for prefix, _ in self._head)
            self._stated_s = next((time for time in times if time is not None), None)
            self.start_s = self._stated_s or 0.0
        self.has_times = self._stated_s is not None
        self.timeline = Timeline(self.start_s, self._stated_s, from_sentences=self.form is None)

    def first_addresses(self) -> list[str]:
        counts = Counter(split_tag(sentence)[1].partition(",")[0][1:] for _, sentence in self._head)
        return [address for address, _ in counts.most_common(4)]

    def gives_readings(self) -> bool:
        """Whether its first lines hold any sentence of a type that is used."""
        return any(may_give_readings(sentence) for _, sentence in self._head)

    def _framed(self) -> Iterator[list[tuple[bytes, str]]]:
        framer, stream = self.framer, self.stream
        barren_bytes = overpacked_bytes = refused = 0
        for chunk in stream.chunks():
            lines = framer.feed_with_prefixes(chunk)
            barren_bytes += len(chunk)
            if lines:
                barren_bytes, refused = 0, framer.refused.total()
                overpacked_bytes += len(chunk) if stream.packing > MAX_PACKING else -len(chunk)
                overpacked_bytes = max(overpacked_bytes, 0)
            if barren_bytes > MAX_BYTES_WITHOUT_SENTENCE:
                stream.damage = f"reading stopped after {barren_bytes >> 20} MB without a sentence"
            elif framer.refused.total() - refused > MAX_REFUSALS_IN_A_ROW:
                stream.damage = f"reading stopped after {MAX_REFUSALS_IN_A_ROW:,} bad lines in a row"
            elif overpacked_bytes > MAX_BYTES_OVERPACKED:
                stream.damage = (
                    f"it unpacks to over {MAX_PACKING:.0f} times its size; unpack it if it is a log"
                )
            if stream.damage:
                return
            yield lines
        # The last line of a damaged file may have been cut anywhere.
        if not stream.damage:
            yield framer.feed_with_prefixes(b"\n")

    def _why_empty(self) -> str:
        if damaged := self.framer.damaged:
            return f"{damaged} look like NMEA but fail their checksums; was it edited, or saved as a table?"
        if self.stream.damage and self.stream.seems_to_be() == "empty":
            return self.stream.damage
        return f"it seems to be {self.stream.seems_to_be()}"

    def _first_dated_time(self) -> float | None:
        """Reads on until a date comes, or until the receiver has run for a while without giving one."""
        first_s, lines = None, self._head
        while (dated_s := first_dated_time(sentence for _, sentence in lines)) is None:
            for _, sentence in lines:
                if (seconds := _valid_time(sentence)) is not None:
                    first_s = seconds if first_s is None else first_s
                    if abs(nearest_in_day(seconds - first_s)) > _DATE_WAIT_S:
                        return None
            if len(self._head) >= _DATE_LINES or not (lines := list(islice(self._rest, 10))):
                return None
            self._head += lines
        return dated_s

    def _lines_before_clock_is_set(self) -> int:
        """A receiver that starts cold counts from a time of its own until its first fix."""
        last_s = None
        for index, (_, sentence) in enumerate(self._head):
            if (seconds := _valid_time(sentence)) is not None:
                jumped = last_s is not None and abs(nearest_in_day(seconds - last_s)) > _DATE_WAIT_S
                return index if jumped else 0
            if (stated_s := sentence_time(sentence)) is not None:
                last_s = stated_s
        return 0

    def _burst_opener(self) -> str | None:
        """In a slow log whose bursts give the time part of the way through, the address that opens them."""
        times = [sentence_time(sentence) for _, sentence in self._head[:_FORM_LINES]]
        steps_s = [nearest_in_day(b - a) for a, b in pairwise(time for time in times if time is not None)]
        if times[0] is not None or max(steps_s, default=0.0) < _BURSTS_APART_S:
            return None
        addresses = [address_of(sentence) for _, sentence in self._head[:_FORM_LINES]]
        bursts = 1 + sum(step_s >= _BURSTS_APART_S for step_s in steps_s)
        return addresses[0] if bursts <= addresses.count(addresses[0]) <= 2 * bursts + 2 else None

    def _bare_lines(self) -> Iterator[Line]:
        unset = [(None, self.source, sentence) for _, sentence in self._head[: self._unset_lines]]
        source, lines = self.source, chain(self._head[self._unset_lines :], self._rest)
        return chain(unset, ((sentence_time(sentence), source, sentence) for _, sentence in lines))

    def _stamped_lines(self, form: str) -> Iterator[Line]:
        source, near_s = self.source, self.start_s
        last_prefix, stamp_s, unstamped = None, None, 0
        for prefix, sentence in chain(self._head, self._rest):
            if prefix != last_prefix:
                last_prefix, stamp_s = prefix, prefix_time(prefix, form, near_s)
                source = f"{self.source} {prefix_device(prefix)}" if prefix[:1].isalpha() else self.source
            if stamp_s is not None:
                near_s, unstamped = stamp_s, 0
                yield stamp_s, source, sentence
                continue
            # The stamps may have ceased for good, as where two logs were joined.
            unstamped += 1
            seconds = sentence_time(sentence) if unstamped > _UNSTAMPED_LINES else None
            if seconds is not None:
                near_s += nearest_in_day(seconds - near_s)
            yield None if seconds is None else near_s, source, sentence

    def __iter__(self) -> Iterator[Timed]:
        if self.form is not None:
            return self.timeline.steady(self._stamped_lines(self.form))
        opener = self._burst_opener()
        return self.timeline.steady(
            _whole_bursts(self._bare_lines(), opener) if opener else self._bare_lines()
        )


def _valid_time(sentence: str) -> float | None:
    readings = decode(split_tag(sentence)[1]) if sentence_time(sentence) is not None else ()
    return next((each.seconds for each in readings if isinstance(each, TimeOfDay)), None)


def _whole_bursts(lines: Iterable[Line], opener: str) -> Iterator[Line]:
    """Give the lines that open a burst its time, and not that of the burst before."""
    waiting: list[Line] = []
    last_s = None
    for line in lines:
        stated_s, _, sentence = line
        if stated_s is not None:
            last_s = stated_s
            yield from ((stated_s, *waiting[0][1:]), *waiting[1:], line) if waiting else (line,)
            waiting = []
        elif waiting or address_of(sentence) == opener:
            # The same line twice, with others between, is the next burst: this one gave no time.
            reopened = address_of(sentence) == opener and waiting and address_of(waiting[-1][2]) != opener
            if reopened or len(waiting) >= _LONGEST_BURST:
                yield from waiting
                waiting = []
            waiting.append(line)
        else:
            yield line
    if waiting:
        yield (None if last_s is None else last_s + 1.0, *waiting[0][1:])
        yield from waiting[1:]


def merged(recordings: Sequence[Recording]) -> Iterator[Timed]:
    """(seconds, source, sentence), never going back in time."""
    if len(recordings) == 1:
        return iter(recordings[0])
    names = Counter(recording.source for recording in recordings)
    for recording in recordings:
        if not recording.has_times:
            raise InputError(
                f"{recording.stream.name}: has no times, so it cannot be merged with other files; "
                "record it with a time before each line"
            )
        if names[recording.source] > 1:
            recording.source = recording.stream.name
    dated_starts_s = [each.start_s for each in recordings if each.start_s >= FIRST_REAL_DAY * DAY_S]
    stamped = all(each.form is not None for each in recordings)
    for recording in recordings:
        # Only one file may show that the logger's clock was set, so that is mended once they are merged.
        recording.timeline.heeds_receiver = not stamped
    lines = heapq.merge(*(_on_the_same_day(each, dated_starts_s) for each in recordings), key=itemgetter(0))
    if not stamped:
        return lines
    first = next(lines)
    return Timeline(first[0], first[0], from_sentences=False).steady(chain((first,), lines))


def _on_the_same_day(recording: Recording, dated_starts_s: list[float]) -> Iterator[Timed]:
    """A file with no date is taken to be of the same day as the others."""
    if recording.start_s >= FIRST_REAL_DAY * DAY_S or not dated_starts_s:
        return iter(recording)
    shift_s = round((min(dated_starts_s) - recording.start_s) / DAY_S) * DAY_S
    return ((at + shift_s, source, sentence) for at, source, sentence in recording)
