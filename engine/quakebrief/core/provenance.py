"""What it takes to reproduce a result."""

from dataclasses import dataclass

from quakebrief.version import __version__


@dataclass(frozen=True)
class Provenance:
    """The same release, study fingerprint, seed and fields give the same numbers."""

    study: str
    fingerprint: str
    shaking: str
    spatial_correlation: str
    time_of_day: str
    algorithm: str
    fields: int
    seed: int
    version: str = __version__
    calibration: str = "none"

    def __str__(self) -> str:
        return (
            f"quakebrief {self.version}; study {self.fingerprint}; shaking {self.shaking}; correlation "
            f"{self.spatial_correlation}; calibration {self.calibration}; algorithm {self.algorithm}; "
            f"{self.fields:,} fields; seed {self.seed}"
        )
