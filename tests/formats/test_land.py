import numpy as np
import pytest

from quakebrief.core.geodesy import inside_ring
from quakebrief.formats.land import land_within


def is_land(lon, lat):
    rings = land_within(lon - 2, lat - 2, lon + 2, lat + 2)
    return sum(inside_ring(ring.points, np.array([lon]), np.array([lat]))[0] for ring in rings) % 2 == 1


@pytest.mark.parametrize(
    ("place", "lon", "lat", "land"),
    [
        ("Lima", -77.03, -12.05, True),
        ("off Callao", -77.6, -12.1, False),
        ("Viti Levu", 178.0, -17.8, True),
        ("Viti Levu, from the east", -182.0, -17.8, True),
        ("Chukotka, past the 180th meridian", 183.0, 67.0, True),
        ("the Caspian Sea", 51.0, 42.0, False),
        ("Kathmandu", 85.3, 27.7, True),
    ],
)
def test_land_and_sea(place, lon, lat, land):
    assert is_land(lon, lat) == land, place
