import pytest
import shapely

from quakebrief.core.extent import Extent
from quakebrief.formats.shapes import land_within


@pytest.mark.parametrize("degrees", [1, 8], ids=["fine", "coarse"])
@pytest.mark.parametrize(
    ("place", "lon", "lat", "land"),
    [
        ("Lima", -77.03, -12.05, True),
        ("off Callao", -77.6, -12.1, False),
        ("Viti Levu", 178.0, -17.8, True),
        ("Viti Levu, from the east", -182.0, -17.8, True),
        ("Chukotka, past the 180th meridian", 183.0, 67.0, True),
        ("the Caspian Sea", 51.0, 42.0, False),
        ("Lake Titicaca", -69.4, -15.8, False),
        ("Kathmandu", 85.3, 27.7, True),
        ("Emilia, where two tiles meet", 10.0, 45.0, True),
    ],
)
def test_land_and_sea(place, lon, lat, land, degrees):
    found = land_within(Extent(lon - degrees, lat - degrees, lon + degrees, lat + degrees))
    assert shapely.contains_xy(found, lon, lat) == land, place
