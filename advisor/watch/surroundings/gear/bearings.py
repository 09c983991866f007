"""The gear as seen from the ship: ranges and bearings now, and along her drift."""

from advisor.geo import bearing_deg
from advisor.vessel.limits import Limits
from advisor.watch.drift.forecast import LEAD_MINUTES, LEADS_S
from advisor.watch.drift.prospect import Prospect
from advisor.watch.senses.sensed import Glance
from advisor.watch.snapshot import Approach, Gear, GearPoint, Net
from advisor.watch.surroundings.around import Ahead, Ends, GearNow, Placed
from advisor.watch.surroundings.gear import relative

_SHOWN = [LEAD_MINUTES.index(minutes) for minutes in (10, 20, 30, 60, 120, 180, 360, 720)]


def gear_ahead(
    gear: GearNow, now: Glance, prospect: Prospect, limits: Limits
) -> tuple[dict[str, tuple[GearPoint, ...]], dict[Ends, Approach]]:
    steps_m, forecasts = {}, {}
    for name, piece in gear.pieces.items():
        if piece.from_ship_m is None:
            continue
        # The current carries ship and gear alike, unless one of them is made fast.
        path = prospect.path(over_ground=piece.on_the_ground)
        if (closing_ms := _measured_ms(prospect, piece)) is not None:
            ahead_m = piece.from_ship_m - closing_ms * LEADS_S
        elif prospect.can_forecast(now) or (prospect.has_wind and not piece.on_the_ground):
            own_ms = piece.own_ms + (prospect.current_ms if prospect.doing.mode == "stationary" else 0j)
            ahead_m = piece.from_ship_m + (0j if piece.on_the_ground else own_ms) * LEADS_S - path.offsets_m
        else:
            continue
        places_m, radii_m = ahead_m.tolist(), path.radii_m().tolist()
        steps_m[name] = relative.at_steps(ahead_m)
        forecasts[name] = tuple(
            GearPoint(
                LEAD_MINUTES[lead],
                round(abs(places_m[lead])),
                bearing_deg(places_m[lead]),
                round(radii_m[lead]),
            )
            for lead in _SHOWN
        )
    return forecasts, {
        ends: relative.approach(relative.ranges_m(steps_m[ends[0]], steps_m[ends[1]]), limits)
        for ends in (*gear.nets, *zip(steps_m, steps_m, strict=True))
        if ends[0] in steps_m and ends[1] in steps_m
    }


def _measured_ms(prospect: Prospect, piece: Placed) -> complex | None:
    """Her velocity past it, where there is no wind to tell her leeway from the current."""
    if prospect.has_wind:
        return None
    if prospect.doing.way_is_doubtful:
        return prospect.doing.steady_ms - (0j if piece.on_the_ground else piece.ground_ms or 0j)
    ship_ms = prospect.doing.steady_ms if prospect.doing.bringing_up else prospect.estimate.reckoned_ms
    return None if ship_ms is None or piece.ground_ms is None else ship_ms - piece.ground_ms


def nearest_m(gear: GearNow, ends: Ends) -> complex | None:
    """From the ship to the nearest point of a net; None if either end cannot be placed."""
    first_m, second_m = (gear.pieces[end].from_ship_m for end in ends)
    return None if first_m is None or second_m is None else relative.nearest_m(first_m, second_m)


def describe_gear(gear: GearNow, ahead: Ahead) -> tuple[Gear, ...]:
    return tuple(
        Gear(
            name=name,
            kind=piece.kind,
            lat=round(piece.lat, 6),
            lon=round(piece.lon, 6),
            range_m=None if piece.from_ship_m is None else round(abs(piece.from_ship_m), 1),
            bearing_deg=None if piece.from_ship_m is None else bearing_deg(piece.from_ship_m),
            lost=piece.lost,
            on_the_ground=piece.on_the_ground,
            age_s=round(piece.age_s),
            forecast=ahead.gear.get(name, ()),
            approach=ahead.approaches.get((name, name)),
        )
        for name, piece in gear.pieces.items()
    )


def describe_nets(gear: GearNow, ahead: Ahead) -> tuple[Net, ...]:
    return tuple(
        Net(ends=ends, range_m=None, bearing_deg=None, approach=None)
        if (toward_m := nearest_m(gear, ends)) is None
        else Net(
            ends=ends,
            range_m=round(abs(toward_m), 1),
            bearing_deg=bearing_deg(toward_m),
            approach=ahead.approaches.get(ends),
        )
        for ends in gear.nets
    )
