"""What to do with no anchor out, and why. The commands and the watch both choose here."""

from typing import Literal, NamedTuple

from advisor.models.beam_on import BeamOn
from advisor.models.drift_handling import Handling, Revolutions
from advisor.models.waves import fully_developed_height_m
from advisor.units import KNOT_MS, a_sea, knots

# Ours: in less wind she does not pull hard enough for a canopy to hold her head up against a heavy sea.
DRAWING_WIND_MS = 10.0 * KNOT_MS
HEAD_TO_SEA = "steam slowly with her head to the sea"

FreeAction = Literal["not_needed", "deploy", "assist"]


class Danger(NamedTuple):
    """Why she should not lie beam-on."""

    weather: BeamOn
    # The wind is the cause, whatever the sea.
    of_wind: bool
    # They can begin a sentence.
    words: str
    is_forecast: bool = False


def danger(weather: BeamOn, wind_from: float = 1.0, sea_from: float = 1.0) -> Danger | None:
    """It begins at these shares of her limits, which the watch lowers while its advice stands."""
    if weather.wind_share >= wind_from:
        eased = weather.wind_ms < weather.wind_limit_ms - 0.5 * KNOT_MS
        lately = f", lately {knots(weather.wind_limit_ms)}" * eased
        return Danger(weather, True, f"Wind {knots(weather.wind_ms)}{lately}")
    if weather.sea_share >= sea_from:
        over = "over" if weather.sea_share >= 1.0 else "lately over"
        limit = f"her {weather.sea_limit_m:.1f} m limit" + " for heavy rolling" * weather.in_step
        return Danger(weather, False, f"Sea {weather.sea_m:.1f} m, {over} {limit}")
    return None


def choose(
    ship: Handling,
    weather: BeamOn,
    threat: Danger | None,
    overload: str | None,
    engine: Revolutions | None,
    *,
    light: bool,
    veer_to_m: float | None = None,
) -> tuple[FreeAction, str]:
    """`overload` names the weather, now or ahead, that is too much for the rode.

    `light` says that the wind now is under DRAWING_WIND_MS. `veer_to_m` is a longer rode that would do.
    """
    if overload and veer_to_m:
        action, reason = choose(ship, weather, threat, None, engine, light=light)
        return action, reason + f". Pay out {veer_to_m:.0f} m of rode" * (action == "deploy")
    if threat is None:
        limits = f"{knots(weather.wind_limit_ms)} or {a_sea(weather.sea_limit_m)}"
        return "not_needed", f"Wind {knots(weather.wind_ms)}: she can lie beam-on up to {limits}"
    cause, help = threat.words, engine_words(engine) if threat.of_wind else HEAD_TO_SEA
    if ship.area_m2 is None:
        if threat.is_forecast:
            return "not_needed", f"{cause}, and no sea anchor: have the engine ready"
        return "assist", f"{cause}, and no sea anchor: {help}"
    if ship.anchored is None:
        return "assist", f"{cause}, and it is not known how she would lie to her anchor: {help}"
    if overload:
        return "assist", f"{overload} would overload the rode: keep it aboard and {help}"
    if light and threat.is_forecast:
        return "deploy", f"{cause}: stream the anchor once the wind is over {knots(DRAWING_WIND_MS)}"
    if light and not threat.of_wind:
        return "assist", f"{cause}, and too little wind for the anchor: {HEAD_TO_SEA}"
    if not ship.big_enough:
        return "deploy", f"{cause}; the anchor is too small alone, so also {help}"
    # An anchor holds her to the wind, and a sea that this wind did not raise may come from anywhere.
    if weather.sea_m > max(weather.sea_limit_m, fully_developed_height_m(weather.wind_ms)):
        return "deploy", f"{cause}: stream the anchor; if the swell stays abeam, use the engine"
    return "deploy", f"{cause}: stream the anchor to bring her bow up"


def sea_will_build(wind_ms: float, rode_limit_ms: float | None) -> str:
    """To follow advice to use a rode that is within its limit only because the sea is still low."""
    if rode_limit_ms is None or wind_ms <= rode_limit_ms:
        return ""
    return ". The rode will be overloaded if the sea builds"


def engine_for(ship: Handling, wind_ms: float, *, anchor_is_of_use: bool) -> Revolutions | None:
    """For a wind at 10 m."""
    return ship.revolutions(wind_ms, with_anchor=anchor_is_of_use and ship.anchored is not None)


def weather_words(weather: BeamOn) -> str:
    return f"Wind {knots(weather.wind_ms)} with {a_sea(weather.sea_m)}"


def engine_words(engine: Revolutions | None) -> str:
    if engine is None or engine.shaft_rpm == 0.0:
        return "hold her bow up with engine and rudder"
    words = (
        f"hold her bow up with {engine.shaft_rpm:.0f} shaft rpm, {engine.rudder_deg:.0f}° rudder to windward"
    )
    if engine.above_max:
        return f"{words}; that is more than she has"
    return (
        f"{words}; she may overrun the rode, so keep it clear of the propeller"
        if engine.overruns_rode
        else words
    )
