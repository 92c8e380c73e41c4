"""The keys of ``study.toml``, format 1."""

from datetime import datetime
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from quakebrief.formats.toml_files import Section, any_case

FORMAT = 1

TimeOfDay = Literal["night", "day", "commute"]
Setting = Literal["crustal", "interface", "intraslab"]
ModelName = Literal["BCHydro16", "Zhao06", "BSSA14", "CB14", "Idriss14"]
CorrelationName = Literal["MCB18", "LB13", "GH08", "JB09", "JB09-clustered", "none"]
PathRegion = Literal["global", "china", "turkey", "italy", "japan"]
Basis = Literal["census", "published", "estimated", "assumed"]

TIMES_OF_DAY: tuple[TimeOfDay, ...] = get_args(TimeOfDay)
MAGNITUDES = (4.0, 9.6)
DEEPEST_KM = 700.0

Longitude = Annotated[float, Field(ge=-180, le=360, strict=True)]
Latitude = Annotated[float, Field(ge=-90, le=90, strict=True)]
Depth = Annotated[float, Field(ge=0, le=DEEPEST_KM, strict=True)]
Corner = tuple[Longitude, Latitude, Annotated[float, Field(ge=0, le=2 * DEEPEST_KM, strict=True)]]


class Earthquake(Section):
    """The hypocentre and size. The plane comes from ``corners``, or else from the other keys."""

    magnitude: float = Field(ge=MAGNITUDES[0], le=MAGNITUDES[1])
    lon: Longitude
    lat: Latitude
    depth_km: Depth
    setting: Annotated[Setting, any_case(Setting)]
    rake: float | None = Field(default=None, ge=-180, le=180)
    strike: float | None = Field(default=None, ge=0, le=360)
    dip: float | None = Field(default=None, gt=0, le=90)
    length_km: float | None = Field(default=None, gt=0, le=2000)
    width_km: float | None = Field(default=None, gt=0, le=500)
    corners: tuple[Corner, Corner, Corner, Corner] | None = None
    time: datetime | None = None


class Preset(Section):
    """A named earthquake to choose from. Without one of its own, it names the study's."""

    name: str
    note: str = ""
    earthquake: Earthquake | None = None


class ShakingSettings(Section):
    model: Annotated[ModelName, any_case(ModelName)] | None = None
    table: str | None = None
    table_reach_km: float = Field(default=10.0, gt=0)
    spatial_correlation: Annotated[CorrelationName, any_case(CorrelationName)] = "MCB18"
    path_region: Annotated[PathRegion, any_case(PathRegion)] = "global"
    japan_sites: bool = False

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.model and self.table:
            raise ValueError("names both a model and a table. Keep one of them")
        return self


class HospitalSettings(Section):
    zeta: float = Field(default=0.4, ge=0, le=1)
    window_hours: float = Field(default=72, gt=0, le=8760)
    transfer_km: float = Field(default=20, gt=0, le=2000)


class TableFiles(Section):
    exposure: str | None = None
    fragility: str | None = None
    casualty_rates: str | None = None
    hospitals: str | None = None


class Source(Section):
    """Where one part of a study came from, and how sure it is."""

    part: str
    basis: Annotated[Basis, any_case(Basis)]
    note: str


class Settings(Section):
    format: Literal[1]
    name: str = "Unnamed study"
    time_of_day: Annotated[TimeOfDay, any_case(TimeOfDay)] = "night"
    earthquake: Earthquake | None = None
    shaking: ShakingSettings = ShakingSettings()
    hospitals: HospitalSettings = HospitalSettings()
    tables: TableFiles = TableFiles()
    presets: dict[str, Preset] = Field(default_factory=dict)
    sources: tuple[Source, ...] = ()
