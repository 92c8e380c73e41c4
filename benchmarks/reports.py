"""Whether ranges that reports have narrowed still hold the truth, and how long the narrowing takes.

    python benchmarks/reports.py [PRESET] [--calibration history] [--truths 100]

Each truth is a simulation of Lima from another seed. Ten districts, taken at random, estimate their deaths.
"""

import argparse
import time
from dataclasses import replace

import numpy as np

import quakebrief as qb
from quakebrief.casualties import Casualties
from quakebrief.study import Report

REPORTING = 10


def reports_of(truths: Casualties, field: int, random: np.random.Generator) -> tuple[Report, ...]:
    reports = []
    for area in random.choice(list(truths.areas), REPORTING, replace=False).tolist():
        told = np.expm1(
            np.log1p(truths.areas[area].counts("fatality")[field]) + 0.3 * random.standard_normal()
        )
        reports.append(Report(area, "fatality", max(float(told), 0), is_least=False, error=0.3))
    return tuple(reports)


def timed(study: qb.Study, calibration: str) -> tuple[Casualties, float]:
    start = time.perf_counter()
    return qb.simulate_casualties(study, calibration=calibration), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("preset", nargs="?")
    parser.add_argument("--calibration", default="none")
    parser.add_argument("--truths", type=int, default=100)
    given = parser.parse_args()
    study = qb.Scenario(preset=given.preset).apply(qb.load_study("lima"))
    truths = qb.simulate_casualties(study, seed=99, calibration=given.calibration)
    _, plain = timed(study, given.calibration)
    random = np.random.default_rng(1)
    held, widths, seconds = 0, [], []
    for field in range(given.truths):
        result, took = timed(replace(study, reports=reports_of(truths, field, random)), given.calibration)
        low, high = (result.total.percentile(at)["fatality"] for at in (5, 95))
        held += low <= truths.total.counts("fatality")[field] <= high
        widths.append((high + 1) / (low + 1))
        seconds.append(took)
    print(
        f"The range held {held} of {given.truths}, and typically spanned a factor of {np.median(widths):.2g}."
    )
    print(f"A run took {np.median(seconds) / plain:.1f} times a plain one's {plain:.2f} s.")


if __name__ == "__main__":
    main()
