"""A flat chart of the zones or of the land, and where a track meets them. The land is one more zone.

What is near the ship is kept in metres, and indexed. The chart is longitude and latitude scaled, so an edge
that is straight in the file stays straight.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from advisor.geo import TURNS_DEG, bearing_deg, radii_m, signed_deg
from advisor.watch.drift.forecast import LEADS_S, Path
from advisor.watch.drift.places import each_moved
from advisor.watch.drift.states import Complexes, Floats
from advisor.watch.frames import Outline
from advisor.watch.orders import Zone
from advisor.watch.snapshot import ZoneAhead
from advisor.watch.surroundings import outlines
from advisor.watch.surroundings.around import ONE_SIDED, Passing
from devices.errors import InputError

_REACH_M, _REDRAWN_AFTER_M = 150_000.0, 15_000.0
_POINTS_PER_PIECE = 24
_STEPS_S = np.arange(0.0, LEADS_S[-1] + 1.0, 300.0)
_ROUGH_M = 200.0
_MOST_REPORTED = 6
_FINE_STEPS_S = np.arange(0.0, LEADS_S[-1] + 1.0, 60.0)
_BEARINGS = np.exp(1j * np.linspace(0.0, math.tau, 16, endpoint=False))


class _Spot(NamedTuple):
    """A position on the flat chart, and what lies about it."""

    lat: float
    lon: float
    here: Floats
    # The zones that she is on the wrong side of.
    inside: list[int]
    # The nearest, if any is in reach, and the vector to its edge.
    zone: int | None
    toward_m: complex


class Chart:
    def __init__(self, zones: Sequence[Zone]) -> None:
        try:
            self._shapes = shapely.from_wkb([zone.wkb for zone in zones])
            self._grounds = {
                number: shapely.from_wkb(zone.grounds_wkb)
                for number, zone in enumerate(zones)
                if zone.grounds_wkb
            }
        except shapely.errors.ShapelyError as error:
            raise InputError(f"the zones cannot be read: {error}") from None
        shapely.prepare(list(self._grounds.values()))
        self._names = [zone.name for zone in zones]
        self._origin = np.full(2, np.nan)
        self._metres_per_degree = np.ones(2)
        # The edges in short pieces and in rough outline, and the areas; each with the number of its zone.
        self._edges = self._rough = self._areas = shapely.STRtree([])
        self._edge_zones = self._rough_zones = self._area_zones = np.zeros(0, int)
        self._lines = np.zeros(0, object)
        self._last_spot: _Spot | None = None
        # Places whose range was lately measured. One track is much like the last, so they often serve again.
        self._clearings: deque[tuple[complex, float]] = deque(maxlen=24)
        self._drawn: tuple[tuple[int, ...], tuple[Outline, ...]] | None = None

    def ahead(self, lat: float, lon: float, path: Path | None, notice_s: float) -> tuple[ZoneAhead, ...]:
        """Those she is in or may reach, soonest first, then the nearest."""
        spot = self._spot(lat, lon)
        inside = spot.inside
        reached_s, earliest_s = dict.fromkeys(inside, 0.0), dict.fromkeys(inside, 0.0)
        if path is not None:
            track = self._flat(lat, lon, path.offsets_m - path.offsets_m[0])
            reached_s = self._crossings_s(track) | reached_s
            # Later, the uncertainty is miles wide and takes in whole coasts, so their rough outlines serve.
            soon = notice_s >= _STEPS_S
            earliest_s = _first_within_s(track, path, _STEPS_S[~soon][::3], self._rough, self._rough_zones)
            earliest_s |= _first_within_s(track, path, _STEPS_S[soon], self._edges, self._edge_zones)
            for zone, seconds in reached_s.items():
                earliest_s[zone] = min(earliest_s.get(zone, seconds), seconds)
        chosen = sorted(earliest_s, key=lambda zone: min(reached_s.get(zone, 1e9), 2.0 * earliest_s[zone]))
        nearest = [] if spot.zone is None else [spot.zone]
        reports = []
        for zone in dict.fromkeys(chosen[:_MOST_REPORTED] + nearest):
            toward_m = 0j if zone in inside else self._toward_m(spot, zone)
            reports.append(
                ZoneAhead(
                    name=self._names[zone],
                    stay_inside=zone in self._grounds,
                    range_m=round(abs(toward_m)),
                    bearing_deg=bearing_deg(toward_m),
                    reached_in_s=reached_s.get(zone),
                    earliest_in_s=earliest_s.get(zone),
                )
            )
        return tuple(reports)

    def passing(self, lat: float, lon: float, offsets_m: Complexes) -> Passing | None:
        """Of a track, given from the ship. None with no zone in reach."""
        track = self._flat(lat, lon, offsets_m)
        if inside := self._inside(track[0]):
            return Passing([self._names[inside[0]]] * (len(track) - 1), np.zeros(len(track) - 1))
        (_, edges), distances_m = self._edges.query_nearest(
            _legs(track), return_distance=True, all_matches=False
        )
        return (
            Passing([self._names[zone] for zone in self._edge_zones[edges]], distances_m)
            if len(edges)
            else None
        )

    def first_within_s(
        self, lat: float, lon: float, path: Path, margins_m: Iterable[float | Floats]
    ) -> list[float | None]:
        """When the track first comes within each margin of any zone. A margin may be given for each lead."""
        spot, margins_m = self._spot(lat, lon), list(margins_m)
        if spot.inside or spot.zone is None:
            return [0.0 if spot.inside else None] * len(margins_m)
        track = self._flat(lat, lon, path.offsets_m - path.offsets_m[0])
        places_m = np.interp(_FINE_STEPS_S, LEADS_S, track[:, 0] + 1j * track[:, 1])
        # So that she cannot step over a rock.
        half_steps_m = np.zeros(len(places_m))
        half_steps_m[:-1] = abs(places_m[1:] - places_m[:-1]) / 2.0
        # The least that the range can be at each step. Each one that is measured tells of its neighbours too.
        least_m, measured = abs(spot.toward_m) - abs(places_m - places_m[0]), {0}

        def first_s(margin_m: float | Floats) -> float | None:
            if isinstance(margin_m, np.ndarray):
                margin_m = np.interp(_FINE_STEPS_S, LEADS_S, margin_m)
            needed_m = np.maximum(margin_m, half_steps_m)
            while not (is_clear := least_m > needed_m)[step := int(is_clear.argmin())]:
                if step in measured:
                    return float(_FINE_STEPS_S[step])
                place_m = complex(places_m[step])
                centre_m, range_m = self._clearing(place_m, float(needed_m[step]))
                if centre_m == place_m:
                    measured.add(step)
                np.maximum(least_m, range_m - abs(places_m - centre_m), out=least_m)
            return None

        return list(map(first_s, margins_m))

    def _clearing(self, place_m: complex, needed_m: float) -> tuple[complex, float]:
        """A centre and its range to the nearest edge: an old one that clears this place, or else its own."""
        for centre_m, range_m in reversed(self._clearings):
            if range_m - abs(place_m - centre_m) > needed_m + 1.0:
                return centre_m, range_m
        point = shapely.points((place_m.real, place_m.imag))
        self._clearings.append((place_m, float(self._edges.query_nearest(point, return_distance=True)[1][0])))
        return self._clearings[-1]

    def hemmed_in(self, lat: float, lon: float, within_m: float) -> np.ndarray:
        """For each of sixteen bearings, whether a zone lies on it within this range."""
        here, *ends = self._flat(lat, lon, np.append(0j, within_m * _BEARINGS))
        if self._inside(here):
            return np.ones(len(ends), bool)
        rays = shapely.linestrings([(here, end) for end in ends])
        return np.isin(np.arange(len(ends)), self._edges.query(rays, predicate="intersects")[0])

    def outlines(self, lat: float, lon: float, *, filled: bool = False) -> tuple[Outline, ...]:
        """The edges near the ship; or with `filled`, whole rings."""
        # A screen that looks on must not move the chart, or the night would replay differently.
        if np.isnan(self._origin[0]):
            return ()
        here = np.array(self._from_origin_m(lat, lon))
        cell = (*np.round(here / 2000.0).astype(int).tolist(), filled)
        if self._drawn is None or self._drawn[0] != cell:
            self._drawn = cell, tuple(self._draw(here, filled))
        return self._drawn[1]

    def _draw(self, here: Floats, filled: bool) -> Iterator[Outline]:
        if filled:
            near = self._rough.query(shapely.box(*(here - outlines.DRAWN_M), *(here + outlines.DRAWN_M)))
            lines = [(0, ring) for ring in outlines.rings(here, self._lines[near])]
        else:
            near = self._edges.query(shapely.points(here), predicate="dwithin", distance=outlines.DRAWN_M)
            lines = outlines.edges(here, self._edges.geometries[near], self._edge_zones[near].tolist())
        room = 2 * outlines.MOST_POINTS
        for zone, points in lines:
            degrees = np.round(points[:room] / self._metres_per_degree + self._origin, 5).tolist()
            yield Outline(self._names[zone], tuple((lat, signed_deg(lon)) for lon, lat in degrees))
            if (room := room - len(points)) <= 0:
                return

    def _spot(self, lat: float, lon: float) -> _Spot:
        """A review asks several things of one position."""
        spot = self._last_spot
        if spot is None or (spot.lat, spot.lon) != (lat, lon):
            self._follow(lat, lon)
            here = np.array(self._from_origin_m(lat, lon))
            point, zone, toward_m = shapely.points(here), None, 0j
            if len(edges := self._edges.query_nearest(point)):
                zone, toward_m = (
                    int(self._edge_zones[edges[0]]),
                    _shortest_m(point, self._edges.geometries[edges[0]]),
                )
            last = self._last_spot
            if last and not self._grounds and math.dist(here, last.here) < abs(last.toward_m) / 2.0:
                # She has gone too little way to have crossed an edge.
                inside = last.inside
            else:
                inside = self._inside(here)
            spot = self._last_spot = _Spot(lat, lon, here, inside, zone, toward_m)
        return spot

    def _flat(self, lat: float, lon: float, offsets_m: Complexes) -> Floats:
        """East and north of the chart's origin."""
        self._follow(lat, lon)
        lats, lons = each_moved(lat, lon, offsets_m)
        degrees = np.array([lons, lats]).T - self._origin
        degrees[:, 0] = signed_deg(degrees[:, 0])
        return np.asarray(degrees * self._metres_per_degree)

    def _follow(self, lat: float, lon: float) -> None:
        """Move the chart if she has left it."""
        if not math.hypot(*self._from_origin_m(lat, lon)) < _REDRAWN_AFTER_M:
            self._redraw(lat, lon)

    def _from_origin_m(self, lat: float, lon: float) -> tuple[float, float]:
        (origin_lon, origin_lat), (east_m, north_m) = self._origin.tolist(), self._metres_per_degree.tolist()
        return signed_deg(lon - origin_lon) * east_m, (lat - origin_lat) * north_m

    def _redraw(self, lat: float, lon: float) -> None:
        meridian_m, across_m = radii_m(lat)
        scale = np.radians([across_m * max(math.cos(math.radians(lat)), 0.01), meridian_m])
        self._origin, self._metres_per_degree = np.array([lon, lat]), scale
        self._drawn = self._last_spot = None
        self._clearings.clear()
        found, zones = [np.zeros(0, object)], [np.zeros(0, int)]
        for turn in TURNS_DEG:
            centre = np.array([lon + turn, lat])
            window = (*(centre - _REACH_M / scale), *(centre + _REACH_M / scale))
            near = np.flatnonzero(shapely.intersects(shapely.envelope(self._shapes), shapely.box(*window)))
            clipped = shapely.clip_by_rect(self._shapes[near], *window)
            parts, owners = simple_parts(shapely.transform(clipped, lambda xy, at=centre: (xy - at) * scale))
            found.append(parts)
            zones.append(near[owners])
        parts, part_zones = np.concatenate(found), np.concatenate(zones)
        is_area = shapely.get_dimensions(parts) == 2
        self._areas, self._area_zones = shapely.STRtree(parts[is_area]), part_zones[is_area]
        rings, owners = simple_parts(shapely.boundary(parts[is_area]))
        lines = self._lines = np.concatenate([rings, parts[~is_area]])
        self._rough_zones = np.concatenate([self._area_zones[owners], part_zones[~is_area]])
        self._rough = shapely.STRtree(shapely.simplify(lines, _ROUGH_M, preserve_topology=False))
        pieces, owners = _pieces(lines)
        self._edges, self._edge_zones = shapely.STRtree(pieces), self._rough_zones[owners]
        shapely.prepare(self._areas.geometries)

    def _inside(self, place: Floats) -> list[int]:
        """The zones that she is on the wrong side of."""
        areas = self._areas.query(shapely.points(place))
        within = self._area_zones[areas[shapely.intersects_xy(self._areas.geometries[areas], *place)]]
        if not self._grounds:
            return list(within.tolist())
        lon, lat = place / self._metres_per_degree + self._origin
        lons = lon + np.array(TURNS_DEG)
        left = [
            zone for zone, area in self._grounds.items() if not shapely.intersects_xy(area, lons, lat).any()
        ]
        return [*within.tolist(), *left]

    def _crossings_s(self, track: Floats) -> dict[int, float]:
        legs = _legs(track)
        crossed, edges = self._edges.query(legs, predicate="intersects")
        places = shapely.intersection(legs[crossed], self._edges.geometries[edges])
        shares = shapely.distance(shapely.points(track[crossed]), places) / (
            shapely.length(legs[crossed]) + 1e-9
        )
        times_s = np.round(LEADS_S[crossed] + np.nan_to_num(shares) * np.diff(LEADS_S)[crossed])
        return {
            zone: at
            for at, zone in sorted(
                zip(times_s.tolist(), self._edge_zones[edges].tolist(), strict=True), reverse=True
            )
        }

    def _toward_m(self, spot: _Spot, zone: int) -> complex:
        if zone == spot.zone:
            return spot.toward_m
        here, point = spot.here, shapely.points(spot.here)
        for reach_m in (*(500.0 * 2.0 ** np.arange(9)), 1e7):
            edges = self._edges.query(shapely.box(*(here - reach_m), *(here + reach_m)))
            pieces = self._edges.geometries[edges[self._edge_zones[edges] == zone]]
            if len(pieces) and (distances_m := shapely.distance(point, pieces)).min() <= reach_m:
                break
        return _shortest_m(point, pieces[distances_m.argmin()])


def _shortest_m(point: Any, line: Any) -> complex:
    (x, y), (to_x, to_y) = shapely.get_coordinates(shapely.shortest_line(point, line)).tolist()
    return complex(to_y - y, to_x - x)


def _first_within_s(track: Floats, path: Path, steps_s: Floats, lines: Any, zones: Any) -> dict[int, float]:
    """When the track's uncertainty first reaches each zone. `zones` has the zone of each of the lines."""
    points = shapely.points(*(np.interp(steps_s, LEADS_S, axis) for axis in track.T))
    margins_m = ONE_SIDED * np.interp(steps_s, LEADS_S, path.radii_m())
    steps, near = lines.query(points, predicate="dwithin", distance=margins_m)
    reached, firsts = np.unique(zones[near], return_index=True)
    return dict(zip(reached.tolist(), steps_s[steps[firsts]].tolist(), strict=True))


def _legs(track: Floats) -> Any:
    return shapely.linestrings(np.stack([track[:-1], track[1:]], axis=1))


def simple_parts(shapes: Any) -> tuple[Any, Any]:
    """Every polygon, line and point, with the index of the shape that it is from."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts, inner = shapely.get_parts(parts, return_index=True)
        owners = owners[inner]
    whole = ~shapely.is_empty(parts)
    return parts[whole], owners[whole]


def _pieces(lines: Any) -> tuple[Any, Any]:
    """With the index of the line that each is from. A point danger becomes a line a metre long."""
    points, counts = shapely.get_coordinates(lines), shapely.get_num_coordinates(lines)
    ends = np.cumsum(counts)
    spans = [
        (line, first, min(first + _POINTS_PER_PIECE + 1, end))
        for line, (start, end) in enumerate(zip((ends - counts).tolist(), ends.tolist(), strict=True))
        for first in range(start, max(end - 1, start + 1), _POINTS_PER_PIECE)
    ]
    runs = [
        points[first:end] if end - first > 1 else points[first] + [[0.0], [0.7]] for _, first, end in spans
    ]
    if not runs:
        return np.zeros(0, object), np.zeros(0, int)
    numbers = np.repeat(np.arange(len(runs)), list(map(len, runs)))
    return shapely.linestrings(np.concatenate(runs), indices=numbers), np.array([span[0] for span in spans])
