"""The world's land, borders and provinces, cut to the part that is wanted; and shapes as plain lists."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import product
from typing import Any, Literal

import contourpy
import numpy as np
import shapely

from quakebrief.core import Extent, Floats
from quakebrief.formats.bundled import bundled_arrays
from quakebrief.formats.outlines import Polygons

Shape = shapely.geometry.base.BaseGeometry
Layer = Literal["land", "borders", "provinces", "province_lines"]

UNITS_A_DEGREE = 1000
TILE_DEGREES = 10
_WIDEST_WITH_SHORES_KM = 750


@lru_cache(maxsize=16)
def shapes_within(layer: Layer, extent: Extent) -> Mapping[int, Shape]:
    """By their rows in the layer's table."""
    found = defaultdict(list)
    for owner, piece in _pieces(layer, "", extent):
        found[owner].append(piece)
    if layer in ("borders", "province_lines"):
        return {owner: shapely.MultiLineString(pieces) for owner, pieces in found.items()}
    return {owner: _sewn(pieces) for owner, pieces in found.items()}


@lru_cache(maxsize=16)
def land_within(extent: Extent) -> Shape:
    """A small extent gets a finer coast.

    >>> land_within(Extent(-78, -13, -76, -11)).is_empty, land_within(Extent(-140, -50, -139, -49)).is_empty
    (False, True)
    """
    if extent.size_km > _WIDEST_WITH_SHORES_KM or extent.south < -60:
        return shapes_within("land", extent).get(0, shapely.MultiPolygon())
    west, south, east, north = (math.floor(each / TILE_DEGREES) * TILE_DEGREES for each in extent.bounds)
    corners = product(range(west, east + 1, TILE_DEGREES), range(south, north + 1, TILE_DEGREES))
    tiles = {f"{(lon + 180) % 360 - 180},{lat}," for lon, lat in corners}
    present = sorted(each for each in tiles if f"{each}steps" in _arrays("shores"))
    parts = [
        shapely.MultiPolygon([piece for _, piece in _pieces("shores", tile, extent)]) for tile in present
    ]
    return shapely.union_all(parts) if parts else shapely.MultiPolygon()


def scaled(shapes: Any, squeeze: float = 1.0, shift: float = 0.0) -> Any:
    """Shapes with their longitudes multiplied and then shifted."""
    return shapely.transform(shapes, lambda points: points * [squeeze, 1] + [shift, 0])


def shape_between(extent: Extent, values: Floats, low: float, high: float = np.inf) -> Shape:
    """Where the values on an extent's lattice lie between two levels."""
    contours = contourpy.contour_generator(*extent.lattice(len(values)), values, fill_type="OuterOffset")
    filled: Any = contours.filled(low, high)
    rings = (np.split(points, offsets[1:-1]) for points, offsets in zip(*filled, strict=True))
    return _joined([shapely.Polygon(outer, holes) for outer, *holes in rings])


def shape_of(polygons: Polygons, extent: Extent) -> Shape:
    """On the extent's side of the 180th meridian."""
    rings = ([extent.positions(*np.transpose(ring)) for ring in polygon] for polygon in polygons)
    return _joined([shapely.Polygon(outer, holes) for outer, *holes in rings if len(outer) > 3])


def polygons_of(shape: Shape, tolerance: float = 0.0) -> Polygons:
    """Its polygons, each as an outer ring and its holes, simplified by so many degrees."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    rings, of_part = shapely.get_rings(parts, return_index=True)
    is_outer = np.diff(of_part, prepend=-1) > 0
    # As lines, which is far faster than keeping each polygon valid.
    points, of_ring = shapely.get_coordinates(rings, return_index=True)
    lines: Any = (
        shapely.simplify(shapely.linestrings(points, indices=of_ring), tolerance, preserve_topology=False)
        if len(rings)
        else rings
    )
    polygons: dict[int, list[Any]] = {}
    for ring in np.flatnonzero(shapely.get_num_points(lines) > 3).tolist():
        if is_outer[ring] or of_part[ring] in polygons:
            polygons.setdefault(of_part[ring], []).append(
                shapely.get_coordinates(lines[ring]).round(4).tolist()
            )
    return list(polygons.values())


def lines_of(shape: Shape, tolerance: float = 0.0) -> list[list[list[float]]]:
    parts = shapely.get_parts(shapely.get_parts(shapely.simplify(shape, tolerance, preserve_topology=False)))
    return [
        shapely.get_coordinates(part).round(4).tolist() for part in parts[shapely.length(parts) > tolerance]
    ]


def _sewn(pieces: list[Any]) -> Shape:
    """Those that meet along the 180th meridian become one."""
    on_seam = (np.abs(shapely.bounds(pieces)[:, ::2]) == 180).any(axis=1)
    parts = np.array(pieces)
    return shapely.MultiPolygon([*parts[~on_seam], *shapely.get_parts(shapely.union_all(parts[on_seam]))])


def _joined(polygons: list[Any]) -> Shape:
    """A user's ring may cross itself."""
    whole = shapely.MultiPolygon([each for each in polygons if not each.is_empty])
    return whole if whole.is_valid else shapely.make_valid(whole, method="structure", keep_collapsed=False)


def _pieces(layer: str, tile: str, extent: Extent) -> Iterator[tuple[int, Any]]:
    parts, owners, bounds = _unpacked(layer, tile)
    for turn in (-360, 0, 360):
        low, high = (extent.west - turn, extent.south), (extent.east - turn, extent.north)
        rows = np.flatnonzero((bounds[:, 2:] > low).all(axis=1) & (bounds[:, :2] < high).all(axis=1))
        cut = parts[rows]
        crosses = (bounds[rows, :2] < low).any(axis=1) | (bounds[rows, 2:] > high).any(axis=1)
        cut[crosses] = shapely.intersection(cut[crosses], shapely.box(*low, *high))
        pieces, of_row = shapely.get_parts(scaled(cut, shift=turn), return_index=True)
        kept = (shapely.get_dimensions(pieces) == shapely.get_dimensions(parts[0])) & ~shapely.is_empty(
            pieces
        )
        yield from zip(owners[rows[of_row[kept]]].tolist(), pieces[kept], strict=True)


@cache
def _arrays(layer: str) -> Mapping[str, np.ndarray]:
    return bundled_arrays(f"world/{layer}.npz")


@lru_cache(maxsize=24)
def _unpacked(layer: str, tile: str) -> tuple[np.ndarray, np.ndarray, Floats]:
    packed = _arrays(layer)
    points = np.cumsum(packed[f"{tile}steps"], axis=1).T / UNITS_A_DEGREE
    offsets = [packed[name] for name in (f"{tile}offsets_0", f"{tile}offsets_1") if name in packed]
    kind = shapely.GeometryType.POLYGON if len(offsets) == 2 else shapely.GeometryType.LINESTRING
    parts = shapely.from_ragged_array(kind, np.ascontiguousarray(points), offsets)
    return parts, packed[f"{tile}owners"], shapely.bounds(parts)
