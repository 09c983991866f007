"""The zones that were watched during a drift, cut to its sheet."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from advisor.analysis.report.drift import Drift
from advisor.geo import TURNS_DEG
from advisor.logbook.reader import LogbookReader
from advisor.svg.markup import WIDTH
from advisor.svg.sheet import Sheet
from advisor.watch.orders import SetCoast, SetZones, Zone
from advisor.watch.surroundings.around import LAND

MOST_CORNERS = 3000
_DEGREE_M = 110_000.0


class DrawnZones(NamedTuple):
    # Each name, and where its label belongs.
    labels: list[tuple[str, complex]]
    left_out: int


def zones_watched(reader: LogbookReader, drift: Drift) -> tuple[Zone, ...]:
    """The land and the zones as they stood at the drift's end, even if set before the report's span."""
    zones: tuple[Zone, ...] = ()
    land: tuple[Zone, ...] = ()
    for ordered in reader.orders(drift.run, None, drift.facts.end + 1.0):
        if isinstance(ordered.order, SetZones):
            zones = ordered.order.zones
        elif isinstance(ordered.order, SetCoast):
            land = (Zone(LAND, ordered.order.wkb),) if ordered.order.wkb else ()
    return land + zones


def draw_zones(sheet: Sheet, zones: Sequence[Zone]) -> DrawnZones:
    """The nearest to the sheet's centre first, leaving out any that would make too many corners."""
    centre = shapely.Point(WIDTH / 2.0, sheet.height / 2.0)
    seen = [(zone, parts) for zone in zones if (parts := list(_parts(sheet, zone)))]
    seen.sort(key=lambda each: shapely.distance(each[1], centre).min())
    labels: list[tuple[str, complex]] = []
    corners = 0
    for zone, parts in seen:
        its_corners = int(shapely.get_num_coordinates(parts).sum())
        if corners + its_corners > MOST_CORNERS:
            continue
        corners += its_corners
        for part in parts:
            lines = shapely.get_rings(part) if isinstance(part, shapely.Polygon) else [part]
            sheet.fill(_css(zone, part), [[complex(*xy) for xy in each.coords] for each in lines])
        inner = max(parts, key=lambda part: part.length).representative_point()
        labels.append((zone.name + (" (stay inside)" if zone.grounds_wkb else ""), complex(inner.x, inner.y)))
    return DrawnZones(labels, len(seen) - len(labels))


def _css(zone: Zone, part: shapely.Geometry) -> str:
    if isinstance(part, shapely.Polygon):
        return "land" if zone.name == LAND else "zone area"
    return "zone spot" if isinstance(part, shapely.Point) else "zone"


def _parts(sheet: Sheet, zone: Zone) -> Iterator[shapely.Geometry]:
    """In the sheet's units."""
    lat, lon = sheet.centre
    north = WIDTH * sheet.unit_m / _DEGREE_M
    east = min(north / max(math.cos(math.radians(min(abs(lat) + north, 90.0))), 1e-6), 180.0)
    frame = shapely.box(-3.0, -3.0, WIDTH + 3.0, sheet.height + 3.0)
    shapes = shapely.get_parts(shapely.from_wkb(zone.wkb))
    for turn in TURNS_DEG:
        around = shapely.box(lon + turn - east, lat - north, lon + turn + east, lat + north)
        for cut in shapely.intersection(shapes[shapely.intersects(shapes, around)], around):
            # An edge is straight in latitude and longitude, and so a little curved on the sheet.
            plain = shapely.segmentize(shapely.simplify(cut, north / WIDTH / 3.0), north / 10.0)
            laid = shapely.transform(plain, lambda places: _on_sheet(sheet, places))
            shown = shapely.simplify(shapely.intersection(shapely.make_valid(laid), frame), 0.3)
            yield from (part for part in shapely.get_parts(shapely.get_parts(shown)) if not part.is_empty)


def _on_sheet(sheet: Sheet, places: np.ndarray) -> np.ndarray:
    points = np.array([sheet.at((lat, lon)) for lon, lat in places], dtype=complex)
    return np.column_stack((points.real, points.imag))
