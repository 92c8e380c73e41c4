"""Shapes drawn onto a fine grid, so that many points can be looked up at once."""

from collections.abc import Iterable

import numpy as np
import shapely
from PIL import Image, ImageDraw

from quakebrief.core import Extent, Floats, Integers
from quakebrief.formats import Shape

NONE = -1
_PIXELS = 2048


def painted_at(shapes: Iterable[tuple[int, Shape]], extent: Extent, lon: Floats, lat: Floats) -> Integers:
    """The number of the shape that each point lies in, or ``NONE``. A point beyond the extent takes its edge's.

    >>> ring = shapely.box(1, 1, 4, 4).difference(shapely.box(2, 2, 3, 3))
    >>> painted_at([(7, ring)], Extent(0, 0, 5, 5), np.array([0.5, 1.5, 2.5]), np.full(3, 2.5)).tolist()
    [-1, 7, -1]
    """
    image = Image.new("I", (_PIXELS, _PIXELS), NONE)
    pen = ImageDraw.Draw(image)
    scale = (_PIXELS - 1) / np.array([extent.east - extent.west, extent.north - extent.south])
    parts = [(number, part) for number, shape in shapes for part in shapely.get_parts(shape) if part.area]
    # The largest first, so that whatever lies in a hole is drawn after it.
    for number, part in sorted(parts, key=lambda each: -each[1].envelope.area):
        for place, ring in enumerate(shapely.get_rings(part)):
            pixels = np.rint((shapely.get_coordinates(ring) - [extent.west, extent.south]) * scale)
            pen.polygon(pixels.ravel().tolist(), fill=NONE if place else number)
    return np.asarray(np.asarray(image)[extent.nearest_node(lon, lat, _PIXELS)])
