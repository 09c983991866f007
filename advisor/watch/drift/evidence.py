"""Turns each leg into evidence for the five ways, and remembers the little that this takes."""

import cmath
import math
from collections import deque
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, takewhile
from statistics import median

import msgspec

from advisor.geo import signed_deg
from advisor.watch.drift import cues
from advisor.watch.drift.cues import Bow, Likelihoods, Water
from advisor.watch.drift.leeway import Leeways
from advisor.watch.drift.riding import Riding
from advisor.watch.drift.states import CURRENT_REACH_M
from advisor.watch.drift.ways import ADRIFT, ANCHORS, RIDING
from advisor.watch.drift.weather import Weather
from advisor.watch.orders import Word
from advisor.watch.senses.legs import Leg, mean_velocity, off_bow_deg

_SEA_M2_S2 = 0.3**2
# The current is followed with this lag. The strongest tide leaves it 0.15 m/s behind; an engine, far more.
_CURRENT_LAG_S, _CURRENT_KNOWN_M2_S2 = 600.0, 0.07**2
_CURRENT_FADES_S = 4 * 3600.0
_LATELY_S = 600.0
_PLAIN_WAY_MS, _STRONG_CURRENT_MS, _SURELY_STEAMING_MS = 1.2, 1.6, 3.5
_RIDING_SURGE_MS, _MANOEUVRE_MS = 0.15, 0.7
_ADRIFT_SPREAD_DEG = 20.0
# A canopy that lets her lie wider than this cannot be told from none.
_WIDEST_RIDING_DEG = 50.0
# How far she sheers is learned over this long. Only an anchor that is known to be out explains a wide sheer.
_SHEER_LEARNED_S, _LEAST_SHEER_DEG, _USUAL_SHEER_DEG, _WIDEST_SHEER_DEG = 600.0, 12.0, 16.0, 28.0
_FALLEN_OFF_DEG, _SWING_FADES_S = 65.0, 3600.0


class _Minute(msgspec.Struct, frozen=True):
    ground_ms: complex
    heading: complex


class Evidence:
    def __init__(self) -> None:
        self._legs: deque[Leg] = deque()
        self._current_ms, self._variance_m2_s2, self._leeway_ms = 0j, _SEA_M2_S2, 0j
        # Her velocity over the ground in the last ten minutes.
        self.lately_ms = 0j
        self._unseen_shift_deg = 0.0
        # The mean square of her bow's angle while she rides, beyond what the model gives.
        self._sheer_deg2 = _USUAL_SHEER_DEG**2
        # The widest that the wind has lately been on each bow, since it was last abeam.
        self._port_deg = self._starboard_deg = 0.0

    def has_plain_way(self, leg: Leg) -> bool:
        """More than she would make to ease an anchor, or than any current and gale would give her."""
        ground_ms = leg.run_m / leg.duration_s
        # A canopy that takes away her leeway gives her no headway.
        ways_ms = (ground_ms - self._current_ms - each for each in (self._leeway_ms, 0j))
        ahead_ms = min((each / leg.heading).real if leg.heading else abs(each) for each in ways_ms)
        # A tide runs past the log of a ship that drags, but it does not also carry her ahead.
        by_log_ms = (
            min(leg.water_ms.real, (ground_ms / leg.heading).real) if leg.water_ms and leg.heading else 0.0
        )
        ahead_ms -= 2.0 * math.sqrt(self._variance_m2_s2)
        return max(ahead_ms, by_log_ms) > _PLAIN_WAY_MS or abs(ground_ms) > _SURELY_STEAMING_MS

    def steady_ms(self) -> complex:
        """Over the ground in the last ten minutes, or since she last changed her speed or course."""
        if not self._legs:
            return 0j
        latest_ms = self._legs[-1].run_m / self._legs[-1].duration_s
        alike = takewhile(
            lambda leg: abs(leg.run_m / leg.duration_s - latest_ms) < _MANOEUVRE_MS, reversed(self._legs)
        )
        return mean_velocity(list(alike))[0]

    def forget_the_current(self) -> None:
        """The officer says that she is stopped, so whatever carries her now is the current."""
        self._variance_m2_s2 = 1.0

    @property
    def sheer_deg(self) -> float:
        return math.sqrt(self._sheer_deg2)

    def recall_sheer(self, sheer_deg: float) -> None:
        self._sheer_deg2 = sheer_deg**2

    def allow_wide_riding(self) -> None:
        """The anchor is out and has not brought her right up, but it may hold her as well as it can."""
        self._sheer_deg2 = _WIDEST_SHEER_DEG**2

    def of_leg(
        self,
        leg: Leg,
        weather: Weather,
        leeways: Leeways,
        word: Word | None,
        riding: Riding | None,
        *,
        vouched: bool,
    ) -> list[float]:
        """Log likelihoods.

        `riding` is given while an entered sea anchor holds. `vouched` is that she is said to be stopped.
        """
        self._legs.append(leg)
        while leg.end_s - self._legs[0].end_s >= _LATELY_S - 5.0:
            self._legs.popleft()
        self.lately_ms, lately_s = mean_velocity(self._legs)
        rest = cues.at_rest(leg.run_m / leg.duration_s, self.lately_ms, lately_s)
        credit = 1.0 if vouched else cues.sea_allows(self._current_ms)
        water = Water(self._current_ms, self._variance_m2_s2, credit, self._leeway_ms)
        angle_deg = self._wind_angle_deg(leg, weather)
        sheering = self._sheering(angle_deg or 0.0, leg.duration_s)
        found = [cues.track(leg, water, _leeways_ms(angle_deg, weather, leeways, riding), rest, sheering)]
        if riding:
            found += self._of_holding(leg, angle_deg, weather, leeways, riding)
        elif angle_deg is None or (
            word == "sea_anchor" and (leg.wind_angle_deg is None or leg.vane_is_stuck)
        ):
            # An old wind, or a stuck vane, must not end the alarm for one that has failed.
            found.append(cues.NO_BOW)
        else:
            found.append(self._bow(angle_deg, leg.heading, weather, leeways))
            found.append(cues.worth_streaming(abs(weather.wind_ms)))
        if len(minutes := self._minutes()) > 1:
            turns_deg = [
                math.degrees(cmath.phase(now.heading / then.heading)) for now, then in pairwise(minutes)
            ]
            yaw_deg = median(map(abs, turns_deg))
            found.append(cues.yaw(_luff_deg(angle_deg, turns_deg[0]), yaw_deg))
            if word != "sea_anchor" and len(body_ms := _since_last_manoeuvre_ms(minutes)) > 2:
                ahead_ms, abeam_ms = _scatter([v.real for v in body_ms]), _scatter([v.imag for v in body_ms])
                found.append(cues.surge(ahead_ms, abeam_ms, yaw_deg))
        # The engine may be easing an anchor that is out.
        if leg.propelled is not None and word not in ANCHORS:
            found.append(cues.shaft(leg.propelled))
        if leg.depth_m is not None:
            found.append(cues.depth(leg.depth_m))
        return [math.log(math.prod(way)) for way in zip(*found, strict=True)]

    def _of_holding(
        self, leg: Leg, angle_deg: float | None, weather: Weather, leeways: Leeways, riding: Riding
    ) -> list[Likelihoods]:
        """For an entered sea anchor that has held until now."""
        # Kept up while the anemometer works, so that there is a record if it fails.
        carried_ms, turned_deg = riding.changes()
        carried_off = cues.carried_off(carried_ms, turned_deg)
        if angle_deg is None:
            return [cues.UNSEEN_BOW, carried_off]
        bow, wind_ms = self._bow(angle_deg, leg.heading, weather, leeways), abs(weather.wind_ms)
        if leg.wind_angle_deg is None:
            return [cues.not_yet_fallen_off(bow), carried_off]
        unexplained_deg = riding.unexplained_deg(angle_deg)
        bow = cues.swinging(bow, unexplained_deg, riding.lag_deg, wind_ms, self._riding(leeways))
        wider_deg = riding.wider_deg(unexplained_deg, _shifted_deg(angle_deg, leg.heading, weather))
        return [
            cues.not_yet_fallen_off(bow),
            cues.outruns(riding.outrun, wind_ms),
            cues.lies_wider(wider_deg, wind_ms),
            *([carried_off] if leg.vane_is_stuck and turned_deg else []),
        ]

    def of_bow(self, angle_deg: float, weather: Weather, leeways: Leeways) -> list[float]:
        """With no position, her bow alone."""
        return [math.log(each) for each in self._bow(angle_deg, None, weather, leeways)]

    def learn(
        self,
        leg: Leg,
        chances: Sequence[float],
        weather: Weather,
        leeways: Leeways,
        word: Word | None,
        record: Riding | None = None,
    ) -> None:
        """As far as she is believed to go with the water."""
        kept = math.exp(-leg.duration_s / _CURRENT_FADES_S - abs(leg.run_m) / CURRENT_REACH_M)
        adrift, riding = chances[ADRIFT], chances[RIDING]
        stopped = (adrift + riding) ** 2
        kept += (1.0 - kept) * stopped
        self._current_ms, self._leeway_ms = kept * self._current_ms, kept * self._leeway_ms
        self._variance_m2_s2 = _SEA_M2_S2 + (self._variance_m2_s2 - _SEA_M2_S2) * kept**2
        angle_deg = self._wind_angle_deg(leg, weather)
        if stopped > 1e-4:
            free_ms, riding_ms = _leeways_ms(angle_deg, weather, leeways, record) or (0j, 0j)
            leeway_ms = (adrift * free_ms + riding * riding_ms) / (adrift + riding)
            doubt = self._variance_m2_s2 * leg.duration_s
            gain = stopped * doubt / (doubt + _CURRENT_KNOWN_M2_S2 * _CURRENT_LAG_S)
            self._current_ms += gain * (leg.run_m / leg.duration_s - leeway_ms - self._current_ms)
            self._leeway_ms += gain * (leeway_ms - self._leeway_ms)
            self._variance_m2_s2 += gain * (_CURRENT_KNOWN_M2_S2 - self._variance_m2_s2)
        if angle_deg is not None:
            # With no anemometer, a slow turn while she rides is the wind's.
            shift_deg = self._unseen_shift_deg + riding * angle_deg * min(leg.duration_s / _LATELY_S, 0.5)
            self._unseen_shift_deg = shift_deg if leg.wind_angle_deg is None else 0.0
            usual = self._riding(leeways)
            wide_deg = min(max(abs(angle_deg) - usual.mean_deg, 0.0), 2.0 * usual.spread_deg)
            share = riding**16 * min(leg.duration_s / _SHEER_LEARNED_S, 1.0)
            widest_deg = _WIDEST_SHEER_DEG if word == "sea_anchor" else _USUAL_SHEER_DEG
            self._sheer_deg2 = min(self._sheer_deg2 + share * (wide_deg**2 - self._sheer_deg2), widest_deg**2)

    def seems_to_ride(self, leg: Leg, weather: Weather, leeways: Leeways) -> bool:
        """Head to wind, and neither steaming, losing her way nor gathering sternway."""
        angle_deg, minutes = self._wind_angle_deg(leg, weather), self._minutes()[:2]
        widest_deg = self._riding(leeways).mean_deg + 2.0 * _USUAL_SHEER_DEG
        steady = all(
            abs(((now.ground_ms - then.ground_ms) / now.heading).real) < _RIDING_SURGE_MS
            for now, then in pairwise(minutes)
        )
        steams = leg.heading and (leg.run_m / leg.heading).real > _STRONG_CURRENT_MS * leg.duration_s
        return angle_deg is not None and abs(angle_deg) < widest_deg and steady and not steams

    def _sheering(self, angle_deg: float, seconds: float) -> float:
        """The chance that she sheers, by how widely her bow has swung to both sides of the wind."""
        if abs(angle_deg) >= _FALLEN_OFF_DEG:
            self._port_deg = self._starboard_deg = 0.0
            return 0.0
        kept = math.exp(-seconds / _SWING_FADES_S)
        self._port_deg = max(kept * self._port_deg, -angle_deg)
        self._starboard_deg = max(kept * self._starboard_deg, angle_deg)
        beyond_deg = min(self._port_deg, self._starboard_deg) - _WIDEST_SHEER_DEG
        return min(max(beyond_deg / _USUAL_SHEER_DEG, 0.0), 0.7)

    def _wind_angle_deg(self, leg: Leg, weather: Weather) -> float | None:
        """With the anemometer gone, the compass still shows how she lies to the last known wind."""
        if leg.wind_angle_deg is None and leg.heading and weather.wind_ms:
            return signed_deg(off_bow_deg(weather.wind_ms, leg.heading) - self._unseen_shift_deg)
        return leg.wind_angle_deg

    def _minutes(self) -> list[_Minute]:
        """The last ten, newest first, so that no cue depends on the pace of the instruments."""
        minutes, run_m, seconds = [], 0j, 0.0
        for leg in reversed(self._legs):
            run_m, seconds = run_m + leg.run_m, seconds + leg.duration_s
            if seconds >= 55.0 and leg.heading:
                minutes.append(_Minute(run_m / seconds, leg.heading))
                run_m, seconds = 0j, 0.0
        return minutes

    def _riding(self, leeways: Leeways) -> Bow:
        sheer_deg = max(1.2 * self.sheer_deg, _LEAST_SHEER_DEG)
        return Bow(min(leeways.anchored.bow_angle_deg, _WIDEST_RIDING_DEG), sheer_deg)

    def _bow(
        self, angle_deg: float, heading: complex | None, weather: Weather, leeways: Leeways
    ) -> Likelihoods:
        shifted_deg = _shifted_deg(angle_deg, heading, weather)
        free = Bow(leeways.free.bow_angle_deg, _ADRIFT_SPREAD_DEG)
        return cues.bow(abs(angle_deg), abs(shifted_deg), abs(weather.wind_ms), free, self._riding(leeways))


def _shifted_deg(angle_deg: float, heading: complex | None, weather: Weather) -> float:
    """The angle of the wind as it lately blew."""
    return off_bow_deg(weather.wind_ms, heading) if heading and weather.wind_ms else angle_deg


def _since_last_manoeuvre_ms(minutes: Sequence[_Minute]) -> list[complex]:
    """Over two minutes, which halves a poor receiver's scatter but hardly a surge.

    The axes are those of her mean heading. In those of the moment, a sheer would pass for a surge.
    """
    body_ms, ahead = [], cmath.rect(1.0, cmath.phase(sum([each.heading for each in minutes])))
    for now, then in pairwise(minutes):
        if abs(now.ground_ms - then.ground_ms) > _PLAIN_WAY_MS:
            break
        body_ms.append(0.5 * (now.ground_ms + then.ground_ms) / ahead)
    return body_ms


def _scatter(values: Sequence[float]) -> float:
    """The mean distance from the median, without the greatest, so that one great change does not count."""
    middle = median(values)
    distances = [abs(each - middle) for each in values]
    return (sum(distances) - max(distances)) / (len(values) - 1)


def _luff_deg(wind_angle_deg: float | None, turn_deg: float) -> float:
    """How much of a turn was toward the wind, as it bore before the turn."""
    if wind_angle_deg is None:
        return 0.0
    was_deg = signed_deg(wind_angle_deg + turn_deg)
    return min(abs(turn_deg), abs(was_deg)) if was_deg * turn_deg > 0.0 else 0.0


def _leeways_ms(
    angle_deg: float | None, weather: Weather, leeways: Leeways, riding: Riding | None
) -> tuple[complex, complex] | None:
    if not weather.known:
        return None
    free_ms, riding_ms = _papers_ms(angle_deg or 0.0, weather.wind_ms, weather.waves_m, leeways)
    return free_ms, riding_ms + (riding.swing_ms if riding else 0j)


@lru_cache(maxsize=1)
def _papers_ms(
    angle_deg: float, wind_ms: complex, waves_m: complex, leeways: Leeways
) -> tuple[complex, complex]:
    free_ms, riding_ms = (
        each.push_ms(wind_ms, waves_m) * each.turn(each.side(angle_deg)) for each in leeways
    )
    return free_ms, riding_ms
