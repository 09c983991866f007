"""Weighs what she is doing: a hidden Markov model over the five ways, with the officer's word.

This is the one place that decides the mode. An anchor that fails is one of its changes of state, so the
header, the forecast, the advice and the alarm all turn together.
"""

import math
from typing import NamedTuple

from advisor.models.rode.rope import rode_length_m
from advisor.vessel.schema import Vessel
from advisor.watch.drift.doing import Doing, Failure, chance_of
from advisor.watch.drift.evidence import Evidence
from advisor.watch.drift.fair_current import FairCurrent
from advisor.watch.drift.leeway import Leeways
from advisor.watch.drift.paying_out import BROUGHT_UP_S, PayingOut
from advisor.watch.drift.rest import Rest, score_within_swing
from advisor.watch.drift.riding import DRAWS_MS, Ridden, Riding
from advisor.watch.drift.swing import BroughtUp, Lay, Swing
from advisor.watch.drift.ways import (
    ADRIFT,
    ANCHORS,
    FAST,
    FIRST_CHANCES,
    MARGIN,
    RIDING,
    STATION,
    UNDERWAY,
    likeliest,
    move,
    surely,
    transitions,
    weighed,
)
from advisor.watch.drift.weather import Weather
from advisor.watch.orders import Word
from advisor.watch.senses.legs import LONGEST_LEG_S, Leg
from advisor.watch.snapshot import STOPPED, AnchorWatch, Mode, ModeChances
from devices.readings import Fix

# Another mode is taken up when it is this many times as likely as the present one.
_ODDS_TO_CHANGE = 4.0
# She carries her way for this long after the engine stops.
_CARRIES_WAY_S = 300.0
# For this long after the word, what it overruled is no news.
_OVERRULES_S = 1200.0
# After so long switched off, a word is of an anchor that has gone out afresh.
_NEW_WORD_S = 1800.0
# Hauling is over when she has drifted or steamed for this long, and at the latest after this.
_HAULED_S, _LONGEST_HAUL_S = 600.0, 3600.0
# With no word from the officer, falling off is an alarm only after this long of plainly riding in this wind.
_PLAINLY_RODE_S, _PLAIN_WIND_MS = 900.0, 6.0
# Her speed may show a parted rode this long before her bow does.
_FALLS_OFF_S = 360.0
# A sea anchor that has failed may be gone, or only aboard. For the rest of the night it is not relied on.
_CANOPY_DOUBTED_S = 12 * 3600.0
# A shorter rest may have been slack water.
_PLAINLY_FAST_S = 1800.0


class Saved(NamedTuple):
    """What outlasts a restart."""

    seen: Mode = "unknown"
    age_s: float = 0.0
    word: Word | None = None
    failure: Failure | None = None
    rode_s: float = 0.0
    paying_out_m: float | None = None
    cable_m: float | None = None
    sheer_deg: float | None = None
    ridden: Ridden | None = None
    # While the anchor watch is armed.
    brought_up: BroughtUp | None = None
    lays: tuple[Lay, ...] = ()
    fair_current: tuple[float, float] | None = None
    # How much longer each is doubted.
    canopy_doubt_s: float = 0.0
    rest_doubt_s: float = 0.0


class ModeEstimator:
    def __init__(self) -> None:
        self._chances = list(FIRST_CHANCES)
        self._evidence = Evidence()
        self._seen: Mode = "unknown"
        self._word: Word | None = None
        self._failure: Failure | None = None
        self._canopy_doubted_until_s = -math.inf
        self._seen_s = self._word_s = 0.0
        self._rest, self._fair_current = Rest(), FairCurrent()
        # What the instruments showed when the officer said otherwise.
        self._overruled: Mode = "unknown"
        self._paying_out: PayingOut | None = None
        self._riding: Riding | None = None
        # How long she has plainly ridden.
        self._rode_s = 0.0
        # The officer has said that she is stopped, and she has not been seen to steam since.
        self._vouched = False
        # From a restart until the time and place are known; and each word and cable that was given since.
        self._resumed: Saved | None = None
        self._told_since: list[tuple[Word | None, float | None]] = []

    def doing(self, vessel: Vessel, now: float) -> Doing:
        word, swing = self._word, self._rest.swing
        told = None if word == "hauling" or self._failure else word
        armed = swing is not None and word == "stationary"
        return Doing(
            mode=told or self._seen,
            since_s=self._word_s if told and told != self._seen else self._seen_s,
            seen=self._seen,
            chances=ModeChances(*[round(1000.0 * chance) / 1000.0 for chance in self._chances]),
            word=word,
            failure=self._failure,
            anchor_watch=AnchorWatch(round(swing.dragged_m), vessel.limits.anchor_drag_m, swing.cable_m)
            if swing and armed
            else None,
            bringing_up=self._paying_out is not None,
            steams_on=self._paying_out is not None and self._paying_out.steams_on,
            rides_surely=word == "sea_anchor" or self._rode_s >= _PLAINLY_RODE_S,
            steady_ms=self._evidence.steady_ms(),
            drift_fits=self._drift_fits(now),
            canopy_is_doubted=now < self._canopy_doubted_until_s,
        )

    def _drift_fits(self, now: float) -> bool:
        if self._seen == "stationary":
            return self._word != "stationary" and now < self._rest.doubted_until_s
        return self._seen == "underway" and self._fair_current.could_be_all

    def begin(self, now: float) -> None:
        self._seen_s = self._rest.steamed_s = now

    def resume(self, saved: Saved, now: float, vessel: Vessel) -> None:
        self._resumed = saved
        self._take_up(saved, now, vessel)

    def _take_up(self, saved: Saved, now: float, vessel: Vessel) -> None:
        self._word, self._word_s, self._failure, self._rode_s = saved.word, now, saved.failure, saved.rode_s
        self._canopy_doubted_until_s = now + saved.canopy_doubt_s
        self._rest.doubted_until_s = now + saved.rest_doubt_s
        self._seen, left_m = saved.seen, saved.paying_out_m
        self._paying_out = None if left_m is None else PayingOut(self._evidence, left_m, now, has_way=True)
        self._seen_s, self._riding = now - saved.age_s, None
        self._vouched = saved.seen in STOPPED and (saved.word in STOPPED or saved.failure is not None)
        self._chances = list(FIRST_CHANCES)
        if saved.seen != "unknown":
            self._chances = surely(saved.seen)
        if saved.seen in STOPPED:
            self._evidence.forget_the_current()
        self._fair_current = FairCurrent(saved.fair_current)
        if saved.sheer_deg:
            self._evidence.recall_sheer(saved.sheer_deg)
        is_fast = "stationary" in (saved.seen, saved.word)
        self._rest.swing = Swing(vessel.length_m, saved.cable_m) if is_fast else None

    def reconcile(self, absent_s: float | None, fix: Fix, leg: Leg, vessel: Vessel) -> None:
        """Before the first leg after a restart, which ends at `fix`. None is too long an absence."""
        saved, told, began_s = self._resumed, self._told_since, leg.end_s - leg.duration_s
        self._resumed, self._told_since = None, []
        if saved is None or self._failure not in (None, saved.failure):
            # Her bow has shown a failure since, which is newer than anything recalled.
            return
        if absent_s is None or (told and absent_s > _NEW_WORD_S):
            saved = Saved()
        if told or absent_s is None:
            self._take_up(saved, began_s, vessel)
        if saved.brought_up:
            self._rest.swing = Swing.resumed(
                vessel.length_m, saved.cable_m, saved.brought_up, saved.lays, fix
            )
            self._rest.swing.place_m -= leg.run_m
        elif self._paying_out:
            self._paying_out.allow_for_absence(absent_s or 0.0)
        elif saved.ridden:
            self._riding = Riding(rode_length_m(vessel))
            self._riding.resume(saved.ridden, absent_s or 0.0, leg)
        # What a word means depends on what she was doing, which is only now known.
        for word, cable_m in told:
            self.tell(word, began_s, vessel, cable_m)

    def saved(self, now: float, fix: Fix | None) -> Saved:
        swing = self._rest.swing if self._word == "stationary" else None
        saved = (None if self._told_since else self._resumed) or Saved(
            ridden=self._riding.saved() if self._riding else None,
            brought_up=swing.brought_up(fix) if swing and fix else None,
            lays=swing.lays if swing else (),
        )
        return saved._replace(
            seen=self._seen,
            age_s=now - self._seen_s,
            word=self._word,
            failure=self._failure,
            rode_s=round(self._rode_s),
            paying_out_m=self._paying_out.left_m if self._paying_out else None,
            cable_m=swing.cable_m if swing else None,
            sheer_deg=round(self._evidence.sheer_deg),
            fair_current=self._fair_current.saved(),
            canopy_doubt_s=max(self._canopy_doubted_until_s - now, 0.0) // 1.0,
            rest_doubt_s=max(self._rest.doubted_until_s - now, 0.0) // 1.0,
        )

    def tell(self, word: Word | None, now: float, vessel: Vessel, cable_m: float | None) -> None:
        if self._resumed:
            self._told_since.append((word, cable_m))
        is_armed = word == self._word == self._seen == "stationary"
        if is_armed and cable_m and self._rest.swing and self._rest.swing.takes_cable(cable_m):
            return
        if word != "sea_anchor":
            self._paying_out = None
        elif not (self._paying_out or (self._seen == "sea_anchor" and now - self._seen_s >= BROUGHT_UP_S)):
            # If she has only just seemed to ride, she may have stopped head to wind to stream it.
            left_m, has_way = 1.5 * rode_length_m(vessel), self._seen == "underway"
            self._paying_out = PayingOut(self._evidence, left_m, now, has_way=has_way)
        self._word, self._word_s, self._failure, self._rode_s = word, now, None, 0.0
        self._overruled = self._seen if word == "drifting" else "unknown"
        self._fair_current.tell(is_under_way=word == "underway")
        self._believe(word, now, vessel)
        self._rest.swing = None
        if self._seen == "stationary":
            self._rest.bring_up(vessel, cable_m)

    def expect_veering(self, now: float) -> None:
        if self._riding:
            self._riding.expect_veering(now)

    def _believe(self, word: Word | None, now: float, vessel: Vessel) -> None:
        chances = self._chances
        if word in ANCHORS:
            chances[:] = surely(word)
        elif word == "drifting":
            move(chances, (UNDERWAY, STATION, FAST), ADRIFT)
        elif word == "underway" or vessel.sea_anchor is None:
            move(chances, (RIDING,), STATION)
        if word in STOPPED and self._seen not in STOPPED:
            self._evidence.forget_the_current()
        self._vouched = word in STOPPED or (self._vouched and word == "hauling")
        if word is not None or self._seen != "unknown":
            self._see(likeliest(self._chances), now)

    def follow(self, leg: Leg, vessel: Vessel, weather: Weather, leeways: Leeways) -> None:
        riding = self._follow_riding(leg, vessel, weather, leeways)
        scores = self._evidence.of_leg(leg, weather, leeways, self._word, riding, vouched=self._vouched)
        if leg.duration_s > LONGEST_LEG_S:
            scores = [0.0] * len(scores)
        self._rest.follow(leg)
        # A leg that looks like the engine must not be explained away as a new current.
        believed = math.exp(min(max(scores[ADRIFT], scores[RIDING]) - scores[UNDERWAY], 0.0))
        if self._standing_word in ANCHORS:
            self._allow_for_anchor(scores, leg, weather)
        scores[FAST] = self._fast_score(scores, leg.end_s, vessel)
        self._fair_current.follow(scores, leg.duration_s)
        if paying_out := self._paying_out:
            paying_out.follow(leg, weather, leeways)
            self._paying_out = None if paying_out.is_over else paying_out
            if paying_out.is_over and paying_out.steams_on:
                self._chances = surely("underway")
        else:
            self._weigh(scores, leg.duration_s, vessel)
            chances = [believed * each for each in self._chances]
            self._evidence.learn(leg, chances, weather, leeways, self._word, riding)
        if abs(weather.wind_ms) >= _PLAIN_WIND_MS:
            self._rode_s += leg.duration_s * self._chances[RIDING]
        self._decide(leg.end_s)
        has_lost_way = 0.0 <= leg.end_s - self._word_s - _CARRIES_WAY_S < leg.duration_s
        if has_lost_way and self._word == "drifting" and self._overruled == self._seen == "underway":
            # The word came as the engine stopped, and her way has since outweighed it.
            self._believe(self._word, leg.end_s, vessel)
        self._rest.note_mode(self._seen, leg, vessel, is_armed=self._word == "stationary")

    def _follow_riding(self, leg: Leg, vessel: Vessel, weather: Weather, leeways: Leeways) -> Riding | None:
        if self._paying_out or not self._word == self._seen == "sea_anchor":
            self._riding = None
            return None
        # An engine that eases the rode changes how she lies and drifts.
        if self._riding is None or leg.propelled:
            self._riding = Riding(rode_length_m(vessel))
        self._riding.follow(leg, weather, leeways)
        if self._riding.slack_m:
            self._paying_out = PayingOut(self._evidence, self._riding.slack_m, leg.end_s)
        return self._riding

    def follow_bow(
        self, angle_deg: float, seconds: float, now: float, vessel: Vessel, weather: Weather, leeways: Leeways
    ) -> None:
        """With no position the mode stays as it was, but her bow still shows a parted rode."""
        if paying_out := self._paying_out:
            paying_out.drift(seconds, now, weather, leeways)
            self._paying_out = None if paying_out.is_over else paying_out
        elif self._seen == "sea_anchor":
            scores = self._evidence.of_bow(angle_deg, weather, leeways)
            scores[UNDERWAY] = scores[STATION] = scores[FAST] = scores[RIDING]
            self._weigh(scores, seconds, vessel)
            self._decide(now)

    @property
    def _standing_word(self) -> Word | None:
        """An anchor that has surely failed is watched as one that the officer had entered."""
        return self._failure.anchor if self._failure and self._failure.is_sure else self._word

    def _allow_for_anchor(self, scores: list[float], leg: Leg, weather: Weather) -> None:
        if self._standing_word == "stationary":
            # An anchor that drags holds her head to wind as a canopy would.
            scores[ADRIFT] = max(scores[ADRIFT], scores[RIDING])
        elif not self._failure and (weather.known or weather.wind_ms) and abs(weather.wind_ms) < DRAWS_MS:
            scores[ADRIFT] = min(scores[ADRIFT], scores[RIDING] - MARGIN)
        if self._failure and leg.end_s - self._seen_s < _FALLS_OFF_S:
            scores[RIDING] = min(scores[RIDING], scores[ADRIFT])
        if not self._evidence.has_plain_way(leg):
            # Only plain steaming may end the watch on an anchor, or the alarm for one.
            scores[UNDERWAY] = min(scores[UNDERWAY], max(scores[ADRIFT], scores[RIDING]) - MARGIN)

    def _fast_score(self, scores: list[float], now: float, vessel: Vessel) -> float:
        if swing := self._rest.swing:
            return score_within_swing(swing, scores, vessel, is_armed=self._word == "stationary")
        way = self._chances.index(max(self._chances))
        return self._rest.score_of_arriving(scores, way, self._seen, self._evidence.lately_ms, now)

    def _weigh(self, scores: list[float], seconds: float, vessel: Vessel) -> None:
        arrivals = transitions(round(seconds), self._standing_word, vessel.sea_anchor is not None)
        self._chances = weighed(self._chances, arrivals, scores, seconds)

    def _decide(self, now: float) -> None:
        chances, was, best = ModeChances(*self._chances), self._seen, likeliest(self._chances)
        present = 1.0 - chance_of(best, chances) if was == "unknown" else chance_of(was, chances)
        if best != was and chance_of(best, chances) > _ODDS_TO_CHANGE * present:
            self._failure = self._failure_in(was, best, now)
            # A forgotten word lapses, but not because the instruments go on showing what it overruled.
            is_news = was != "unknown" and not (best == self._overruled and now - self._word_s < _OVERRULES_S)
            if is_news and self._word not in (best, "hauling") and not self._failure:
                self._word = None
            self._see(best, now)
            if self._failure:
                self._rest.forget_the_approach()
            if self._failure and self._failure.is_sure:
                # However she now drifts, that is no reason to think that someone has started the engine.
                self._vouched = True
                self._evidence.forget_the_current()
        if self._failure and self._failure.anchor == "sea_anchor":
            self._canopy_doubted_until_s = now + _CANOPY_DOUBTED_S
        if self._word == "hauling":
            free_s = now - max(self._seen_s, self._word_s) if self._seen in ("drifting", "underway") else 0.0
            if free_s > _HAULED_S or now - self._word_s > _LONGEST_HAUL_S:
                self._word = None

    def _failure_in(self, was: Mode, mode: Mode, now: float) -> Failure | None:
        if mode not in STOPPED or self._word not in (None, was):
            return None
        if was == "sea_anchor" and (self._word or self._rode_s >= _PLAINLY_RODE_S):
            return Failure(was, is_sure=True)
        if was == "stationary" and (self._word or now - self._seen_s >= _PLAINLY_FAST_S):
            return Failure(was, is_sure=self._word is not None)
        return None

    def _see(self, mode: Mode, now: float) -> None:
        if mode == self._seen:
            return
        self._rest.note_change(mode, now - self._seen_s if self._seen in STOPPED else 0.0, now)
        self._seen, self._seen_s, self._rode_s = mode, now, 0.0
        self._vouched = self._vouched and mode in STOPPED
        if mode == "sea_anchor":
            self._canopy_doubted_until_s = -math.inf
