"""The snapshot: a pure reading of the watch's state."""

from advisor.geo import bearing_deg, signed_deg
from advisor.units import utc_time
from advisor.watch.drift.forecast import points_of
from advisor.watch.drift.in_use import grib_in_use
from advisor.watch.senses.clock import Clock
from advisor.watch.senses.sensed import Glance
from advisor.watch.snapshot import Snapshot
from advisor.watch.stages import Review, Stages
from advisor.watch.surroundings.gear.bearings import describe_gear, describe_nets
from advisor.watch.trail import Trail

_DOUBTFUL_WAY = "She is taken to be under way, slowly; if a current is carrying her, set the mode"
_DOUBTFUL_REST = "She is taken to be at anchor, but the tide may be holding her; set the mode"
_FORECAST_WIND = "With no wind reading, her leeway rests on the forecast wind"


def describe(stages: Stages, glance: Glance, review: Review, trail: Trail, clock: Clock) -> Snapshot:
    instruments, conditions, board = stages.senses.instruments, stages.senses.conditions, stages.lookout.board
    now, utc, prospect, doing = glance.at, glance.utc, review.prospect, review.prospect.doing
    vessel, outlook = review.sensed.vessel, prospect.forecast.ahead.outlook
    fix, ground = glance.fix, instruments.ground.fresh(now)
    wind_ms, felt = instruments.wind.minute_mean(now), instruments.wind.felt.fresh(now)
    apparent = felt if felt and felt.apparent else None
    water, levels = instruments.water.fresh(now), instruments.levels
    fore_m, aft_m, draft_origin = conditions.drafts(now)
    drift, gear = prospect.drift(glance), stages.surroundings.gear.placed(glance, prospect)
    has_choice = doing.mode != "stationary" and (prospect.on_anchor or vessel.sea_anchor is not None)
    place = prospect.position(glance) if drift else None
    ways = (False, True) if has_choice else (False,)
    forecast, *others = (
        points_of([prospect.path(the_other_way=each) for each in ways], *place) if place else [()]
    )
    unused = (
        [f"{outlook.span_words()}, so the present wind is taken to hold"]
        if outlook.rows and not outlook.covers(utc)
        else []
    )
    return Snapshot(
        time=utc_time(utc),
        clock=clock.origin(now),
        vessel=vessel.name,
        lat=fix.lat if fix else None,
        lon=fix.lon if fix else None,
        heading_deg=instruments.compass.heading.fresh(now),
        position_age_s=_age_s(instruments.track.fixes.at, now),
        heading_age_s=_age_s(instruments.compass.heading.at, now),
        wind_age_s=_age_s(instruments.wind.true.at, now),
        sog_ms=ground.speed_ms if ground else None,
        cog_deg=ground.course_deg if ground else None,
        true_wind_speed_ms=None if wind_ms is None else abs(wind_ms),
        true_wind_from_deg=None if wind_ms is None else bearing_deg(-wind_ms),
        gust_ms=instruments.wind.gust_ms(now),
        apparent_wind_speed_ms=apparent.speed_ms if apparent else None,
        apparent_wind_angle_deg=signed_deg(apparent.from_bow_deg) if apparent else None,
        draft_fore_m=fore_m,
        draft_aft_m=aft_m,
        draft_origin=draft_origin,
        wave_height_m=conditions.wave_height_m,
        wave_origin=conditions.wave_origin,
        wave_period_s=conditions.wave_period_s,
        roll_period_s=instruments.roll.period_s(now),
        air_temperature_c=levels["air_temperature_c"].fresh(now),
        pressure_pa=levels["pressure_pa"].fresh(now),
        humidity_percent=levels["humidity_percent"].fresh(now),
        air_density_kg_m3=conditions.air_density(now),
        depth_m=glance.depth_m,
        water_speed_ms=water.ahead_ms if water else None,
        shaft_rpm=instruments.shaft_rpm(now),
        rudder_deg=levels["rudder_deg"].fresh(now),
        mode=doing.mode,
        mode_set_by_officer=doing.set_by_officer,
        mode_duration_s=round(now - doing.since_s),
        mode_probability=doing.probability,
        mode_chances=doing.chances,
        hauling=doing.word == "hauling",
        anchor_watch=doing.anchor_watch,
        drift=drift,
        tide=prospect.forecast.tide if glance.fix else None,
        forecast=forecast,
        forecast_on_anchor=prospect.on_anchor,
        alternative_forecast=others[0] if others else (),
        wind_forecast_until=utc_time(outlook.rows[-1].epoch_s) if outlook.covers(utc) else None,
        grib=grib_in_use(review.sensed.grids, prospect.forecast.ahead, prospect.forecast.guided.credit, utc),
        last_hour=trail.last_hour,
        sea_anchor=review.advice.sea_anchor,
        gear=describe_gear(gear, review.ahead),
        nets=describe_nets(gear, review.ahead),
        zones=review.ahead.zones,
        coast=review.ahead.coast,
        coastline=stages.surroundings.land.source,
        traffic=tuple(
            each.ship for each in stages.surroundings.encounters(glance, review.sensed, prospect, gear)
        ),
        plan=review.advice.plan,
        alerts=board.alerts(now, rectified=False),
        rectified_alerts=board.alerts(now, rectified=True),
        sounding=board.sounding(now),
        missing=glance.missing,
        assumptions=(
            *instruments.compass.rivals.notes(now),
            *instruments.wind.rivals.notes(now),
            *[_DOUBTFUL_WAY] * doing.way_is_doubtful,
            *[_DOUBTFUL_REST] * (doing.mode == "stationary" and doing.drift_fits),
            *unused,
            *[_FORECAST_WIND] * (stages.drift.stand_in.wind_ms is not None),
            *instruments.datums.assumptions(),
            *instruments.compass.assumptions(),
            *conditions.assumptions(now),
        ),
    )


def _age_s(heard_at: float, now: float) -> float | None:
    return round(now - heard_at, 1) if now - heard_at < 1e12 else None
