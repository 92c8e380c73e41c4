"""Writes opensees_bilinear.csv. It needs openseespylinux, and nothing of quakebrief."""

import math
from pathlib import Path

STEP = 0.002


def ground():
    times = (STEP * index for index in range(6000))
    return [time * math.exp(-time / 2) * (math.sin(5 * time) + 0.7 * math.sin(11.3 * time)) for time in times]


def response(period, scale):
    """Peak and final ductility, for a yield strength of 0.2 g, 5% hardening and 5% damping."""
    import openseespylinux.opensees as ops

    omega = 2 * math.pi / period
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Steel01", 1, 0.2, omega**2, 0.05)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", STEP, "-values", *ground(), "-factor", scale)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.rayleigh(2 * 0.05 * omega, 0.0, 0.0, 0.0)
    ops.test("NormDispIncr", 1e-12, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    ductility = []
    for _ in ground():
        ops.analyze(1, STEP)
        ductility.append(ops.nodeDisp(2, 1) * omega**2 / 0.2)
    return max(map(abs, ductility)), ductility[-1]


if __name__ == "__main__":
    rows = [
        (period, scale, *response(period, scale)) for period in (0.3, 1.0, 2.0) for scale in (0.1, 0.4, 1.0)
    ]
    lines = ["period,scale,peak,final", *(",".join(f"{value:.6g}" for value in row) for row in rows)]
    Path(__file__).with_suffix(".csv").write_text("\n".join(lines) + "\n", "utf-8")
