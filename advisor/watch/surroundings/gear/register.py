"""Which gear is watched, and keeping each piece up to date."""

import re
from functools import lru_cache

import msgspec

from advisor.geo import moved, offset_m
from advisor.names import alike, named
from advisor.vessel.gear import Gear
from advisor.watch.drift.prospect import Prospect
from advisor.watch.senses.sensed import Glance
from advisor.watch.senses.sightings import Sighting
from advisor.watch.snapshot import GearKind
from advisor.watch.surroundings.around import GearNow, Placed, Unseen
from advisor.watch.surroundings.gear.buoy import BuoyRun
from advisor.watch.surroundings.gear.piece import Piece
from devices.errors import InputError

MAX_PIECES = 40
_USUAL_NAMES = ("NET", "BUOY")
_FORGET_LOST_S = 12 * 3600.0
# An echo and an AIS report this near each other, at the same time, are of one buoy.
_SAME_PLACE_M, _SAME_SHARE_OF_RANGE, _SAME_TIME_S = 50.0, 0.02, 10.0
_NUMBERED_END = re.compile(r"(NET\W?0*)(\d*[13579])", re.IGNORECASE)
_LETTERED_END = re.compile(r"(NET.*[\d\W])A", re.IGNORECASE)


class Choices(msgspec.Struct):
    """What the officer has added to the vessel file's list, or taken off it."""

    radar: list[str] = []
    ais: dict[str, int] = {}
    nets: list[tuple[str, str]] = []
    removed: list[str] = []


class Register:
    def __init__(self, listed: Gear) -> None:
        self.pieces: dict[str, Piece] = {}
        self.choices = Choices()
        self.names_by_mmsi = {mmsi: name for name, mmsi in listed.ais}
        # The latest measurement of the current.
        self.last_run: BuoyRun | None = None
        self._listed = listed
        self._seen: set[str] = set()

    def has_nothing_to_follow(self, now: Glance) -> bool:
        return not (now.targets or self.names_by_mmsi or self.pieces)

    def update(self, now: Glance, current_ms: complex, *, has_way_on: bool) -> list[BuoyRun]:
        """Gives what the buoys have newly shown of the current."""
        mmsis = {name: mmsi for mmsi, name in self.names_by_mmsi.items()}
        heard = {mmsi: now.stations[mmsi].sighting for mmsi in self.names_by_mmsi if mmsi in now.stations}
        stations = {self.names_by_mmsi[mmsi]: sighting for mmsi, sighting in heard.items()}
        echoes = {_ais_name(name, tuple(mmsis)): sighting for name, sighting in now.targets.items()}
        sightings, fix, runs = {**echoes, **stations}, now.fix, []
        for name, sighting in sightings.items():
            if name not in self.pieces and fix and now.at - sighting.at < 70.0 and self._is_wanted(name):
                kind: GearKind = "ais" if name in mmsis else "radar"
                self.pieces[name] = Piece(name, kind, *moved(fix.lat, fix.lon, sighting.relative_m), now.at)
        self._seen.update(self.pieces.keys() & mmsis.keys())
        self._seen.update(
            name
            for name in self._listed.radar
            if name not in self._seen and alike(name, [*now.targets, *self.pieces])
        )
        for name, piece in list(self.pieces.items()):
            piece.carry(now.at, current_ms)
            if not piece.is_tracked:
                continue
            piece.identity.may_be_moved |= has_way_on
            piece.mmsi = mmsis.get(name) or self._station_at(echoes.get(name), piece.mmsi, heard)
            if run := piece.follow(echoes.get(name), heard.get(piece.mmsi or 0), now):
                runs.append(run)
                self.last_run = run
                piece.learn_own_drift(run, current_ms)
            elif now.at - piece.seen_s > _FORGET_LOST_S:
                del self.pieces[name]
        # Gear that was taken off the list is watched again when it is next shot.
        self.choices.removed = [
            name
            for name in self.choices.removed
            if name in sightings and now.at - sightings[name].at < 1800.0
        ]
        return runs

    def placed(self, now: Glance, prospect: Prospect) -> GearNow:
        if not self.pieces:
            return GearNow({}, (), self._unseen(now))
        place = prospect.position(now)
        pieces = {name: _placed(piece, now, place) for name, piece in self.pieces.items()}
        return GearNow(pieces, tuple(self.nets()), self._unseen(now))

    def _unseen(self, now: Glance) -> tuple[Unseen, ...]:
        if not (self._listed.radar or self.names_by_mmsi):
            return ()
        unseen, known = [], self._seen | self.pieces.keys()
        if names := [name for name in self._listed.radar if name not in known]:
            others = ", ".join(self.other_targets(now)[:5])
            silence = "it has no target of that name" if now.targets else "no radar targets are heard"
            why = f"the radar has {others}" if others else now.refused.get("radar", silence)
            unseen.append(Unseen("radar", tuple(names), why))
        if silent := {mmsi: name for mmsi, name in self.names_by_mmsi.items() if name not in known}:
            why = f"no position is heard from MMSI {', '.join(map(str, list(silent)[:3]))}"
            unseen.append(Unseen("AIS", tuple(silent.values()), why))
        # Nothing can be placed without a position, and that has its own alert.
        return tuple(unseen) if now.fix else ()

    @staticmethod
    def _station_at(echo: Sighting | None, was: int | None, heard: dict[int, Sighting]) -> int | None:
        """The listed AIS buoy that a radar target of another name was last seen to lie on."""
        for mmsi, station in heard.items():
            if echo and abs(echo.at - station.at) < _SAME_TIME_S:
                near_m = _SAME_PLACE_M + _SAME_SHARE_OF_RANGE * abs(echo.relative_m)
                if abs(echo.relative_m - station.relative_m) < near_m:
                    return mmsi
                was = None if was == mmsi else was
        return was

    def known_as(self, now: Glance) -> set[int | str]:
        """The MMSIs and radar targets that are gear, and so are no ships."""
        ais_names = tuple(self.names_by_mmsi.values())
        pieces = ((name, self.pieces.get(_ais_name(name, ais_names))) for name in now.targets)
        return {
            *self.names_by_mmsi,
            *(name for name, piece in pieces if piece and not piece.identity.is_mistaken),
        }

    def other_targets(self, now: Glance) -> tuple[str, ...]:
        fresh = (name for name, sighting in now.targets.items() if now.at - sighting.at < 150.0)
        return tuple(sorted(name for name in fresh if name not in self.pieces))

    def nets(self) -> list[tuple[str, str]]:
        """Those with both ends known."""
        pairs = [*self._listed.nets, *self.choices.nets] or [(name, _other_end(name)) for name in self.pieces]
        return [ends for ends in dict.fromkeys(pairs) if ends[0] in self.pieces and ends[1] in self.pieces]

    def watch(self, name: str, mmsi: int | None, now: Glance) -> None:
        self._make_room(name)
        if name in self.pieces and self.pieces[name].kind in ("mark", "drifting_mark"):
            raise InputError(f"there is a mark named {name} already; remove it first")
        if mmsi is None:
            name = named(name, now.targets) if alike(name, now.targets) else name
        if mmsi is not None:
            self.choices.ais[name] = mmsi
            self.names_by_mmsi[mmsi] = name
        elif name not in now.targets:
            known = ", ".join(list(now.targets)[-8:]) or "none"
            raise InputError(f"the radar has no target named {name}; it has: {known}")
        elif name not in self.choices.radar:
            self.choices.radar.append(name)
        if name in self.pieces and self.pieces[name].identity.is_mistaken:
            # The officer says that this target is the gear after all.
            del self.pieces[name]
        self.choices.removed = [each for each in self.choices.removed if each != name]

    def drop_mark(self, name: str, lat: float, lon: float, drifting: bool, now: float) -> None:
        if name in self.pieces:
            raise InputError(f"there is gear named {name} already; choose another name, or remove it first")
        self._make_room(name)
        self.pieces[name] = Piece(name, "drifting_mark" if drifting else "mark", lat, lon, now)

    def join(self, first: str, second: str) -> None:
        ends = (named(first, self.pieces), named(second, self.pieces))
        if ends[0] == ends[1]:
            raise InputError("a net needs two different ends")
        self.choices.nets = [*(self.choices.nets or self.nets()), ends][-MAX_PIECES:]

    def remove(self, name: str) -> None:
        name = name if name in self.choices.ais else named(name, self.pieces)
        self.pieces.pop(name, None)
        choices = self.choices
        if (mmsi := choices.ais.pop(name, None)) is not None:
            self.names_by_mmsi.pop(mmsi, None)
        choices.radar = [each for each in choices.radar if each != name]
        choices.nets = [ends for ends in choices.nets if name not in ends]
        choices.removed.append(name)

    def resume(self, choices: Choices, pieces: list[Piece]) -> None:
        self.choices = choices
        self.names_by_mmsi |= {mmsi: name for name, mmsi in choices.ais.items()}
        self.pieces = {piece.name: piece for piece in pieces}

    def _make_room(self, name: str) -> None:
        if len({name, *self.pieces, *self.choices.ais, *self.choices.radar}) > MAX_PIECES:
            raise InputError(f"no more than {MAX_PIECES} pieces of gear can be watched; remove one first")

    def _is_wanted(self, name: str) -> bool:
        if name in self.choices.removed or len(self.pieces) >= MAX_PIECES:
            return False
        if name in self.choices.radar or name in self.names_by_mmsi.values():
            return True
        if self._listed.radar:
            return bool(alike(name, self._listed.radar))
        return name.upper().startswith(_USUAL_NAMES)


@lru_cache(maxsize=512)
def _ais_name(target: str, ais_names: tuple[str, ...]) -> str:
    """A radar target that is named like an AIS buoy is that buoy."""
    return next(iter(alike(target, ais_names)), target)


def _placed(piece: Piece, now: Glance, ship: tuple[float, float] | None) -> Placed:
    dropped = piece.is_tracked and piece.name in now.lost_targets and not piece.is_on_ais(now.at)
    overdue = dropped or (piece.is_tracked and piece.is_overdue(now.at))
    # After a restart, a target is lost until it is seen, but not yet overdue.
    lost = overdue or (piece.is_tracked and piece.sighting is None)
    # With no position, the radar still gives its own targets.
    by_radar_m = piece.sighting.relative_m if piece.kind == "radar" and piece.sighting and not lost else None
    return Placed(
        piece.name,
        piece.kind,
        piece.lat,
        piece.lon,
        offset_m(*ship, piece.lat, piece.lon) if ship else by_radar_m,
        piece.on_the_ground,
        piece.own_ms,
        None if lost else piece.ground_ms,
        now.at - piece.seen_s,
        lost,
        overdue,
        dropped,
        piece.identity.is_mistaken,
    )


def _other_end(name: str) -> str:
    """NET1 goes with NET2, NET3 with NET4, and NET1A with NET1B."""
    if match := _NUMBERED_END.fullmatch(name):
        return f"{match[1]}{int(match[2]) + 1}"
    match = _LETTERED_END.fullmatch(name)
    return match[1] + chr(ord(name[-1]) + 1) if match else ""
