"""``quakebrief shaking``"""

import math

from quakebrief.cli.output import print_json, print_line, print_notices, print_table
from quakebrief.presenting.casualties import earthquake_line, position
from quakebrief.presenting.records import shaking_record
from quakebrief.scenario.scenario import Scenario
from quakebrief.shaking.medians import median_shaking
from quakebrief.study.loading import load_study


def run(source: str, im: str, preset: str | None, as_json: bool) -> None:
    study = Scenario(preset=preset).apply(load_study(source))
    shaking = median_shaking(study, im)
    if as_json:
        print_json(shaking_record(shaking))
        return
    print_line(f"{study.name}. {earthquake_line(study)}.")
    columns = shaking.lon, shaking.lat, shaking.rrup_km, shaking.median, shaking.tau, shaking.phi
    print_table(
        f"{shaking.im} from {shaking.source}",
        ["Site", "To the rupture, km", "Median, g", "Scatter between events (tau)", "Within one (phi)"],
        (
            [
                position(lon, lat),
                "" if math.isnan(km) else f"{km:.1f}",
                f"{median:.3g}",
                f"{tau:.2f}",
                f"{phi:.2f}",
            ]
            for lon, lat, km, median, tau, phi in zip(*columns, strict=True)
        ),
    )
    print_notices(shaking.warnings)
