"""What the senses give to the later stages."""

from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

import msgspec

from advisor.models.beam_on import Sea
from advisor.models.drift_handling import Handling
from advisor.models.rode.rope import rode_length_m
from advisor.vessel.schema import Vessel
from advisor.watch.senses.foretold import ForetoldSea
from advisor.watch.senses.grids import Grids
from advisor.watch.senses.load_cell import CellLoad
from advisor.watch.senses.sightings import Sighting
from advisor.watch.senses.stations import Station
from advisor.watch.snapshot import Origin
from devices.readings import Fix


class Glance(msgspec.Struct, frozen=True):
    """What changes by the second, and is quick to take. A reading that is stale is None."""

    at: float
    utc: float
    fix: Fix | None
    # The last fix, however old; when it was taken; and her whole run up to it.
    last_fix: Fix | None
    fix_at: float
    run_m: complex
    velocity_ms: complex | None
    # Under the keel.
    depth_m: float | None
    # Of "position", "heading" and "wind".
    missing: tuple[str, ...]
    # The radar's targets by name, those that it has lost or renamed, and AIS stations by MMSI.
    targets: Mapping[str, Sighting]
    lost_targets: Set[str]
    former_targets: Sequence[tuple[str, Sighting]]
    stations: Mapping[int, Station]
    station_names: Mapping[int, str]
    # Why each of "position", "heading", "wind" and "radar" has lately been refused.
    refused: Mapping[str, str]


class EnteredSea(NamedTuple):
    sea: Sea
    at: float


class Sensed(msgspec.Struct, frozen=True):
    """The slower things, as of one review. Winds are at the anemometer."""

    # With the limits in force.
    vessel: Vessel
    handling: Handling
    to_10m: float
    # Of ten minutes; the last minute's vector, pointing downwind; and its speed, even with no compass.
    mean_wind_ms: float | None
    minute_wind_ms: complex | None
    minute_speed_ms: float | None
    gust_ms: float | None
    wave_height_m: float | None
    wave_origin: Origin
    wave_period_s: float | None
    # The GRIB files, and their sea here and now.
    grids: Grids
    foretold_sea: ForetoldSea | None
    # The officer's last entry, which the height above may have outgrown; and its age, once it is old.
    entered_sea: Sea | None
    old_entry_s: float | None
    roll_period_s: float | None
    heading_deg: float | None
    # Where the wind comes from, positive to starboard; and its size, smoothed.
    wind_angle_deg: float | None
    bow_angle_deg: float | None
    draft_fore_m: float
    draft_aft_m: float
    aft_draft_is_gauged: bool
    shaft_rpm: float | None
    # Through the water, or else over the ground.
    speed_ms: float | None
    # The length that the officer says is out, and the load cell while it is fresh.
    entered_rode_m: float | None
    rode_load: CellLoad | None

    @property
    def rode_out_m(self) -> float:
        return self.entered_rode_m or rode_length_m(self.vessel)
