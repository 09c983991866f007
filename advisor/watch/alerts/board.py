"""The life of an alert, after IMO MSC.302(87): from raised, through acknowledged, to cleared."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import msgspec

from advisor.units import utc_time
from advisor.watch.snapshot import Alert, AlertEvent, AlertStep, Priority

CHECK_EVERY_S = 2.0
SILENCE_S = 30.0
ESCALATION_S = 120.0
# A silence cannot be chained to the next: the sounder is heard in between.
_HEARD_BETWEEN_SILENCES_S = 3.0
# After a restart the conditions have no history yet, so their silence proves nothing.
_RESUME_HOLD_S = 300.0
_TEST_S = 3.0
URGENCY: dict[Priority, int] = {"caution": 0, "warning": 1, "alarm": 2}


class Finding(NamedTuple):
    """A condition that holds now."""

    id: str
    priority: Priority
    text: str
    advice: str
    # What it is about, where there can be several: a zone's or a buoy's name.
    subject: str = ""
    delay_s: float = 0.0
    clear_delay_s: float = 10.0

    @property
    def key(self) -> str:
        return f"{self.id}:{self.subject}" if self.subject else self.id


class Entry(msgspec.Struct):
    finding: Finding
    # The finding's own, or higher if it was ignored.
    priority: Priority
    since_utc: float
    acknowledged: bool
    rectified: bool = False
    unchecked: str = ""


class _Timers(msgspec.Struct):
    raised_s: float
    seen_s: float
    silent_until_s: float = -1e18


class Board:
    def __init__(self, on_event: Callable[[AlertEvent], None] | None) -> None:
        self.entries: dict[str, Entry] = {}
        self._timers: dict[str, _Timers] = {}
        self._pending: dict[str, float] = {}
        # Counts every step in the life of an alert, and every change of its priority.
        self.changes = 0
        self._on_event = on_event
        self._test_until_s = -1e18

    def active_priority(self, key: str) -> Priority | None:
        """The condition's own priority, for its hysteresis; None if it is not up."""
        entry = self.entries.get(key)
        return entry.finding.priority if entry and not entry.rectified else None

    def update(self, now: float, utc: float, findings: Sequence[Finding], blind: Mapping[str, str]) -> None:
        """`blind` names the ids that cannot be checked, and what they lack. Their alerts stand."""
        if not (findings or self.entries or self._pending):
            return
        found = {finding.key: finding for finding in findings}
        pending, self._pending = self._pending, {}
        for key, finding in found.items():
            standing = self.active_priority(key)
            if standing is not None:
                self._timers[key].seen_s = max(now, self._timers[key].seen_s)
                if URGENCY[finding.priority] <= URGENCY[standing]:
                    self._renew(self.entries[key], finding)
                    continue
            since_s = pending.get(key, now)
            # It may have begun just after the check before, and its delay is the longest that it may wait.
            if now - since_s + CHECK_EVERY_S >= finding.delay_s:
                self._raise(finding, now, utc)
            else:
                self._pending[key] = since_s
        for key, entry in list(self.entries.items()):
            if not entry.rectified:
                entry.unchecked = "" if key in found else blind.get(entry.finding.id, "")
                self._age(key, entry, now, utc)

    def is_at_rest(self, now: float) -> bool:
        """After an update at this time: whether no alert is waiting to be raised, to escalate or to clear."""
        return not self._pending and all(
            entry.rectified
            or (self._timers[key].seen_s == now and (entry.acknowledged or entry.priority != "warning"))
            for key, entry in self.entries.items()
        )

    def _raise(self, finding: Finding, now: float, utc: float) -> None:
        key = finding.key
        earlier = self.entries[key] if self.active_priority(key) else None
        since_utc = earlier.since_utc if earlier else utc
        entry = self.entries[key] = Entry(finding, finding.priority, since_utc, finding.priority == "caution")
        self._timers[key] = _Timers(now, now)
        self._tell("escalated" if earlier else "raised", entry, utc)

    def _renew(self, entry: Entry, finding: Finding) -> None:
        self.changes += finding.priority != entry.finding.priority
        entry.finding = finding
        if entry.acknowledged:
            entry.priority = finding.priority

    def _age(self, key: str, entry: Entry, now: float, utc: float) -> None:
        timers = self._timers[key]
        if entry.unchecked:
            timers.seen_s = max(now, timers.seen_s)
        if now - timers.seen_s > entry.finding.clear_delay_s:
            entry.rectified = True
            self._tell("rectified", entry, utc)
            if entry.acknowledged:
                self._clear(key, utc)
        elif entry.priority == "warning" and not entry.acknowledged and now - timers.raised_s >= ESCALATION_S:
            entry.priority, timers.silent_until_s = "alarm", -1e18
            self._tell("escalated", entry, utc)

    def acknowledge(self, key: str, priority: Priority, utc: float) -> None:
        """An alert that has grown worse than the one the officer saw is not acknowledged."""
        entry = self.entries.get(key)
        if entry is None or entry.acknowledged or URGENCY[priority] < URGENCY[entry.priority]:
            return
        entry.acknowledged = True
        self._tell("acknowledged", entry, utc)
        if entry.rectified:
            self._clear(key, utc)

    def silence(self, now: float, utc: float) -> None:
        """Only what is sounding now; anything new or worse sounds at once."""
        for key, entry in self.entries.items():
            timers = self._timers[key]
            if self._sounds(key, now - _HEARD_BETWEEN_SILENCES_S):
                timers.silent_until_s = now + SILENCE_S
                self._tell("silenced", entry, utc)

    def _sounds(self, key: str, now: float) -> bool:
        entry = self.entries[key]
        return not (entry.acknowledged or entry.rectified) and now >= self._timers[key].silent_until_s

    def test(self, now: float) -> None:
        self._test_until_s = now + _TEST_S

    def sounding(self, now: float) -> Priority | None:
        if now < self._test_until_s:
            return "alarm"
        priorities = [entry.priority for key, entry in self.entries.items() if self._sounds(key, now)]
        return max(priorities, key=URGENCY.__getitem__, default=None)

    def alerts(self, now: float, *, rectified: bool) -> tuple[Alert, ...]:
        """Those not yet acknowledged first, the most urgent of them first, then the newest."""
        entries = [(key, entry) for key, entry in self.entries.items() if entry.rectified == rectified]
        entries.sort(key=lambda item: (item[1].acknowledged, -URGENCY[item[1].priority], -item[1].since_utc))
        return tuple(
            Alert(
                id=entry.finding.id,
                priority=entry.priority,
                text=entry.finding.text + (f" (last known: no {entry.unchecked})" if entry.unchecked else ""),
                advice=entry.finding.advice,
                key=key,
                since=utc_time(entry.since_utc),
                acknowledged=entry.acknowledged,
                silenced=not entry.acknowledged and now < self._timers[key].silent_until_s,
            )
            for key, entry in entries
        )

    def resume(self, entries: Iterable[Entry], now: float, utc: float) -> None:
        for entry in entries:
            key = entry.finding.key
            self.entries[key], self._timers[key] = entry, _Timers(now, now + _RESUME_HOLD_S)
            self._tell("resumed", entry, utc)

    def release(self, key: str) -> None:
        """Its condition is known to be over, so a resumed alert need be held no longer."""
        if key in self._timers:
            self._timers[key].seen_s = -1e18

    def _clear(self, key: str, utc: float) -> None:
        del self._timers[key]
        self._tell("cleared", self.entries.pop(key), utc)

    def _tell(self, step: AlertStep, entry: Entry, utc: float) -> None:
        self.changes += 1
        if self._on_event:
            finding = entry.finding
            self._on_event(
                AlertEvent(
                    time=utc_time(utc),
                    event=step,
                    key=finding.key,
                    id=finding.id,
                    priority=entry.priority,
                    text=finding.text,
                )
            )
