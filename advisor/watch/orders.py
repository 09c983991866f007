"""Everything besides sentences that changes the watch. The logbook keeps each, so a night replays exactly."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from advisor.vessel.gear import Mmsi, Name
from advisor.vessel.limits import Limits

MAX_WIND_ROWS = 2000
Part = Literal["logbook", "wind_forecast", "grib", "zones", "coastline", "sounder", "output"]
# What the officer can say of her.
Word = Literal["underway", "drifting", "sea_anchor", "stationary", "hauling"]
CABLE_M = 10, 1000
_Epoch = Annotated[float, Meta(ge=0, le=5e9)]
_Bearing = Annotated[float, Meta(ge=0, le=360)]
_Range = Annotated[float, Meta(ge=0, le=100_000)]
_Position = tuple[Annotated[float, Meta(ge=-90, le=90)], Annotated[float, Meta(ge=-180, le=180)]]
_Draft = Annotated[float, Meta(gt=0, le=25)]


class _Order(msgspec.Struct, frozen=True, tag_field="order", forbid_unknown_fields=True):
    pass


class SetMode(_Order, frozen=True, tag="set_mode", omit_defaults=True):
    """Overrule the instruments, or with None go back to them."""

    mode: Word | None
    # Out on the ground anchor, with the mode `stationary`.
    cable_m: Annotated[float, Meta(ge=CABLE_M[0], le=CABLE_M[1])] | None = None


class SetDrafts(_Order, frozen=True, tag="set_drafts"):
    """Drafts read from the marks; None withdraws the entry. A live gauge comes first."""

    fore_m: _Draft | None
    aft_m: _Draft | None


class SetWaveHeight(_Order, frozen=True, tag="set_wave_height"):
    """Significant height as seen; None goes back to the estimate."""

    height_m: Annotated[float, Meta(ge=0, le=25)] | None
    # From crest to crest of the larger waves.
    period_s: Annotated[float, Meta(ge=2, le=30)] | None = None


class SetRodeLength(_Order, frozen=True, tag="set_rode_length"):
    """The length of the sea anchor's rode that is out; None goes back to all of it."""

    length_m: Annotated[float, Meta(ge=5, le=3000)] | None


class WindAt(msgspec.Struct, frozen=True):
    epoch_s: _Epoch
    speed_ms: Annotated[float, Meta(ge=0, le=90)]
    from_deg: _Bearing


class SetWindForecast(_Order, frozen=True, tag="set_wind_forecast"):
    """The wind expected at 10 m; it replaces the last forecast, and no rows withdraw it."""

    rows: Annotated[tuple[WindAt, ...], Meta(max_length=MAX_WIND_ROWS)]


class Silence(_Order, frozen=True, tag="silence"):
    """Quiet what is sounding for 30 seconds."""


class Acknowledge(_Order, frozen=True, tag="acknowledge"):
    """The officer has seen this alert at this priority; if it has since grown worse, it keeps sounding."""

    key: str
    priority: Literal["alarm", "warning", "caution"]


class SoundTest(_Order, frozen=True, tag="sound_test"):
    """Sound every sounder as for an alarm, for a few seconds."""


class SetLimits(_Order, frozen=True, tag="set_limits"):
    """They stand, through restarts, until the vessel file's own are changed; None goes back to those."""

    limits: Limits | None


class WatchGear(_Order, frozen=True, tag="watch_gear"):
    """A radar target by its name, or an AIS buoy by its MMSI."""

    name: Name
    mmsi: Mmsi | None = None


class DropMark(_Order, frozen=True, tag="drop_mark"):
    """At this range and true bearing from `position` (latitude, longitude), or else from the ship."""

    name: Name
    drifting: bool
    position: _Position | None = None
    range_m: _Range = 0.0
    bearing_deg: _Bearing = 0.0


class JoinNet(_Order, frozen=True, tag="join_net"):
    """The line between these two pieces of gear is a net."""

    first: Name
    second: Name


class RemoveGear(_Order, frozen=True, tag="remove_gear"):
    name: Name


class Goal(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Be `distance_m` from a piece of gear, or from a position on the ground, at this time."""

    # Not `Name`: msgspec 0.23 crashes the interpreter on a constrained string in a union with a pair.
    target: str | _Position
    epoch_s: _Epoch
    distance_m: _Range = 0.0
    # From the target: a true bearing, or relative to the wind expected then.
    side: Literal["downwind", "upwind"] | _Bearing = "downwind"


class SetPlan(_Order, frozen=True, tag="set_plan"):
    """None withdraws the plan."""

    goal: Goal | None


class Zone(msgspec.Struct, frozen=True):
    name: Annotated[str, Meta(min_length=1, max_length=80)]
    # Valid polygons, lines and points in longitude and latitude, as well-known binary. Across the
    # antimeridian, longitudes run on past ±180, as far as ±540.
    wkb: bytes
    # Areas that she must stay inside, in the same form; their boundary is in `wkb`.
    grounds_wkb: bytes | None = None


class SetZones(_Order, frozen=True, tag="set_zones"):
    """They replace the last ones."""

    zones: tuple[Zone, ...]


class SetCoast(_Order, frozen=True, tag="set_coast"):
    """From the daemon: the land within her reach. It replaces the last."""

    # What the coastline is from; None if there is none.
    source: Annotated[str, Meta(max_length=100)] | None
    # In the form of a zone's; None if no land is near.
    wkb: bytes | None = None


Quantity = Literal["wind", "gust", "wave_height", "wave_period", "wave_from", "current"]


class Grid(msgspec.Struct, frozen=True):
    """One quantity over time, evenly spaced in latitude and longitude. `senses.grids` packs and reads it."""

    quantity: Quantity
    # When the forecast was made.
    issued_s: _Epoch
    times_s: Annotated[tuple[_Epoch, ...], Meta(min_length=1)]
    # The outermost points. East is more than west, and runs on past 180.
    south: float
    north: float
    west: float
    east: float
    rows: Annotated[int, Meta(ge=2)]
    columns: Annotated[int, Meta(ge=2)]
    # Little-endian int16 by time, row, column and (north, east) part, in steps of `unit`; -32768 is missing.
    unit: Annotated[float, Meta(gt=0, le=1)]
    packed: bytes


class WeatherFile(msgspec.Struct, frozen=True):
    """The part of a GRIB file within her reach. With no grids, it does not cover her, or has run out."""

    name: str
    # Of the whole file: its newest issue, and the first and last times that it forecasts.
    issued_s: _Epoch
    first_s: _Epoch
    last_s: _Epoch
    grids: tuple[Grid, ...] = ()


class SetWeather(_Order, frozen=True, tag="set_weather"):
    """From the daemon: the GRIB files in use. They replace the last ones."""

    files: tuple[WeatherFile, ...]


class ReportFault(_Order, frozen=True, tag="report_fault"):
    """From the daemon: what is wrong with one of its parts, or None once it works."""

    part: Part
    fault: str | None


class Resume(_Order, frozen=True, tag="resume"):
    """From the daemon, first thing after a restart: what `Watch.memory` last gave."""

    memory: str


Entry = SetMode | SetDrafts | SetWaveHeight | SetRodeLength | SetWindForecast | SetLimits
GearOrder = WatchGear | DropMark | JoinNet | RemoveGear
# A screen may not give these.
DaemonOrder = SetZones | SetCoast | SetWeather | ReportFault | Resume
Order = Entry | GearOrder | SetPlan | Silence | Acknowledge | SoundTest | DaemonOrder
