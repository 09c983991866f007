"""What the watch knows at one moment. These structs are the JSON that other programs read."""

from datetime import datetime
from typing import Literal

import msgspec

from advisor.geo import vector

Mode = Literal["underway", "drifting", "sea_anchor", "stationary", "unknown"]
STOPPED: tuple[Mode, ...] = ("drifting", "sea_anchor")
Action = Literal["not_needed", "deploy", "hold", "assist", "recover", "unknown"]
Priority = Literal["alarm", "warning", "caution"]
GearKind = Literal["radar", "ais", "mark", "drifting_mark"]
AlertStep = Literal["raised", "escalated", "acknowledged", "silenced", "rectified", "cleared", "resumed"]
# The steps at which an alert calls the officer afresh.
RAISINGS: tuple[AlertStep, ...] = ("raised", "escalated")
# Where a figure came from. All but "measured" and "entered" are assumptions, and are shown as such.
Origin = Literal["measured", "entered", "estimated", "forecast", "vessel_file", "default"]
# Of land: she is drifting onto it, or only might.
Threat = Literal["lee_shore", "possible"]
GribGap = Literal["elsewhere", "not_begun", "ended"]


class Record(msgspec.Struct, frozen=True):
    pass


class Flow(Record, frozen=True):
    speed_ms: float
    toward_deg: float


def velocity_ms(flow: Flow | None) -> complex:
    return vector(flow.speed_ms, flow.toward_deg) if flow else 0j


class ModeChances(Record, frozen=True):
    """They add up to 1. The first two are both the mode "underway"."""

    underway: float
    holding_station: float
    drifting: float
    sea_anchor: float
    stationary: float


class AnchorWatch(Record, frozen=True):
    # How far she has moved in a way that swinging on her cable does not explain, and how far she may.
    dragged_m: float
    limit_m: float
    # As the officer entered it.
    cable_m: float | None = None


class Drift(Record, frozen=True, kw_only=True):
    """Over ground. Under way, it is what it would be if she stopped now. Made fast, it is zero."""

    speed_ms: float
    toward_deg: float
    origin: Origin
    # The parts add up to the whole. They are None without a wind to tell them apart.
    wind: Flow | None
    waves: Flow | None
    current: Flow | None
    # Whether a log, a current meter or a buoy has parted current from leeway; else the model has.
    current_measured: bool


class Tide(Record, frozen=True):
    """The tidal stream here and now, as her drifts have shown it."""

    speed_ms: float
    toward_deg: float
    # Its uncertainty.
    spread_ms: float
    # Until the next slack or weakest stream, and the way it runs after that.
    turns_in_s: float | None
    next_toward_deg: float | None
    # The hours of drifting near here that it rests on.
    learned_h: float


class ForecastPoint(Record, frozen=True):
    minutes: int
    lat: float
    lon: float
    # She is within this radius nine times in ten.
    r90_m: float
    # The ellipse that holds her nine times in ten: semi-axes, and the long one's bearing (0 for a circle).
    major_m: float
    minor_m: float
    major_deg: float


class GribPart(Record, frozen=True):
    file: str
    issued: datetime
    age_s: float
    # When it runs out, or her forecast track leaves it.
    until: datetime


class Grib(Record, frozen=True, kw_only=True):
    """The newest GRIB file, and where each part of the weather is taken from."""

    file: str
    issued: datetime
    # Why no file covers her now; None if one does.
    gap: GribGap | None
    # Each is None if it is not in use.
    wind: GribPart | None
    waves: GribPart | None
    current: GribPart | None
    # The chance that the forecast current is good, by her measured drift. It counts for that much.
    current_credit: float | None


class ForecastCheck(Record, frozen=True):
    """How the forecast made an hour ago has done, beside ten-minute dead reckoning from the same moment."""

    miss_m: float
    r90_m: float
    dead_reckoning_miss_m: float


class AnchorAdvice(Record, frozen=True, kw_only=True):
    # "assist" is to help the anchor with the engine.
    action: Action
    reason: str
    # The ten-minute mean that it rests on.
    wind_ms: float | None = None
    # The highest sea in which she may lie beam-on; and what forbids it now, such as "a 7.0 m sea".
    beam_on_limit_m: float | None = None
    too_much_beam_on: str | None = None
    # The canopy that holds the bow within the limit, and the one aboard.
    required_area_m2: float | None = None
    area_m2: float | None = None
    big_enough: bool | None = None
    # On the anchor, or as it would be if streamed now.
    bow_angle_deg: float | None = None
    # The wind's steady pull, or a load cell's mean.
    rode_tension_n: float | None = None
    # The model's likely peak in three hours, or the load cell's highest in ten minutes.
    rode_peak_n: float | None = None
    # The mean pull, with the waves' push.
    rode_mean_n: float | None = None
    rode_load_origin: Origin = "estimated"
    # A load cell is heard, but reads too little or too evenly to be believed.
    load_cell_doubted: bool = False
    rode_length_m: float | None = None
    rode_length_origin: Origin = "default"
    # For the worst that is forecast; None when no length that she has would do.
    pay_out_m: float | None = None
    # The strongest wind ahead in the forecast as entered, and how soon the rode's limit is passed, if it is.
    forecast_wind_ms: float | None = None
    limit_in_s: float | None = None
    # The mean is set against the working load, and the peak against this.
    peak_limit_n: float | None = None
    working_load_n: float | None = None
    # "default" when the vessel file says nothing of the rode, and its strength is a guess.
    working_load_origin: Origin = "vessel_file"
    # The greater of those two shares, and the wind at which it is 1.
    load_fraction: float | None = None
    limit_wind_ms: float | None = None
    # What holds the bow up when the anchor is too small or absent.
    assist_rpm: float | None = None
    assist_rudder_deg: float | None = None
    extrapolated: bool = False
    # On a lee shore, what will keep her off it.
    sea_room: Literal["anchor", "engine"] | None = None


class GearPoint(Record, frozen=True):
    minutes: int
    range_m: float
    bearing_deg: float
    # Holds its place relative to the ship nine times in ten.
    r90_m: float


class Approach(Record, frozen=True, kw_only=True):
    """Within twelve hours. A time is from now: 0 if she is past that limit, None if she will not pass it."""

    closest_m: float
    closest_in_s: float
    near_in_s: float | None
    far_in_s: float | None


class Gear(Record, frozen=True, kw_only=True):
    name: str
    kind: GearKind
    lat: float
    lon: float
    # From the ship; None when that is not known.
    range_m: float | None
    bearing_deg: float | None
    # A lost target, like a drifting mark, is carried on by estimate.
    lost: bool
    on_the_ground: bool
    # Since it was last seen, or dropped.
    age_s: float
    forecast: tuple[GearPoint, ...]
    approach: Approach | None


def is_estimated(piece: Gear) -> bool:
    return piece.lost or piece.kind == "drifting_mark"


class Net(Record, frozen=True, kw_only=True):
    """The straight line between two pieces of gear. Range and bearing are of its nearest point."""

    ends: tuple[str, str]
    range_m: float | None
    bearing_deg: float | None
    approach: Approach | None


class ZoneAhead(Record, frozen=True, kw_only=True):
    name: str
    # Whether it is an area that she must stay inside.
    stay_inside: bool = False
    # Of its nearest point; 0 once she is on the wrong side.
    range_m: float
    bearing_deg: float
    # When the forecast track reaches it, within twelve hours; and when the track's uncertainty does.
    reached_in_s: float | None
    earliest_in_s: float | None


class Coast(Record, frozen=True, kw_only=True):
    """The nearest land. Times are from now, and None if it is not within twelve hours."""

    # 0 when the coastline puts her on it.
    range_m: float
    bearing_deg: float
    # When the forecast track reaches any land.
    reached_in_s: float | None
    # When the track comes within the keep-off distance, and when its uncertainty does.
    too_near_in_s: float | None
    earliest_in_s: float | None
    # The first of those two, if she lay the other way: to the sea anchor, or free of it.
    alternative_too_near_in_s: float | None = None
    # None under way, made fast and in harbour.
    threat: Threat | None = None
    # She is at a berth or in a narrow water, where the coastline is too rough to be of use.
    in_harbour: bool = False


class Ship(Record, frozen=True, kw_only=True):
    """Another ship, advanced to now."""

    # None for a radar target.
    mmsi: int | None
    name: str | None
    lat: float
    lon: float
    range_m: float
    bearing_deg: float
    # Against her own forecast drift, or her course when under way. The time is 0 once the range opens.
    closest_m: float
    closest_in_s: float
    # Over the ground; None until it is known.
    speed_ms: float | None
    course_deg: float | None
    # She will pass inside the limit within the hour, and is neither moored nor drifting in company.
    too_close: bool
    # The net that she will cross within the hour, and when.
    crosses: str | None
    crosses_in_s: float | None
    # Since her last report. A lost ship is carried on by estimate.
    age_s: float
    lost: bool


def is_dangerous(ship: Ship) -> bool:
    return ship.too_close or ship.crosses is not None


def ship_label(ship: Ship) -> str:
    """What she can be called by."""
    return f"Radar target {ship.name}" if ship.mmsi is None else ship.name or f"MMSI {ship.mmsi:09d}"


class Clearance(Record, frozen=True):
    name: str
    distance_m: float
    # Holds her place relative to that thing nine times in ten, where she passes it.
    r90_m: float | None = None


class Stop(Record, frozen=True, kw_only=True):
    """Where to stop so as to drift to the goal. Course and distance are from the ship now."""

    on_anchor: bool
    # None on the anchor, when she lies head to wind.
    wind_on: Literal["port", "starboard"] | None
    lat: float
    lon: float
    course_deg: float
    distance_m: float
    time: datetime
    # She ends within this of the goal nine times in ten.
    r90_m: float
    # The drift's nearest gear and zone; None if there is none.
    gear_clearance: Clearance | None
    zone_clearance: Clearance | None
    # Why this stop is unsafe, in words; None if nothing is known against it.
    danger: str | None
    # The gear or zone that lies across the straight course to the stop.
    in_the_way: str | None = None
    # Latitude and longitude along the drift.
    track: tuple[tuple[float, float], ...]


class Plan(Record, frozen=True, kw_only=True):
    # As "0.50 nm downwind of NET1".
    goal: str
    time: datetime
    # Where the goal will be then.
    lat: float | None = None
    lon: float | None = None
    # Free drift first, then on the anchor if she has one.
    stops: tuple[Stop, ...] = ()
    steaming_speed_ms: float
    # If she goes on as she is: how far from the goal she ends, and the latest time to start for it.
    miss_m: float | None = None
    steam_back_by: datetime | None = None
    # Why there is no stop.
    problem: str | None = None


class Alert(Record, frozen=True, kw_only=True):
    id: str
    priority: Priority
    text: str
    # What to do about it.
    advice: str
    # Names this one situation, as "zone_ahead:Reef"; orders refer to it.
    key: str
    since: datetime
    acknowledged: bool
    silenced: bool = False


class AlertEvent(Record, frozen=True, kw_only=True):
    """A step in an alert's life, for the logbook."""

    time: datetime
    event: AlertStep
    key: str
    id: str
    priority: Priority
    text: str


class Snapshot(Record, frozen=True, kw_only=True):
    time: datetime
    # "gnss": from the instruments. "host": the computer's or the logger's. "no_date": the date is unknown.
    clock: Literal["gnss", "host", "no_date"]
    vessel: str
    # The latest accepted readings; None once they are stale.
    lat: float | None
    lon: float | None
    heading_deg: float | None
    # Seconds since each reading; None if there never was one.
    position_age_s: float | None = None
    heading_age_s: float | None = None
    wind_age_s: float | None = None
    # Speed and course over the ground.
    sog_ms: float | None
    cog_deg: float | None
    # Over the ground, at the anemometer: the vector mean of the last minute.
    true_wind_speed_ms: float | None
    true_wind_from_deg: float | None
    # The strongest reading of the last ten minutes.
    gust_ms: float | None
    apparent_wind_speed_ms: float | None
    # From the bow, positive to starboard.
    apparent_wind_angle_deg: float | None
    draft_fore_m: float
    draft_aft_m: float
    draft_origin: Origin
    # The significant height.
    wave_height_m: float | None
    wave_origin: Origin
    # As entered or forecast, and as timed from a roll sensor.
    wave_period_s: float | None = None
    roll_period_s: float | None = None
    air_temperature_c: float | None
    pressure_pa: float | None
    humidity_percent: float | None
    air_density_kg_m3: float
    # Under the keel.
    depth_m: float | None
    # By the speed log.
    water_speed_ms: float | None
    # Negative only when the pitch is astern.
    shaft_rpm: float | None
    rudder_deg: float | None
    # "stationary" is moored, or at her ground anchor.
    mode: Mode
    mode_set_by_officer: bool
    mode_duration_s: float
    # The chance that `mode` is what she is doing; None while it is unknown.
    mode_probability: float | None = None
    mode_chances: ModeChances | None = None
    # The officer has said that the sea anchor or the ground anchor is coming in.
    hauling: bool = False
    # While the officer's word has armed the watch on her ground anchor or mooring.
    anchor_watch: AnchorWatch | None = None
    drift: Drift | None
    # None until it is known well enough.
    tide: Tide | None = None
    # It includes 30, 60, 120, 180, 360 and 720 minutes ahead. Empty when none can be made.
    forecast: tuple[ForecastPoint, ...]
    # Whether `forecast` is for lying to the sea anchor. `alternative_forecast` is the other choice.
    forecast_on_anchor: bool
    alternative_forecast: tuple[ForecastPoint, ...]
    # When the wind forecast in use ends; None if the present wind is taken to hold.
    wind_forecast_until: datetime | None = None
    # None with no GRIB file.
    grib: Grib | None = None
    last_hour: ForecastCheck | None = None
    sea_anchor: AnchorAdvice
    gear: tuple[Gear, ...]
    nets: tuple[Net, ...] = ()
    # Those that she may reach, soonest first, and the nearest.
    zones: tuple[ZoneAhead, ...] = ()
    # None when no land is within reach, or when there is no coastline.
    coast: Coast | None = None
    # What the coastline is from; None if there is none.
    coastline: str | None = None
    # The most dangerous first.
    traffic: tuple[Ship, ...] = ()
    plan: Plan | None = None
    # Those not yet acknowledged first, the most urgent of them first.
    alerts: tuple[Alert, ...]
    # Over, but never acknowledged: the officer has yet to learn that they happened.
    rectified_alerts: tuple[Alert, ...] = ()
    # What the sounder should be giving now.
    sounding: Priority | None = None
    # Of "position", "heading" and "wind", those that are stale or were never heard.
    missing: tuple[str, ...]
    # What rests on a default or an estimate, in words.
    assumptions: tuple[str, ...]
