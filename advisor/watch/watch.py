"""The watch: a deterministic function of timed readings and orders. It runs the five stages in order."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Sequence

import msgspec

from advisor.vessel.schema import Vessel
from advisor.watch import memory, orders
from advisor.watch.advice.canopies import anchor_curves
from advisor.watch.alerts.board import CHECK_EVERY_S
from advisor.watch.alerts.instruments import FIRST_WORD_S
from advisor.watch.describe import describe
from advisor.watch.drift.outlook import Outlook
from advisor.watch.frames import Picture, Reception, TrailPoint
from advisor.watch.obey import obey
from advisor.watch.senses.clock import Clock
from advisor.watch.senses.legs import LEG_S, Leg
from advisor.watch.senses.sensed import Glance
from advisor.watch.snapshot import Alert, AlertEvent, Priority, Snapshot
from advisor.watch.stages import Review, Stages
from advisor.watch.trail import SPAN_S, Trail
from devices.errors import InputError
from devices.protocols import Decoders
from devices.readings import Reading, Talker, TimeOfDay

# Each leg brings a review; this is the longest wait for one.
_OVERDUE_AFTER_S = LEG_S + CHECK_EVERY_S
_IDLE_REVIEW_S = 2.0 * _OVERDUE_AFTER_S
_SHIPS_EVERY_S = 6.0
_TRAIL_EVERY_S = 60.0
HISTORY_EVENTS = 200
# By then, three checks or three reviews in a row have failed.
_UNCHECKED_AFTER_S, _UNREVIEWED_AFTER_S = 7.0, 110.0
# A clock that steps back less than this does not repeat its snapshots.
_REPEAT_AFTER_S = 300.0


class Watch:
    """`at` is when a thing arrived, in seconds that never run backward; only `take` and `order` matter.

    `on_snapshot` is called at each whole `every_s` of UTC, with what had arrived by then. Through a
    silence longer than `longest_silence_s`, the rest of those calls are left out.
    """

    def __init__(
        self,
        vessel: Vessel,
        every_s: float = 60.0,
        on_snapshot: Callable[[Snapshot], None] | None = None,
        on_alert: Callable[[AlertEvent], None] | None = None,
        longest_silence_s: float = math.inf,
        on_review: Callable[[Review], None] | None = None,
    ) -> None:
        self.stages = Stages.of(vessel, self._alert)
        self.instruments = self.stages.senses.instruments
        self._on_alert, self._on_review = on_alert, on_review
        self._history: deque[AlertEvent] = deque(maxlen=HISTORY_EVENTS)
        self._decoders = Decoders(vessel.sensors.xdr_names)
        self._clock = Clock()
        self._every_s, self._on_snapshot, self._longest_silence_s = every_s, on_snapshot, longest_silence_s
        self._now = 0.0
        self._started_s: float | None = None
        self._reviewed_s = self._heard_s = -math.inf
        # When the next check and trail point fall due; and the next check or snapshot.
        self._check_s = self._trail_s = self._due_s = -math.inf
        # The ships are looked at once in each span of `_SHIPS_EVERY_S`. This is the number of the last.
        self._ships_beat = -math.inf
        # The times of the next snapshot and of the last.
        self._mark_utc = self._marked_utc = -math.inf
        # When a check, and a review, last ran to its end.
        self._good_check_s = self._good_review_s = 0.0
        # Whether anything has been heard or ordered since the last check; and until when, if not, a check
        # can find nothing new.
        self._is_stirred, self._idle_until_s = True, -math.inf
        self._recalled: memory.Memory | None = None
        self._trail = Trail()
        self.review = self._run_stages(self._glance(), None)

    def _run_stages(self, now: Glance, leg: Leg | None) -> Review:
        """Bring the slow things up to date. Each stage is given values from those before it."""
        senses, drift, surroundings, adviser, lookout = self.stages
        sensed = senses.review(now.at, now.utc)
        prospect = drift.review(now, sensed, leg)
        gear = surroundings.gear.placed(now, prospect)
        ahead = surroundings.review(now, gear, prospect, sensed.vessel.limits)
        advice = adviser.review(now, sensed, prospect, gear, ahead)
        lookout.review(now, sensed, prospect, ahead, advice)
        return Review(leg, sensed, prospect, ahead, advice, surroundings.gear.last_run)

    def _follow_gear(self, now: Glance) -> None:
        """A buoy is a current meter: what it shows goes in with the next leg, as a reading would."""
        prospect, gear = self.review.prospect, self.stages.surroundings.gear
        if gear.has_nothing_to_follow(now):
            return
        for run in gear.update(now, prospect.current_ms, has_way_on=prospect.doing.has_way_on):
            self.stages.drift.learner.see_buoy(run.velocity_ms, run.spread_ms, now.at, now.at - run.at)

    def _look_out(self, now: Glance) -> None:
        """The quick conditions, and the life of every alert."""
        review, running_s = self.review, now.at - (self._started_s or 0.0)
        surroundings, lookout = self.stages.surroundings, self.stages.lookout
        vessel, doing = review.sensed.vessel, review.prospect.doing
        gear = surroundings.gear.placed(now, review.prospect)
        if (beat := now.at // _SHIPS_EVERY_S) != self._ships_beat:
            self._ships_beat = beat
            surroundings.match_ships(now)
            ships = surroundings.encounters(now, review.sensed, review.prospect, gear)
            lookout.see_ships(ships, review.ahead, doing, vessel.limits)
        lookout.check(now, running_s, vessel, doing, gear, review.ahead, review.advice.goal)

    @property
    def utc(self) -> float:
        return self._now + self._clock.offset_s

    @property
    def is_watching(self) -> bool:
        """False while its checks or its reviews keep failing, though time may still pass."""
        return (
            self._now - self._good_check_s < _UNCHECKED_AFTER_S
            and self._now - self._good_review_s < _UNREVIEWED_AFTER_S
        )

    @property
    def outlook(self) -> Outlook:
        return self.stages.drift.outlook

    def hear(self, at: float, source: str, sentence: str) -> None:
        """Take one line, of any protocol, that a framer has passed."""
        for talker, text, readings in self._decoders.hear(source, sentence):
            self.take(at, talker, text, readings)

    def take(self, at: float, talker: Talker, text: str, readings: Sequence[Reading]) -> None:
        """Take the readings of one message, in any protocol. Its text is only shown."""
        now = at + self._clock.skipped_s
        if now > self._due_s:
            self._run_until(now)
        self._now = self._heard_s = now
        self._is_stirred = True
        instruments = self.instruments
        instruments.heard[talker.kind] += 1
        instruments.latest.append(text)
        handlers = instruments.handlers
        for reading in readings:
            if type(reading) is TimeOfDay:
                if self._clock.hear(reading, now):
                    now = self._clock_moved(at)
            elif refusal := handlers[type(reading)](reading, talker, now):
                instruments.dropped[talker.kind, refusal] += 1
                instruments.refusals.note(reading, talker.kind, refusal, now)

    def advance(self, at: float) -> None:
        now = at + self._clock.skipped_s
        if now > self._due_s:
            self._run_until(now)
        self._now = now

    def order(self, at: float, order: orders.Order) -> None:
        """Raises InputError, and changes nothing, if the order cannot be carried out."""
        try:
            # A struct built in Python has not had its ranges checked.
            msgspec.convert(msgspec.to_builtins(order), orders.Order)
        except msgspec.ValidationError as error:
            raise InputError(f"order refused: {error}") from None
        self.advance(at)
        now, self._is_stirred = self._glance(), True
        if isinstance(order, orders.Resume):
            self._recalled = memory.recall(order.memory, self.stages, now)
        else:
            obey(order, self.stages, now, self.review)
        self._follow_gear(now)
        self._review(now, None)
        self._look_out(now)

    def snapshot(self) -> Snapshot:
        return describe(self.stages, self._glance(), self.review, self._trail, self._clock)

    def alerts(self) -> tuple[Alert, ...]:
        """The active ones, then those that ended unacknowledged; far cheaper than a snapshot."""
        board = self.stages.lookout.board
        return board.alerts(self._now, rectified=False) + board.alerts(self._now, rectified=True)

    def sounding(self) -> Priority | None:
        return self.stages.lookout.board.sounding(self._now)

    def picture(self) -> Picture:
        now, review, surroundings = self._glance(), self.review, self.stages.surroundings
        chart, land, fix = surroundings.chart, surroundings.land.chart, now.last_fix
        return Picture(
            trail=tuple(point for point in self._trail.points if abs(point.epoch_s - now.utc) <= SPAN_S),
            vessel=review.sensed.vessel,
            outlines=chart.outlines(fix.lat, fix.lon) if chart and fix else (),
            land=land.outlines(fix.lat, fix.lon, filled=True) if land and fix else (),
            other_targets=surroundings.gear.other_targets(now),
            history=tuple(self._history),
            wind_forecast=self.stages.drift.outlook.rows_that_matter(now.utc),
            anchor=anchor_curves(review.sensed.handling, review.advice.situation),
        )

    def reception(self) -> Reception:
        return self.stages.senses.tally.reception(self._now)

    def show_past(self, trail: Iterable[TrailPoint], history: Iterable[AlertEvent]) -> None:
        """What came before this watch began. It goes into the picture, and changes nothing else."""
        self._trail.points.extend(trail)
        self._history.extend(history)

    def memory(self) -> str:
        """What a `Resume` order needs to take the watch up again after a restart."""
        utc = self._recalled.utc if self._recalled else self._reviewed_s + self._clock.offset_s
        return memory.remember(self.stages, utc, self._reviewed_s, self._recalled)

    def _glance(self) -> Glance:
        return self.stages.senses.glance(self._now, self._now + self._clock.offset_s)

    def _alert(self, event: AlertEvent) -> None:
        self._history.append(event)
        if self._on_alert:
            self._on_alert(event)

    def _run_until(self, now: float) -> None:
        """Do, in order, all that fell due before `now`."""
        if self._started_s is None:
            self._started_s = self._check_s = self._now = now
            self._good_check_s = self._good_review_s = now
            self.stages.drift.modes.begin(now)
            self._set_mark()
        silent_since_s = self._now
        while True:
            mark_s = self._mark_utc - self._clock.offset_s
            self._due_s = min(self._check_s, mark_s)
            if self._due_s >= now:
                return
            if self._due_s - silent_since_s > self._longest_silence_s:
                self._now = self._check_s = now
                self._set_mark()
            elif self._check_s <= mark_s:
                self._now = max(self._now, self._check_s)
                self._check_s += CHECK_EVERY_S
                self._check(self._started_s, min(now, mark_s))
            else:
                self._now, self._marked_utc = mark_s, self._mark_utc
                self._mark_utc += self._every_s
                if self._on_snapshot:
                    self._on_snapshot(self.snapshot())

    def _set_mark(self) -> None:
        self._mark_utc = math.ceil((self.utc - 1e-4) / self._every_s) * self._every_s
        if 0.0 <= self._marked_utc - self._mark_utc < _REPEAT_AFTER_S:
            self._mark_utc = self._marked_utc + self._every_s

    def _clock_moved(self, at: float) -> float:
        if at + self._clock.skipped_s == self._now:
            self._set_mark()
        self._due_s = -math.inf
        self.advance(at)
        # The rest of the message is still to be taken.
        self._is_stirred = True
        return self._now

    def _check(self, started_s: float, undisturbed_until_s: float) -> None:
        now, lookout = self._now, self.stages.lookout
        if self._is_stirred or now >= self._idle_until_s or not lookout.is_settled:
            # While readings keep coming, it is not worth working out how long she will be idle.
            is_busy = self._is_stirred and self._idle_until_s == -math.inf
            self._is_stirred, self._idle_until_s = False, -math.inf
            glance = self._check_afresh(started_s)
            if not is_busy and self.stages.surroundings.are_empty(glance):
                self._idle_until_s = self._next_change_s(started_s)
        else:
            lookout.repeat(now, self.utc)
        self._good_check_s = now
        if self._check_s < self._idle_until_s and lookout.is_settled and lookout.board.is_at_rest(now):
            self._skip_checks(min(undisturbed_until_s, self._idle_until_s))

    def _skip_checks(self, until_s: float) -> None:
        """All but the last, which brings the board's timers up to date."""
        self._check_s += CHECK_EVERY_S * max(math.ceil((until_s - self._check_s) / CHECK_EVERY_S) - 1, 0)

    @property
    def _review_due_s(self) -> float:
        """If no leg comes first. With nothing heard since the last, a review has little to find."""
        return self._reviewed_s + (_OVERDUE_AFTER_S if self._heard_s > self._reviewed_s else _IDLE_REVIEW_S)

    def _next_change_s(self, started_s: float) -> float:
        """The soonest that time alone can change what a check finds or does, with no gear or ships about."""
        first_word_s = started_s + FIRST_WORD_S
        return min(
            self.stages.senses.same_until_s(self._now),
            first_word_s if first_word_s >= self._now else math.inf,
            self._review_due_s,
            self._trail_s,
        )

    def _check_afresh(self, started_s: float) -> Glance:
        now, senses = self._glance(), self.stages.senses
        self._follow_gear(now)
        leg = senses.cut_leg(now.at)
        if (
            leg
            or now.at > self._review_due_s
            or senses.has_news(now.at)
            or self.stages.surroundings.has_news()
        ):
            if leg and self._recalled:
                memory.reconcile(self._recalled, self.stages, now, leg, started_s)
                self._recalled = None
            self._review(now, leg)
        self._look_out(now)
        if now.at >= self._trail_s:
            self._trail_s = now.at + _TRAIL_EVERY_S
            pressure_pa = senses.instruments.levels["pressure_pa"].fresh(now.at)
            self._trail.extend(now, self.review.prospect, self.review.sensed.mean_wind_ms, pressure_pa)
            senses.tally.count(now.at)
        return now

    def _review(self, now: Glance, leg: Leg | None) -> None:
        self._reviewed_s = now.at
        # Until the first leg after a restart, the time of day is only the computer's.
        if not self._recalled:
            self.stages.adviser.drop_old_goal(now.utc)
        self.review = self._run_stages(now, leg)
        self._good_review_s = now.at
        if self._on_review:
            self._on_review(self.review)
