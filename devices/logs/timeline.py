"""A steady timeline for a log whose times may be missing, wild, or step either way.

It only says how much time passed. What the time *was* is for the watch's clock to settle.
"""

import math
from collections import Counter, deque
from collections.abc import Iterable, Iterator

from devices.dates import DAY_S, date_is_sure, nearest_in_day, unrolled_day
from devices.logs.stamps import sentence_day, sentence_time
from devices.n2k.packets import unwrapped
from devices.protocols import may_give_readings

# The time a line states (if any), its source, and its sentence.
Line = tuple[float | None, str, str]
Timed = tuple[float, str, str]

# Lines from several instruments are written a little out of order.
_DISORDER_S = 6.0
_SLOWEST_PACE_S = 130.0
_WITNESSES = 3
_MAX_HELD = 2000
_MAX_GAP_S = 366 * DAY_S


def address_of(sentence: str) -> str:
    """What tells one talker's run of like messages from the rest."""
    bare = sentence.rpartition("\\")[2]
    if bare.startswith(("$PCDIN,", "$MXPGN,")) and (message := unwrapped(bare)):
        return f"{bare[:13]},{message[1]}"
    return bare[:6]


class Timeline:
    """With `from_sentences`, stated times are times of day; otherwise they are a logger's full stamps."""

    def __init__(self, start_s: float, stated_start_s: float | None, *, from_sentences: bool) -> None:
        self.steps_back = 0
        self.wild_times = 0
        self.paced_by_count = False
        # Whether a step in the logger's clock is taken out when the receiver shows that no time passed.
        self.heeds_receiver = True
        self._from_sentences = from_sentences
        self._now_s = start_s
        # The last believed stated time, and where it lies on the timeline.
        self._stated_s = stated_start_s
        self._anchor_s = start_s
        self._pace_s = self._last_step_s = _SLOWEST_PACE_S / 3
        self._recent: deque[Timed] = deque(maxlen=600)
        self._lines_since_time = 0
        # The most lines that have lately come between two times, and how many more call for counting.
        self._usual_lines = 0.0
        self._overdue_lines = 8.0 if from_sentences else math.inf
        self._has_moved = False
        # While no time is stated: each sentence that is counted in its place, with its last time and period.
        self._metronomes: dict[str, tuple[float, float]] = {}
        # Lines that wait to see whether a jump in time is real.
        self._held: list[Line] = []
        self._witnesses: list[float] = []

    def steady(self, lines: Iterable[Line]) -> Iterator[Timed]:
        remember = self._recent.append
        for line in lines:
            stated_s, source, sentence = line
            if stated_s is None:
                if self._held:
                    yield from self._hold(line)
                    continue
                self._lines_since_time += 1
                if self._lines_since_time >= self._overdue_lines:
                    self._count_time(sentence)
            else:
                step_s = self._step(self._stated_s, stated_s)
                reach_s = 10.0 + 3.0 * self._pace_s + 1.5 * (self._now_s - self._anchor_s)
                if not -_DISORDER_S <= step_s <= reach_s or (self._held and self._carries_on(line)):
                    yield from self._hold(line)
                    continue
                if self._held:
                    yield from self._release(believed=False, before_s=self._anchor_s + step_s)
                if step_s > 0.0 or self._stated_s is None:
                    self._move(stated_s, step_s)
            timed = (self._now_s, source, sentence)
            remember(timed)
            yield timed
        if self._held:
            step_s = self._step(self._stated_s, self._witnesses[0])
            yield from self._release(believed=len(self._witnesses) > 1 or 0.0 < step_s < 600.0)

    def _step(self, from_s: float | None, to_s: float) -> float:
        if from_s is None:
            return 0.0
        return nearest_in_day(to_s - from_s) if self._from_sentences else to_s - from_s

    def _move(self, stated_s: float, step_s: float) -> None:
        self._stated_s = stated_s
        self._anchor_s += step_s
        if self._anchor_s > self._now_s:
            self._now_s = self._anchor_s
        elif self._anchor_s < self._now_s - _DISORDER_S:
            self._anchor_s = self._now_s
        # Quick to slow down and slow to speed up, so that a burst once a minute counts as once a minute.
        usual_step_s, self._last_step_s = self._last_step_s, step_s
        if step_s <= _SLOWEST_PACE_S:
            eased_s = 0.9 * self._pace_s
            self._pace_s = step_s if step_s > eased_s else eased_s
        if self._from_sentences:
            # Neither the lines before the first time nor those of an outage are usual.
            if self._has_moved and not (self._metronomes and step_s > 1.5 * usual_step_s):
                lines, eased = self._lines_since_time, self._usual_lines - 0.02
                self._usual_lines = lines if lines > eased else eased
            if self._has_moved:
                self._overdue_lines = self._usual_lines + 1.0
            else:
                self._overdue_lines = min(self._lines_since_time + 1.0, 8.0) if step_s > _DISORDER_S else 8.0
        self._lines_since_time, self._metronomes, self._has_moved = 0, {}, True

    def _count_time(self, sentence: str) -> None:
        """The receiver has gone quiet, but other instruments talk on at their own known pace."""
        if not self._metronomes:
            self._metronomes = self._choose_metronomes()
            if not self._metronomes:
                self._overdue_lines *= 2.0
        address = address_of(sentence)
        if metronome := self._metronomes.get(address):
            at, period_s = metronome
            self._metronomes[address] = (at + period_s, period_s)
            self._now_s = max(self._now_s, at + period_s)

    def _choose_metronomes(self) -> dict[str, tuple[float, float]]:
        recent, anchor_s = self._recent, self._anchor_s
        since = Counter(address_of(text) for at, _, text in recent if at >= anchor_s)
        if self._stated_s is None:
            self.paced_by_count = True
            # Instruments keep time; AIS comes as it will.
            return {max(since, key=lambda each: (may_give_readings(each), since[each])): (self._now_s, 1.0)}
        # Whole rounds only: the oldest time that is remembered may have lost some of its lines.
        times = sorted({at for at, _, _ in recent if at < anchor_s})
        if len(times) > 1 or len(recent) == recent.maxlen or (times and anchor_s - times[0] <= _DISORDER_S):
            times = times[1:]
        counts = Counter(address_of(text) for at, _, text in recent if times and times[0] <= at < anchor_s)
        # A sentence that has been heard only now and then has no pace to go by.
        periods_s = {
            address: (anchor_s - times[0]) / count
            for address, count in counts.items()
            if may_give_readings(address) and count >= min(len(times), 8)
        }
        return {
            address: (anchor_s + (since[address] - 1) * period_s, period_s)
            for address, period_s in periods_s.items()
        }

    def _carries_on(self, line: Line) -> bool:
        """After a short step back, the new times soon overtake the old, and would pass for them."""
        stated_s, _, sentence = line
        if stated_s is None or self._step(self._stated_s, self._witnesses[0]) > 0.0:
            return False
        step_s = self._step(self._witnesses[-1], stated_s)
        on_pace = abs(step_s - self._pace_s) <= min(0.5 * self._pace_s, 2.0)
        return step_s == 0.0 or (on_pace and address_of(sentence) == address_of(self._held[0][2]))

    def _hold(self, line: Line) -> Iterator[Timed]:
        stated_s = line[0]
        if stated_s is not None:
            step_s = self._step(self._witnesses[-1], stated_s) if self._witnesses else 0.0
            if not -_DISORDER_S <= step_s <= 3600.0:
                yield from self._release(believed=len(self._witnesses) > 1)
            if not self._witnesses or step_s >= 1.0:
                self._witnesses.append(stated_s)
        self._held.append(line)
        if len(self._witnesses) > _WITNESSES or len(self._held) >= _MAX_HELD:
            yield from self._release(believed=len(self._witnesses) > 1 or not self._from_sentences)

    def _release(self, *, believed: bool, before_s: float = 0.0) -> Iterator[Timed]:
        if believed:
            self._move(self._witnesses[0], self._gap_s())
            # No instrument's pace can be measured across a gap.
            self._recent.clear()
        else:
            self.wild_times += 1
            if self._anchor_s + self._pace_s < before_s:
                self._now_s = max(self._now_s, self._anchor_s + self._pace_s)
        held, self._held, self._witnesses = self._held, [], []
        for stated_s, source, sentence in held:
            if believed and stated_s is not None and (step_s := self._step(self._stated_s, stated_s)) > 0.0:
                self._move(stated_s, step_s)
            self._recent.append((self._now_s, source, sentence))
            yield self._recent[-1]

    def _gap_s(self) -> float:
        """How much time really passed across a jump that later lines bear out."""
        gap_s = self._step(self._stated_s, self._witnesses[0])
        before, after = [line[2] for line in reversed(self._recent)], [line[2] for line in self._held]
        if self._from_sentences:
            last, first = first_dated_time(before), first_dated_time(after)
            if last is not None and first is not None:
                gap_s += round((first - last - gap_s) / DAY_S) * DAY_S
            elif gap_s < -2 * 3600.0:
                gap_s += DAY_S
        elif self.heeds_receiver:
            last, first = first_time_of_day(before), first_time_of_day(after)
            # The receiver ran on without a break, so it was the logger's clock that was set.
            if last is not None and first is not None:
                received_s = nearest_in_day(first - last)
                if 0.0 < received_s <= _SLOWEST_PACE_S and abs(gap_s - received_s) > _DISORDER_S:
                    return min(received_s, self._pace_s)
        if 0.0 < gap_s < _MAX_GAP_S:
            return gap_s
        self.steps_back += gap_s < 0.0
        if len(self._witnesses) > 1:
            return min(self._step(self._witnesses[0], self._witnesses[1]), self._pace_s)
        return self._pace_s


def first_time_of_day(sentences: Iterable[str]) -> float | None:
    return next((seconds for text in sentences if (seconds := sentence_time(text)) is not None), None)


def first_dated_time(sentences: Iterable[str]) -> float | None:
    for sentence in sentences:
        seconds, day = sentence_time(sentence), sentence_day(sentence)
        if seconds is not None and day is not None and date_is_sure(seconds):
            return unrolled_day(day, None) * DAY_S + seconds
    return None
