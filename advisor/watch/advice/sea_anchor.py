"""What to do about the sea anchor, and why, in a seaman's words."""

from collections.abc import Sequence
from typing import NamedTuple

import msgspec

from advisor.models import beam_on, bow_up
from advisor.models.beam_on import BeamOn, Sea
from advisor.models.bow_up import HEAD_TO_SEA, Danger
from advisor.models.drift_handling import Handling
from advisor.models.rode.load import Weather
from advisor.units import KNOT_MS, a_sea, duration, knots
from advisor.watch.advice.rode import RodeState, rode_state, with_rode
from advisor.watch.drift.doing import Failure
from advisor.watch.drift.forecast import MIDDLES_S
from advisor.watch.drift.prospect import Prospect
from advisor.watch.drift.weather import heights_ahead_m
from advisor.watch.senses.foretold import ForetoldSea
from advisor.watch.senses.sensed import Sensed
from advisor.watch.snapshot import STOPPED, Action, AnchorAdvice, Mode

LOOK_AHEAD_S = 3 * 3600.0
# Advice is withdrawn only well below where it was given, so that it does not flicker.
_EASED_SHARE = 0.85
_EASED_SEA_SHARE = 0.92
# In less wind than this the canopy hangs, and can foul the ship.
_COLLAPSE_WIND_MS = 4.0 * KNOT_MS
_BOW_MARGIN_DEG = 5.0


class WindAhead(NamedTuple):
    lead_s: float
    wind_ms: float
    wave_height_m: float
    wave_period_s: float | None = None


class Situation(msgspec.Struct, frozen=True):
    """Winds are ten-minute means at the anemometer, as the officer reads them."""

    mode: Mode
    wind_ms: float | None
    wave_height_m: float | None
    to_10m: float
    bow_angle_deg: float | None
    # Empty with no forecast.
    ahead: Sequence[WindAhead]
    anchor_has_failed: bool
    rode: RodeState
    bringing_up: bool = False
    hauling: bool = False
    entered_sea: Sea | None = None
    old_entry_s: float | None = None
    roll_period_s: float | None = None
    # The lead and speed of the strongest wind that the officer entered for the hours looked ahead.
    entered_wind: tuple[float, float] | None = None
    wave_period_s: float | None = None
    is_dragging: bool = False
    canopy_is_doubted: bool = False


def situation(sensed: Sensed, prospect: Prospect) -> Situation:
    doing, timings = prospect.doing, prospect.forecast.timings
    ahead = _ahead(sensed, timings.likeliest_ms(), prospect.forecast.seas) if timings else []
    at_10m = [
        (lead_s, Weather(wind_ms * sensed.to_10m, height_m, period_s))
        for lead_s, wind_ms, height_m, period_s in ahead
    ]
    return Situation(
        doing.mode,
        sensed.mean_wind_ms,
        sensed.wave_height_m,
        sensed.to_10m,
        sensed.bow_angle_deg,
        ahead,
        doing.failure is not None and doing.failure.anchor == "sea_anchor",
        rode_state(sensed, prospect, at_10m),
        doing.bringing_up,
        doing.word == "hauling",
        sensed.entered_sea,
        sensed.old_entry_s,
        sensed.roll_period_s,
        prospect.forecast.strongest_entered(LOOK_AHEAD_S) if timings else None,
        sensed.wave_period_s,
        doing.failure == Failure("stationary", is_sure=True),
        doing.canopy_is_doubted,
    )


def _ahead(
    sensed: Sensed, winds_ms: Sequence[complex], seas: Sequence[ForetoldSea | None]
) -> list[WindAhead]:
    """The sea keeps its height when the wind turns, and never falls below the officer's entry."""
    least_m = sensed.entered_sea.height_m if sensed.entered_sea else 0.0
    heights_m = heights_ahead_m(sensed.wave_height_m or 0.0, winds_ms, MIDDLES_S, seas)
    return [
        WindAhead(
            lead_s,
            abs(wind_ms) / sensed.to_10m,
            max(sea_m, least_m),
            sea.period_of(max(sea_m, least_m)) if sea else None,
        )
        for lead_s, wind_ms, sea_m, sea in zip(MIDDLES_S, winds_ms, heights_m, seas, strict=True)
        if lead_s > 600.0
    ]


class AnchorAdviser:
    def __init__(self) -> None:
        self._terms: object = None
        self._slack = self._light = self._overloaded = self._off_the_wind = False
        self._danger: Danger | None = None
        self._danger_ahead: Danger | None = None
        self._overload_in_s: float | None = None

    def review(self, handling: Handling, now: Situation) -> AnchorAdvice:
        weather = _judge(handling, now)
        self._update(handling, now, weather)
        return self._advice(handling, now, weather)

    def _update(self, handling: Handling, now: Situation, weather: BeamOn) -> None:
        if now.wind_ms is None:
            return
        # A new limit or a new entry is judged afresh.
        if (terms := (handling.vessel.limits.deploy_wind_kn, now.entered_sea)) != self._terms:
            self._terms, self._danger, self._danger_ahead = terms, None, None
        was = self._danger
        self._danger = bow_up.danger(
            weather, _eased(was is not None and was.of_wind), _EASED_SEA_SHARE if was else 1.0
        )
        self._light = now.wind_ms * _eased(self._light) < bow_up.DRAWING_WIND_MS
        self._slack = now.wind_ms * _eased(self._slack) ** 2 < _COLLAPSE_WIND_MS
        self._overloaded = (now.rode.fraction or 0.0) >= _eased(self._overloaded)
        limit_deg = handling.bow_angle_deg + (0.0 if self._off_the_wind else _BOW_MARGIN_DEG)
        self._off_the_wind = not handling.big_enough
        if now.mode == "sea_anchor" and now.bow_angle_deg is not None:
            self._off_the_wind = now.bow_angle_deg > limit_deg
        soon = [each for each in now.ahead if each.lead_s <= LOOK_AHEAD_S]
        begins = _eased(self._danger_ahead is not None) ** 0.5
        self._danger_ahead = next(
            filter(None, (_danger_at(handling, now, each, begins) for each in soon)), None
        )
        lead_s = now.rode.reached_in_s(_eased(self._overload_in_s is not None))
        self._overload_in_s = lead_s if lead_s and lead_s <= LOOK_AHEAD_S else None

    def _advice(self, handling: Handling, now: Situation, weather: BeamOn) -> AnchorAdvice:
        lie, on_anchor = handling.anchored, now.mode == "sea_anchor"
        bow_deg = now.bow_angle_deg if on_anchor else None
        guessed = handling.working_load is not None and handling.working_load.origin == "assumed"
        facts = AnchorAdvice(
            action="unknown",
            reason="No wind reading, so no advice",
            required_area_m2=handling.required_area_m2,
            area_m2=handling.area_m2,
            big_enough=handling.big_enough,
            bow_angle_deg=lie.bow_angle_deg if lie and bow_deg is None else bow_deg,
            working_load_n=handling.working_load_n,
            working_load_origin="default" if guessed else "vessel_file",
            extrapolated=lie is not None and lie.extrapolated,
        )
        facts = with_rode(facts, now.rode)
        threat = self._danger
        if now.wind_ms is None:
            threat = bow_up.danger(weather) if now.entered_sea and now.mode != "stationary" else None
            if threat is None or on_anchor:
                return facts
            reason = f"{threat.words}, and no wind reading: {HEAD_TO_SEA}"
            return msgspec.structs.replace(facts, action="assist", reason=reason)
        too_weak = (self._overloaded or self._overload_in_s) and not now.rode.veer_to_m
        of_use = not (now.anchor_has_failed or now.canopy_is_doubted) and (on_anchor or not too_weak)
        engine = bow_up.engine_for(handling, now.wind_ms * now.to_10m, anchor_is_of_use=of_use)
        # Revolutions are reckoned against the wind, and say nothing of a swell.
        by_sea = threat is not None and not threat.of_wind
        needs_engine = engine is not None and engine.shaft_rpm > 0.0 and not by_sea
        help = HEAD_TO_SEA if by_sea else bow_up.engine_words(engine)
        if now.mode == "stationary":
            action: Action = "not_needed"
            reason = "She is moored or at anchor"
        elif now.anchor_has_failed:
            action, reason = "assist", f"The anchor is not holding: {help}"
        elif now.is_dragging:
            action, reason = "assist", "The ground anchor is dragging: start the engine"
        elif now.hauling and now.mode in STOPPED:
            action, reason = "recover", "Hauling: come slow ahead, and keep the rode clear of the propeller"
        elif on_anchor:
            action, reason = self._on_anchor(handling, now, now.wind_ms, help)
        else:
            overload = _forecast(now, self._overload_in_s) if self._overload_in_s else None
            overload = bow_up.weather_words(weather) if self._overloaded else overload
            action, reason = bow_up.choose(
                handling,
                weather,
                threat or self._danger_ahead,
                overload,
                engine,
                light=self._light,
                veer_to_m=now.rode.veer_to_m,
            )
            if action == "deploy" and now.canopy_is_doubted:
                action, instead = ("assist", help) if threat else ("not_needed", "have the engine ready")
                reason = f"The sea anchor failed earlier: stream it only if it is sound. If not, {instead}"
        if action in ("deploy", "hold") and not (self._overloaded or self._overload_in_s or now.rode.cell):
            reason += bow_up.sea_will_build(now.wind_ms, now.rode.limit_wind_ms)
        if by_sea and now.old_entry_s and now.entered_sea and weather.sea_m == now.entered_sea.height_m:
            reason += f". The sea was entered {duration(now.old_entry_s // 3600 * 3600)} ago: look again"
        return msgspec.structs.replace(
            facts,
            action=action,
            wind_ms=now.wind_ms,
            beam_on_limit_m=weather.sea_limit_m,
            too_much_beam_on=(a_sea(weather.sea_m) if by_sea else knots(now.wind_ms)) if threat else None,
            reason=f"If stopped now: {reason[0].lower()}{reason[1:]}" if now.mode == "underway" else reason,
            assist_rpm=engine.shaft_rpm if engine and needs_engine else None,
            assist_rudder_deg=engine.rudder_deg if engine and needs_engine else None,
        )

    def _on_anchor(self, handling: Handling, now: Situation, wind_ms: float, help: str) -> tuple[Action, str]:
        bow = "Riding to it" if now.bow_angle_deg is None else f"Bow {now.bow_angle_deg:.0f}° off the wind"
        veer = f"pay out to {now.rode.veer_to_m:.0f} m" if now.rode.veer_to_m else None
        if self._overloaded:
            ease = "come slow ahead to ease it" + (f", and {veer}" if veer else "")
            return "assist", f"Rode at {now.rode.fraction:.0%} of its limit: {ease}"
        overload = self._overload_in_s and f"{_forecast(now, self._overload_in_s)} would overload the rode"
        if overload and not veer:
            return "recover", f"{overload}: recover while you can"
        if self._slack:
            then = f"; then {help}" if self._danger else ""
            return "recover", f"Wind only {knots(wind_ms)}: the canopy will sink and may foul{then}"
        if now.bringing_up:
            return "hold", "Paying out: she has yet to come head to wind"
        if (threat := self._danger) and not threat.of_wind and self._light:
            return (
                "assist",
                f"{threat.words}, and too little wind to hold her: steam head to sea, clear of the rode",
            )
        if threat and self._off_the_wind:
            weather = knots(wind_ms) if threat.of_wind else a_sea(threat.weather.sea_m)
            return "assist", f"{bow}, too wide for {weather}: {help}"
        return "hold", f"{overload}: {veer}" if overload else bow


def _judge(handling: Handling, now: Situation) -> BeamOn:
    """The worse of the officer's sea and a higher one that has grown since, whose period may be unknown."""
    sea, wind_ms = Sea(now.wave_height_m or 0.0, now.wave_period_s), now.wind_ms or 0.0
    verdict = beam_on.judge(handling.vessel, wind_ms, now.entered_sea or sea, now.roll_period_s)
    if now.entered_sea is None or sea.height_m <= now.entered_sea.height_m:
        return verdict
    grown = beam_on.judge(handling.vessel, wind_ms, sea, now.roll_period_s)
    return max(verdict, grown, key=lambda each: each.sea_share)


def _danger_at(handling: Handling, now: Situation, ahead: WindAhead, begins: float) -> Danger | None:
    later = msgspec.structs.replace(
        now, wind_ms=ahead.wind_ms, wave_height_m=ahead.wave_height_m, wave_period_s=ahead.wave_period_s
    )
    threat = bow_up.danger(_judge(handling, later), begins, begins)
    if threat is None:
        return None
    limits = threat.weather
    passed = knots(limits.wind_limit_ms) if threat.of_wind else f"{limits.sea_limit_m:.1f} m of sea"
    words = f"{_entered_wind(now)}, passing {passed} in {duration(ahead.lead_s)}"
    return threat._replace(words=words, is_forecast=True)


def _eased(active: bool) -> float:
    return _EASED_SHARE if active else 1.0


def _entered_wind(now: Situation) -> str:
    if now.entered_wind is None:
        return "Wind forecast"
    lead_s, wind_ms = now.entered_wind
    return f"Wind of {knots(wind_ms)} forecast in {duration(lead_s)}"


def _forecast(now: Situation, lead_s: float) -> str:
    return f"{_entered_wind(now)}; the weather in {duration(lead_s)}"
