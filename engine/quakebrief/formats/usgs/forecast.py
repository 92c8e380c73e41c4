"""The USGS's aftershock ``forecast.json``."""

from dataclasses import dataclass

from quakebrief.core import InputError
from quakebrief.formats.documents import finite, laid_out_as, parse_json


@dataclass(frozen=True)
class IssuedForecast:
    """Reasenberg and Jones's parameters, as a forecast states them."""

    name: str
    magnitude: float
    a: float
    a_sigma: float
    b: float
    p: float
    p_sigma: float
    c_days: float


def read_forecast(data: bytes, file: str) -> IssuedForecast:
    with laid_out_as("a USGS aftershock forecast", file):
        model = parse_json(data, file)["model"]
        name = str(model["name"])
        parameters = model["parameters"]
        if "ETAS" in name.upper() or "epidemic" in name.casefold() or parameters.keys() & {"ams", "zams"}:
            cure = (
                "ETAS gives a, b, p and c other meanings. Use a Reasenberg-Jones forecast, or a regime with "
                "a catalogue."
            )
            raise InputError("is an ETAS forecast", cure, file=file)
        values = {"aSigma": 0, "pSigma": 0, **parameters}
        forecast = IssuedForecast(
            name, *(finite(values[key]) for key in ("magMain", "a", "aSigma", "b", "p", "pSigma", "c"))
        )
        if not (
            forecast.c_days > 0 <= forecast.a_sigma <= 2
            and 0 < forecast.p <= 3
            and 0 < forecast.b <= 3
            and -10 <= forecast.a <= 2
            and 0 < forecast.magnitude < 10
        ):
            raise ValueError("a parameter is out of range")
    return forecast
