"""The base map: our own land and sea, the view, and the rupture."""

import base64
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np
import pydeck as pdk

from quakebrief.core import Floats, wrap_longitude
from quakebrief.formats import Polygons, land_within
from quakebrief.shaking import Rupture

SEA = (213, 229, 239)
LAND = (247, 246, 242)
COAST = (147, 167, 181)
RUPTURE_BLUE = [11, 92, 138]
PIXELS = pdk.types.String("pixels")
# Without a style of our own, Streamlit would fetch one.
_STYLE = {
    "version": 8,
    "sources": {},
    "layers": [{"id": "sea", "type": "background", "paint": {"background-color": f"rgb{SEA}"}}],
}
_TILE_PIXELS = 512


@dataclass(frozen=True)
class Extent:
    """A box in degrees. Its longitudes run past 180 where it spans that meridian."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, lon: Floats, lat: Floats, least_degrees: float = 0.05) -> Self:
        unwrapped = wrap_longitude(lon, around=float(lon[0]))
        half = least_degrees / 2
        return cls(unwrapped.min() - half, lat.min() - half, unwrapped.max() + half, lat.max() + half)

    @property
    def centre(self) -> tuple[float, float]:
        return float(self.west + self.east) / 2, float(self.south + self.north) / 2

    def positions(self, lon: Floats, lat: Floats) -> list[list[float]]:
        """Points as the map wants them, on this side of the 180th meridian."""
        points: list[list[float]] = (
            np.column_stack([wrap_longitude(lon, self.centre[0]), lat]).round(4).tolist()
        )
        return points

    def view(self, width: int, height: int) -> pdk.ViewState:
        lon, lat = self.centre
        tall = (self.north - self.south) / max(math.cos(math.radians(lat)), 0.05)
        pixels_a_degree = min(width / (self.east - self.west), height / tall)
        return pdk.ViewState(
            longitude=lon, latitude=lat, zoom=min(math.log2(pixels_a_degree * 360 / _TILE_PIXELS), 13)
        )


class Deck(pdk.Deck):  # type: ignore[misc]
    def to_json(self) -> str:
        """Without pydeck's indentation, which takes most of the time and two thirds of the bytes."""
        return json.dumps(self, default=pdk.bindings.json_tools.default_serialize, separators=(",", ":"))


def offline_deck(layers: list[pdk.Layer], extent: Extent, height: int) -> Deck:
    """A map that asks nothing of the network, fitted to a phone's width. Tooltips show each row's ``tip``."""
    margin = min(4 + math.ceil(2 * max(extent.east - extent.west, extent.north - extent.south)), 20)
    land = _land(
        west=math.floor(extent.west) - margin,
        south=max(math.floor(extent.south) - margin, -85),
        east=math.ceil(extent.east) + margin,
        north=min(math.ceil(extent.north) + margin, 85),
    )
    return Deck(
        layers=[land, *layers],
        initial_view_state=extent.view(width=340, height=height - 30),
        map_style=f"data:application/json;base64,{base64.b64encode(json.dumps(_STYLE).encode()).decode()}",
        tooltip={"text": "{tip}"},
    )


def extent_with_rupture(lon: Floats, lat: Floats, rupture: Rupture | None) -> Extent:
    if rupture is None:
        return Extent.around(lon, lat)
    corner_lon, corner_lat, _ = np.transpose(rupture.surface.corners)
    return Extent.around(np.append(lon, corner_lon), np.append(lat, corner_lat), least_degrees=0.2)


def outline_layers(outlines: Mapping[str, Polygons], extent: Extent) -> list[pdk.Layer]:
    rings = [
        {"path": extent.positions(*np.transpose(ring))}
        for area in outlines.values()
        for polygon in area
        for ring in polygon
    ]
    style = {"get_color": [110, 110, 110], "get_width": 1, "width_units": PIXELS}
    return [pdk.Layer("PathLayer", rings, id="areas", get_path="path", **style)] if rings else []


def rupture_layers(rupture: Rupture | None, extent: Extent) -> list[pdk.Layer]:
    """The rupture's outline on the surface, and its epicentre."""
    if rupture is None:
        return []
    source = rupture.earthquake
    lon, lat, _ = np.transpose([*rupture.surface.corners, (source.lon, source.lat, 0)])
    *corners, epicentre = extent.positions(lon, lat)
    line: dict[str, Any] = {"stroked": True, "get_line_width": 2, "line_width_units": PIXELS}
    return [
        pdk.Layer(
            "PolygonLayer",
            [{"outline": corners[start : start + 4]} for start in range(0, len(corners), 4)],
            id="rupture",
            get_polygon="outline",
            get_fill_color=[*RUPTURE_BLUE, 25],
            get_line_color=RUPTURE_BLUE,
            **line,
        ),
        pdk.Layer(
            "ScatterplotLayer",
            [
                {
                    "at": epicentre,
                    "tip": f"Epicentre: magnitude {source.magnitude:g}, {source.depth_km:g} km deep",
                }
            ],
            id="epicentre",
            get_position="at",
            get_radius=7,
            radius_units=PIXELS,
            get_fill_color=RUPTURE_BLUE,
            get_line_color=[255, 255, 255],
            pickable=True,
            **line,
        ),
    ]


@lru_cache(maxsize=8)
def _land(west: int, south: int, east: int, north: int) -> pdk.Layer:
    """Drawn with the data, not in the style, whose outlines can arrive seconds later."""
    rings = [
        {"outline": ring.points.round(3).tolist(), "colour": SEA if ring.is_water else LAND}
        for ring in land_within(west, south, east, north)
    ]
    return pdk.Layer(
        "PolygonLayer",
        rings,
        id="land",
        get_polygon="outline",
        get_fill_color="colour",
        get_line_color=list(COAST),
        get_line_width=1,
        line_width_units=PIXELS,
    )
