"""ShakeMap's ``rupture.json``, as the keys of an earthquake."""

from datetime import datetime
from typing import Any

from quakebrief.formats.documents import finite, laid_out_as, parse_json
from quakebrief.formats.surfaces import segments_between

_RAKES = {"SS": 0.0, "RS": 90.0, "NM": -90.0}


def read_rupture_json(data: bytes, file: str) -> dict[str, Any]:
    """Each ring of a polygon is a fault, not a hole: it follows the top edge and returns along the bottom."""
    with laid_out_as("a ShakeMap rupture.json", file):
        document = parse_json(data, file)
        metadata = document["metadata"]
        names = {"magnitude": "mag", "lon": "lon", "lat": "lat", "depth_km": "depth"}
        keys: dict[str, Any] = {
            key: finite(metadata[name]) for key, name in names.items() if name in metadata
        }
        if "time" in metadata:
            keys["time"] = datetime.fromisoformat(metadata["time"])
        # With the mechanism "ALL", a rake of 0 is a filler.
        if (rake := metadata.get("rake") or _RAKES.get(metadata.get("mech"))) is not None:
            keys["rake"] = finite(rake)
        segments = []
        for geometry in (feature["geometry"] for feature in document["features"]):
            if geometry["type"] not in ("Point", "MultiPolygon"):
                raise ValueError(f"its geometry is a {geometry['type']}")
            for ring in (
                (ring for polygon in geometry["coordinates"] for ring in polygon)
                if geometry["type"] != "Point"
                else ()
            ):
                half = len(ring) // 2
                segments += segments_between(ring[:half], ring[half : 2 * half][::-1])
        return keys | ({"segments": segments} if segments else {})
