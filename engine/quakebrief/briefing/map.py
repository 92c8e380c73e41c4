"""The briefing's map, as SVG."""

import math
from collections.abc import Iterator
from html import escape

import numpy as np

from quakebrief.briefing.wording import Wording
from quakebrief.casualties import Casualties
from quakebrief.core import Floats, wrap_longitude
from quakebrief.formats import land_within
from quakebrief.presenting.casualties import deaths_by_area
from quakebrief.presenting.maps import COLOURS, class_breaks, class_entries, classes_of, site_values
from quakebrief.shaking import study_rupture

_WIDTH = 400
_HEIGHT = 300
_LEGEND = 62
_KM_A_DEGREE = 111.2
_SEA = "#d5e5ef"
_LAND = "#f7f6f2"
_BLUE = "#0b5c8a"
_NAMED_AREAS = 3


class _Frame:
    """Degrees to pixels, around some sites."""

    def __init__(self, lon: Floats, lat: Floats) -> None:
        lon = wrap_longitude(lon, float(lon[0]))
        self.lon = float(lon.min() + lon.max()) / 2
        self.lat = float(lat.min() + lat.max()) / 2
        self.squeeze = max(math.cos(math.radians(self.lat)), 0.05)
        wide = max(float(np.ptp(lon)) * self.squeeze, 0.15)
        tall = max(float(np.ptp(lat)), 0.15)
        self.scale = 0.85 * min(_WIDTH / wide, _HEIGHT / tall)

    def pixels(self, lon: Floats, lat: Floats) -> list[list[float]]:
        east = (wrap_longitude(lon, self.lon) - self.lon) * self.squeeze
        points: list[list[float]] = (
            np.column_stack([_WIDTH / 2 + east * self.scale, _HEIGHT / 2 - (lat - self.lat) * self.scale])
            .round(1)
            .tolist()
        )
        return points

    def polygon(self, ring: Floats, style: str) -> str:
        return f'<polygon points="{" ".join(f"{x},{y}" for x, y in self.pixels(ring[:, 0], ring[:, 1]))}" {style}/>'


def map_svg(result: Casualties, words: Wording) -> str:
    values = site_values(result)
    sites = values.sites
    frame = _Frame(sites.lon, sites.lat)
    breaks = class_breaks(values.casualties, 1)
    points = frame.pixels(sites.lon, sites.lat)
    classes = classes_of(values.casualties, breaks)
    radius = 330 / (4.5 * math.sqrt(len(sites)) + 25)
    order = np.argsort(values.casualties).tolist()
    dots = [
        _dot(points[site], radius * (0.6 + 0.12 * classes[site]), f"rgb{tuple(COLOURS[classes[site]])}")
        for site in order
    ]
    scene = "".join(
        [*_ground(result, frame), *dots, *_names(result, values.areas, points, order), _scale_bar(frame)]
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT + _LEGEND}" font-size="13" '
        f'font-family="sans-serif, Libertinus Serif"><svg width="{_WIDTH}" height="{_HEIGHT}">{scene}</svg>'
        f"{''.join(_legend(breaks, words))}</svg>"
    )


def _ground(result: Casualties, frame: _Frame) -> Iterator[str]:
    yield f'<rect width="{_WIDTH}" height="{_HEIGHT}" fill="{_SEA}"/>'
    wide = min(_WIDTH / frame.scale / frame.squeeze, 170)
    tall = _HEIGHT / frame.scale
    for ring in land_within(frame.lon - wide, frame.lat - tall, frame.lon + wide, frame.lat + tall):
        yield frame.polygon(ring.points, f'fill="{_SEA if ring.is_water else _LAND}" stroke="#93a7b5"')
    for area in result.study.outlines.values():
        yield from (
            frame.polygon(np.array(polygon[0]), 'fill="none" stroke="#999" stroke-width="0.5"')
            for polygon in area
        )
    if rupture := study_rupture(result.study):
        for plane in rupture.surface.planes:
            yield frame.polygon(
                np.array(plane.corners),
                f'fill="none" stroke="{_BLUE}" stroke-width="1.5" stroke-dasharray="5"',
            )


def _names(
    result: Casualties, areas: list[str], points: list[list[float]], order: list[int]
) -> Iterator[str]:
    """The worst districts, each at its worst site, unless it would cover another."""
    worst_site = {areas[site]: points[site] for site in order}
    taken = list[float]()
    ranked = [name for name in deaths_by_area(result) if name in worst_site]
    for name in ranked[:_NAMED_AREAS]:
        x, y = worst_site[name]
        if all(abs(y - other) > 14 for other in taken):
            taken.append(y)
            style = 'stroke="white" stroke-width="3" paint-order="stroke"'
            yield _text(min(x + 7, _WIDTH - 6.5 * len(name[:28])), y + 4, name[:28], style)


def _scale_bar(frame: _Frame) -> str:
    km = 10 ** math.floor(math.log10(_WIDTH / 3 / frame.scale * _KM_A_DEGREE))
    bar = f'<rect x="10" y="{_HEIGHT - 12}" width="{km / _KM_A_DEGREE * frame.scale:.1f}" height="3"/>'
    return bar + _text(10, _HEIGHT - 17, f"{km:g} km")


def _legend(breaks: list[float], words: Wording) -> Iterator[str]:
    yield _text(0, _HEIGHT + 17, words("areas.map"), 'font-weight="bold"')
    for place, (colour, label) in enumerate(class_entries(breaks)):
        x = 7 + 133 * (place % 3)
        y = _HEIGHT + 32 + 18 * (place // 3)
        yield _dot([x, y], 6, f"rgb{tuple(colour)}") + _text(x + 10, y + 4, words.number(label))


def _dot(point: list[float], radius: float, fill: str) -> str:
    return f'<circle cx="{point[0]}" cy="{point[1]}" r="{radius:.1f}" fill="{fill}" stroke="#666" stroke-width="0.3"/>'


def _text(x: float, y: float, text: str, style: str = "") -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return f'<text x="{x}" y="{y}" {style}>{escape(printable)}</text>'
