"""Cuts the coastline to the waters within her reach, as an order for the watch."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from advisor.files.coast import gshhg
from advisor.files.coast.gshhg import Box
from advisor.files.reach import Reach
from advisor.geo import TURNS_DEG
from advisor.watch.orders import SetCoast
from devices.errors import InputError

# She always has 45 miles of coastline around her.
_HALF_DEG, _STRAY_DEG = 1.0, 0.25
_DEGREE_M = 111_000.0
# The outline is made rougher until it has no more points than this. It keeps the watch's memory small.
_MOST_POINTS = 25_000
_TOLERANCES_M = (30.0, 60.0, 120.0, 240.0, 480.0)
# A rock that is given as a point is drawn this large.
_ROCK_DEG = 0.0003


class Coastline:
    """`better` is a file that holds all the land within its own bounds. A bad one is refused at once."""

    def __init__(self, better: Path | None = None) -> None:
        self._world = gshhg.packaged()
        self._better = None if better is None else _read_better(better)
        self._names = [*([better.name[:60]] if better else []), *([gshhg.NAME] if self._world else [])]

    def unplaced(self) -> SetCoast:
        """Before her position is known."""
        return SetCoast(" and ".join(self._names) or None)

    @staticmethod
    def reach(lat: float, lon: float, last: Reach | None) -> Reach:
        """The last one, for as long as it serves."""
        return last if last and last.serves(lat, lon) else Reach.around(lat, lon, _HALF_DEG, _STRAY_DEG)

    def cut(self, reach: Reach) -> SetCoast:
        lat, lon, half_deg, wide_deg = reach.lat, reach.lon, reach.half_deg, reach.half_deg * reach.stretch
        box = (lon - wide_deg, max(lat - half_deg, -90.0), lon + wide_deg, min(lat + half_deg, 90.0))
        try:
            land = np.array(self._world.land(box) if self._world else [], object)
        except (OSError, ValueError) as error:
            raise InputError(f"{gshhg.NAME} cannot be read ({error}); install it again") from None
        if self._better is not None:
            land = _with_better(land, self._better, box)
        parts = _simplified(shapely.get_parts(land[~shapely.is_empty(land)]), reach.stretch)
        return SetCoast(
            self.unplaced().source, shapely.geometrycollections(parts).wkb if len(parts) else None
        )


def _read_better(path: Path) -> Any:
    from advisor.files.zones import read_zones

    parts = shapely.get_parts(shapely.from_wkb([zone.wkb for zone in read_zones(path).zones]))
    rocks = shapely.get_dimensions(parts) == 0
    parts[rocks] = shapely.buffer(parts[rocks], _ROCK_DEG, quad_segs=1)
    # A file that is cut at 180° would seem to span the world.
    west = shapely.bounds(parts)[:, 2] <= 0.0
    joined = parts.copy()
    joined[west] = shapely.transform(parts[west], lambda points: points + np.array([360.0, 0.0]))
    return min(parts, joined, key=lambda each: np.ptp(shapely.total_bounds(each)[::2]) // 1.0)


def _with_better(land: Any, better: Any, box: Box) -> Any:
    for turn in TURNS_DEG:
        shift = np.array([turn, 0.0, turn, 0.0])
        covered = shapely.box(*(shapely.total_bounds(better) + shift))
        if covered.intersects(shapely.box(*box)):
            near = shapely.intersection(better, shapely.box(*(box - shift)))
            shifted = shapely.transform(near, lambda points, by=shift[:2]: points + by)
            land = np.concatenate([shapely.difference(land, covered), shifted])
    return land


def _simplified(parts: Any, stretch: float) -> Any:
    """An islet is dropped only if another is kept within a few tolerances of it."""
    for tolerance_m in _TOLERANCES_M:
        tolerance_deg = tolerance_m / _DEGREE_M
        bounds = shapely.bounds(parts).reshape(-1, 4) / (stretch, 1.0, stretch, 1.0) / (2.0 * tolerance_deg)
        small = np.flatnonzero((bounds[:, 2:] - bounds[:, :2]).max(axis=1) < 1.0)
        firsts = np.unique(np.floor(bounds[small, :2]), axis=0, return_index=True)[1]
        kept = np.delete(parts, np.delete(small, firsts))
        rough = shapely.simplify(kept, tolerance_deg * math.sqrt(stretch))
        if shapely.get_num_coordinates(rough).sum() <= _MOST_POINTS:
            break
    return rough
