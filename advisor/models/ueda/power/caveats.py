"""What an answer about power rests on, and where it leaves the tested range, in words."""

import numpy as np
from numpy.typing import NDArray

from advisor.models.ueda.power import holtrop
from advisor.models.ueda.power.model import (
    USUAL_FUEL_G_PER_KWH,
    Curve,
    PowerModel,
    full_speed_ms,
    is_measured,
)
from advisor.models.waves import assumed_height_m
from advisor.units import KNOT_MS, knots

# Ship A's runs, less the two strays (Ueda, 2-1-6).
_SHIP_A_ROUGHNESS = (0.76e-3, 1.33e-3)
_NEAR_TRIALS, _POOR_FIT = 0.1, 0.1
# The wind that raises about a metre of sea.
_ROUGH_WIND_MS, _ROUGH_SEA_M = 6.5, 1.0
# Ours: force 7, or a sea of a sixth of her length.
_HEAVY_WIND_MS, _HEAVY_SEA_LENGTHS = 13.9, 1 / 6
HEAVY_WEATHER = "Heavy weather: she may have to slow down or heave to. Waves are not counted"
_HINT = ". Add "


def out_of_range(model: PowerModel, curve: Curve) -> dict[str, NDArray[np.bool_]]:
    """Each reason, with the speeds at which it holds."""
    own, resistance, froude = model.vessel.power, model.chain.resistance, curve.froude
    everywhere, moving = np.ones(froude.shape, dtype=bool), froude > 0
    reasons = dict.fromkeys(model.usual.outside_range, everywhere)
    if tank := resistance.tank:
        least, most = tank.froude[0], tank.froude[-1]
        span = " to ".join(knots(end * model.chain.unit_froude_ms, 1) for end in (least, most))
        reasons[f"Extrapolated: her tank test covers {span}"] = moving & ((froude < least) | (froude > most))
    else:
        fastest = knots(holtrop.MOST_FROUDE * model.chain.unit_froude_ms, 1)
        words = f"Extrapolated: the regression holds to {fastest} (Froude number {holtrop.MOST_FROUDE:g})"
        reasons[words] = froude > holtrop.MOST_FROUDE
    if not (tank and own.tank_self_propulsion):
        reasons |= dict.fromkeys(holtrop.outside_range(resistance.hull), everywhere)
    if own.open_water:
        (least, most), advance = model.chain.propeller.measured_advance, curve.working.advance
        words = f"Extrapolated: her open-water table covers J from {least:g} to {most:g}"
        reasons[words] = moving & ((advance < least) | (advance > most))
    return {words: where for words, where in reasons.items() if where.any()}


def cautions(model: PowerModel, curve: Curve, wind_ms: float, wave_height_m: float | None) -> list[str]:
    """Why the figures at these speeds may be well out."""
    own, fit, words = model.vessel.power, model.usual.fit, []
    if not is_measured(model.vessel):
        unfitted = "Not fitted to her: she may need up to twice this power and fuel, as Ueda's ships did"
        words.append(_with_hint(unfitted, "power.trial_runs"))
    sea_m = assumed_height_m(wind_ms) if wave_height_m is None else wave_height_m
    if wind_ms >= _HEAVY_WIND_MS or sea_m > _HEAVY_SEA_LENGTHS * model.vessel.length_m:
        words.append(HEAVY_WEATHER)
    elif wind_ms > _ROUGH_WIND_MS or sea_m > _ROUGH_SEA_M:
        words.append("Waves are not counted: against a sea she needs more power, or more time")
    if not own.engine_power_kw:
        words.append(_with_hint("Her top speed is a guess", "power.engine_power_kw"))
    if fit and fit.worst_power_error > _POOR_FIT:
        words.append(f"The fitted curve misses one of her trial runs by {fit.worst_power_error:.0%}")
    if fit and not own.tank_resistance:
        tried_kn, speed_kn = [run[0] for run in own.trial_runs], curve.speed_ms / KNOT_MS
        least, most = min(tried_kn), max(tried_kn)
        if ((speed_kn < least * (1 - _NEAR_TRIALS)) | (speed_kn > most * (1 + _NEAR_TRIALS))).any():
            span = f"{least:g} to {most:g}" if least < most else f"only {most:g}"
            words.append(f"Her trials cover {span} kn; well away from that the power is a rough figure")
    if ((curve.working.thrust_n == 0) & (curve.speed_ms > 0)).any():
        words.append("At the lowest speeds the wind alone drives her faster; the propeller is taken to idle")
    return words


def _with_hint(caution: str, key: str) -> str:
    return f"{caution}{_HINT}{key} to the vessel file"


def without_hint(caution: str) -> str:
    """For the officer. What to add to the vessel file is for the fitter."""
    return caution.partition(_HINT)[0]


def assumptions(model: PowerModel, with_wind: bool) -> list[str]:
    vessel, own = model.vessel, model.vessel.power
    factors = "her tank test" if own.tank_self_propulsion else "Holtrop and Mennen's regression"
    words = [
        _resistance_words(model),
        f"Wake and thrust deduction from {factors}; shaft efficiency {own.shaft_efficiency:g}",
        *_fit_words(model),
        *model.usual.assumptions,
    ]
    if model.engine_w != 1000.0 * (own.engine_power_kw or 0.0):
        why = "for want of trial runs" if own.engine_power_kw else "for want of power.engine_power_kw"
        full = knots(full_speed_ms(vessel, model.usual.chain), 1)
        words.append(f"No more power is counted on than gives {full} in a calm, {why}")
    guessed = "" if own.fuel_g_per_kwh else ", a guess,"
    fuel = f"{own.fuel_g_per_kwh or USUAL_FUEL_G_PER_KWH:g} g/kWh"
    words.append(f"Fuel at {fuel}{guessed} for the shaft alone; a lightly loaded engine burns more")
    if with_wind:
        source = "her own coefficients" if vessel.hull.wind_coefficients else "Takaishi's nearest ship"
        words += [f"Wind resistance from {source}; no leeway or helm", *model.windage.profile.assumptions[:1]]
    return words


def _resistance_words(model: PowerModel) -> str:
    resistance = model.chain.resistance
    source = "her tank test" if resistance.tank else "Holtrop's regression"
    form = f"K = {resistance.form_factor:.3f}, " if resistance.method == "3-D" else ""
    figures = f"{resistance.method} method, {form}roughness {resistance.roughness:.5f}"
    return f"Resistance in deep water from {source}: {figures}"


def _fit_words(model: PowerModel) -> list[str]:
    if (fit := model.usual.fit) is None:
        return []
    count = len(fit.run_roughness)
    words = (
        f"Roughness and wake (1 - w × {fit.wake_scale:.2f}) fitted to {count} trial run{'s' * (count > 1)}"
    )
    if not _SHIP_A_ROUGHNESS[0] <= fit.roughness <= _SHIP_A_ROUGHNESS[1]:
        words += "; that roughness is unlike a clean hull's, so it also stands for error in the resistance"
    return [words]
