"""All that the models say of a vessel at given drafts, worked out once for every wind speed."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from advisor.models import yoneta
from advisor.models.rode import rope
from advisor.models.rode.rope import WorkingLoad
from advisor.models.rode.surge import Rig
from advisor.models.takaishi import balance
from advisor.models.takaishi.balance import Lie, Need
from advisor.models.takaishi.hull import HullModel, hull_model
from advisor.models.takaishi.side_profile import SideProfile, side_profile
from advisor.models.waves import assumed_height_m
from advisor.vessel.schema import SeaAnchor, Vessel

# Waves push a bow far less than a beam. Neither paper says how much less, so this share is a guess.
HEAD_SEA_SHARE = 0.4
_USUAL_CANOPY = SeaAnchor(diameter_m=1.0)


@dataclass(frozen=True, slots=True)
class Revolutions:
    shaft_rpm: float
    engine_rpm: float
    # Toward the wind.
    rudder_deg: float
    # None when the vessel file gives no max_shaft_rpm.
    above_max: bool | None
    overruns_rode: bool


class DriftLaw(NamedTuple):
    """Her speed through the water, for every command and for the watch."""

    wind_ratio: float
    wave_per_s: float

    def wave_part_ms(self, wave_height_m: float) -> float:
        return self.wave_per_s * yoneta.pushing_height_m(wave_height_m)

    def speed_ms(self, wind_ms: float, wave_height_m: float | None = None) -> float:
        """With no height, in the sea that is assumed for this wind."""
        height_m = assumed_height_m(wind_ms) if wave_height_m is None else wave_height_m
        return self.wind_ratio * wind_ms + self.wave_part_ms(height_m)


@dataclass(frozen=True, kw_only=True)
class Handling:
    """Winds are at 10 m. A lie, an area or a need is None where the balance has no solution."""

    vessel: Vessel
    profile: SideProfile
    hull: HullModel
    free_drift: DriftLaw
    anchored_drift: DriftLaw
    free: Lie | None
    # These three are None with no anchor aboard.
    anchored: Lie | None
    area_m2: float | None
    working_load: WorkingLoad | None
    # The angle to be held, and what holds it: a canopy alone, or NP/U with full rudder.
    bow_angle_deg: float
    drag_coefficient: float
    # The canopy that brings her up from beam-on; near the wind, a little more than the one that holds her.
    required_area_m2: float | None
    engine_with_anchor: Need | None
    engine_alone: Need | None
    assumptions: tuple[str, ...]

    @property
    def big_enough(self) -> bool | None:
        """Whether the anchor aboard brings her bow within the angle by itself."""
        return None if self.anchored is None else self.anchored.is_within(self.bow_angle_deg)

    @property
    def working_load_n(self) -> float | None:
        return None if self.working_load is None else self.working_load.force_n

    @cached_property
    def rig(self) -> Rig | None:
        """None with no anchor aboard, or no way of lying to it."""
        anchor, lie = self.vessel.sea_anchor, self.anchored
        return self.rig_with(anchor.diameter_m, lie) if anchor and lie else None

    def rig_with(self, diameter_m: float, lie: Lie) -> Rig:
        """Her rope on a canopy of any size; with no anchor aboard, the rope that is guessed for her."""
        vessel, anchor = self.vessel, self.vessel.sea_anchor or _USUAL_CANOPY
        return Rig(
            vessel.length_m,
            vessel.beam_m,
            self.profile.below_m2 / vessel.length_m,
            diameter_m,
            lie.drag_area_m2,
            lie.tension_n_per_ms2,
            rope.breaking_strength_n(anchor, vessel.length_m),
            rope.working_load(anchor, vessel.length_m).force_n,
        )

    def revolutions(self, wind_ms: float, *, with_anchor: bool) -> Revolutions | None:
        """What holds the bow angle in this wind; zero if she needs no engine, None if none would do."""
        need = self.engine_with_anchor if with_anchor else self.engine_alone
        if need is None:
            return None
        drive = self.vessel.propulsion
        shaft_rpm = 60.0 * need.amount * wind_ms / self.hull.propeller_pitch_m
        above_max = None if drive.max_shaft_rpm is None else shaft_rpm > drive.max_shaft_rpm
        rudder_deg = need.lie.rudder_deg if need.lie else 0.0
        overruns = need.lie is not None and need.lie.overruns_rode
        return Revolutions(shaft_rpm, shaft_rpm * drive.gear_ratio, rudder_deg, above_max, overruns)

    def engine_limit_wind_ms(self, *, with_anchor: bool) -> float | None:
        """Takaishi's limiting wind, at her greatest revolutions. None if unknown, or no engine is needed."""
        per_ms = self.revolutions(1.0, with_anchor=with_anchor)
        max_rpm = self.vessel.propulsion.max_shaft_rpm
        return max_rpm / per_ms.shaft_rpm if max_rpm and per_ms and per_ms.shaft_rpm else None


def handling(
    vessel: Vessel,
    draft_fore_m: float,
    draft_aft_m: float,
    air_density: float,
    *,
    bow_angle_deg: float | None = None,
    polish: bool = False,
) -> Handling:
    """`bow_angle_deg` replaces the vessel's own limit. `polish` imports scipy, so the watch leaves it off."""
    profile = side_profile(vessel, draft_fore_m, draft_aft_m)
    hull = hull_model(vessel, profile, air_density)
    angle_deg = vessel.limits.bow_angle_deg if bow_angle_deg is None else bow_angle_deg
    anchor = vessel.sea_anchor
    drag_coefficient = (anchor or _USUAL_CANOPY).drag_coefficient
    holding = balance.required_drag_area(hull, angle_deg, polish=polish)
    required = balance.drag_area_from_beam_on(hull, angle_deg, holding.amount if holding else 0.0)
    assumptions = [*profile.assumptions, *hull.assumptions, *hull.engine_assumptions]

    area_m2 = anchored = working_load = engine_with_anchor = None
    if anchor:
        area_m2 = math.pi / 4 * anchor.diameter_m**2
        drag_area_m2 = area_m2 * drag_coefficient
        anchored = balance.steady_lie(hull, drag_area_m2, polish=polish)
        engine_with_anchor = balance.required_np_over_u(hull, angle_deg, drag_area_m2, polish=polish)
        working_load = rope.working_load(anchor, vessel.length_m)
        assumptions += _anchor_assumptions(vessel, anchor, anchored, working_load)
    free_drift = DriftLaw(
        yoneta.wind_ratio(profile, air_density, vessel.drift), vessel.drift.wave_coefficient_per_s
    )
    # To an anchor that her file does not describe, she is taken to lie as to a usual canopy.
    slowing = anchored.speed_ratio / free_drift.wind_ratio if anchored else 1.0 / 3.0
    return Handling(
        vessel=vessel,
        profile=profile,
        hull=hull,
        free_drift=free_drift,
        anchored_drift=DriftLaw(
            slowing * free_drift.wind_ratio, slowing * HEAD_SEA_SHARE * free_drift.wave_per_s
        ),
        free=balance.steady_lie(hull, polish=polish),
        anchored=anchored,
        area_m2=area_m2,
        working_load=working_load,
        bow_angle_deg=angle_deg,
        drag_coefficient=drag_coefficient,
        required_area_m2=None if required is None else required / drag_coefficient,
        engine_with_anchor=engine_with_anchor,
        engine_alone=balance.required_np_over_u(hull, angle_deg, polish=polish),
        assumptions=tuple(assumptions),
    )


def _anchor_assumptions(vessel: Vessel, anchor: SeaAnchor, lie: Lie | None, load: WorkingLoad) -> list[str]:
    words = [load.assumption] if load.assumption else []
    if lie and lie.extrapolated:
        words.append("On her anchor she lies beyond the measured angles; the tables are extended by symmetry")
    shortest_m, _ = rope.advised_length_m(vessel.length_m)
    if anchor.rode_length_m and anchor.rode_length_m < shortest_m:
        words.append(f"The rode is shorter than the {shortest_m:.0f} m advised for heavy weather")
    return words
