"""What the surroundings give to the later stages."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import msgspec

from advisor.names import alike, ends_named
from advisor.watch.drift.states import Complexes, Floats
from advisor.watch.orders import Goal
from advisor.watch.snapshot import Approach, Coast, GearKind, GearPoint, Ship, ZoneAhead

# A lone buoy is taken as a net with both ends the same.
Ends = tuple[str, str]
LAND = "Land"
# One chance in ten lies beyond a straight edge that is this share of the 90% radius away.
ONE_SIDED = 0.6


class Placed(NamedTuple):
    """One piece of gear."""

    name: str
    kind: GearKind
    lat: float
    lon: float
    # None when her own position is lost, unless the radar has it.
    from_ship_m: complex | None
    on_the_ground: bool
    # Through the water; and over the ground, if that is being measured.
    own_ms: complex
    ground_ms: complex | None
    age_s: float
    # It is carried on by estimate; it should have been seen by now; the radar says that it has lost it.
    lost: bool
    overdue: bool
    dropped: bool
    # The radar's target of this name is something else.
    mistaken: bool = False


class Unseen(NamedTuple):
    """Listed gear that the radar, or AIS, has never shown."""

    by: str
    names: tuple[str, ...]
    why: str


class GearNow(msgspec.Struct, frozen=True):
    pieces: Mapping[str, Placed]
    nets: tuple[Ends, ...]
    unseen: tuple[Unseen, ...] = ()

    def ends_of(self, name: str) -> Ends:
        return ends_named(name, self.pieces, self.nets)

    def obstacles(self, goal: Goal | None) -> dict[str, Ends]:
        """Nets and lone pieces, by name. A mark on the ground that she means to pass over is not one."""
        others = {end for ends in self.nets for end in ends}
        if goal and isinstance(goal.target, str) and not goal.distance_m:
            marks = (name for name, piece in self.pieces.items() if piece.kind == "mark")
            others |= set(alike(goal.target, marks))
        lone = {name: (name, name) for name in self.pieces if name not in others}
        return lone | {"-".join(ends): ends for ends in self.nets}


class Encounter(NamedTuple):
    ship: Ship
    # Her MMSI and her radar targets.
    ids: tuple[str, ...]
    # She will pass inside the limit, or not much outside it.
    is_near: bool


class Passing(NamedTuple):
    """The nearest thing to each leg of a track, and how near it is."""

    names: Sequence[str]
    distances_m: Floats


Passer = Callable[[float, float, Complexes], Passing | None]


class Ahead(msgspec.Struct, frozen=True):
    """What her paths meet, as of one review."""

    gear: Mapping[str, tuple[GearPoint, ...]]
    approaches: Mapping[Ends, Approach]
    zones: tuple[ZoneAhead, ...]
    # Along her measured track, while she seems to be under way but may well be adrift.
    zones_on_track: tuple[ZoneAhead, ...]
    # What is lacking for the zones to be checked; empty if nothing is.
    zones_lack: str
    # How a track that is given from a latitude and longitude passes the zones; None with no zones.
    passing: Passer | None
    # The same two for the land.
    coast: Coast | None
    passing_land: Passer | None
