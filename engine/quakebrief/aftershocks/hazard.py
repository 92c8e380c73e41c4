"""How often aftershocks shake each site at each level.

Only one factor, the productivity times the decay, changes with the day. So the hazard is found once,
for a factor of 1, from a table of the ground-motion model against ground, depth and distance.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from quakebrief.aftershocks.shocks import Shock
from quakebrief.core import (
    EARTH_RADIUS_KM,
    Floats,
    InputError,
    IntensityMeasure,
    Notice,
    Progress,
    Warned,
    arc_km,
    earth_centred,
    english,
)
from quakebrief.damage import Grid
from quakebrief.shaking import MODELS, Context, Model, Rupture, build_rupture, choose_model, site_context
from quakebrief.study import Sites, Study

LN_STEP = 0.1
LN_LEVELS = np.arange(-76, 35) * LN_STEP  # 0.0005 to 30 g.
_LARGEST_MAGNITUDE = 9.5
_MAGNITUDE_STEP = 0.1
_ALONG = 40
_DOWN = 8
_NEAR_KM = 5.0
_NEAREST = math.log(_NEAR_KM)
_DISTANCE_STEP = 0.04  # Distances are tabulated evenly in ln(km + 5).
# About a tenth apart, at round values, and on both sides of the edges of Zhao's site classes. They are fixed,
# as the distances are, so that a building's hazard does not depend on which others are assessed with it.
_VS30_NODES = np.sort(
    [
        *(*range(50, 100, 5), *range(100, 180, 10), *range(180, 340, 20), 350, 375, 400, 425),
        *(*range(450, 750, 50), 760, 830, *range(900, 1600, 100), *range(1650, 4200, 150)),
        *(edge + 1e-6 for edge in (200, 300, 600, 1100)),
    ]
)
_SITES_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class Sources(Warned):
    """Aftershocks as points, in rows of one depth, with the count of each magnitude for a factor of 1."""

    rupture: Rupture
    model: Model
    points: Floats  # Earth-centred, on the surface: by row, place in the row, and axis.
    depths_km: Floats
    magnitudes: Floats
    counts: Floats
    notices: tuple[Notice, ...]


def aftershock_sources(study: Study, shock: Shock, b: float) -> Sources:
    """The aftershocks of one earthquake, whose magnitudes have this b-value."""
    keys = study.settings.aftershocks
    earthquake = shock.earthquake
    rupture = build_rupture(earthquake, study.file)
    edges = _magnitude_edges(study, shock)
    model = MODELS[
        choose_model(keys.model or study.settings.shaking.likeliest_model, earthquake.setting, study.file)
    ]
    if keys.spread == "hypocentre":
        where = english("at the hypocentre")
        points = earth_centred([[earthquake.lon]], [[earthquake.lat]])
        depths = np.array([earthquake.depth_km])
    else:
        where = english("spread evenly over the rupture")
        points, depths = _over_the_surface(rupture)
    if earthquake == study.settings.earthquake:
        text = english(
            "Aftershocks of magnitude {smallest:g} to {largest:.3g} are points {where_words}, and "
            "shake by {model_words}. Points understate the reach of the largest.",
            smallest=edges[0],
            largest=edges[-1],
            where_words=where,
            model_words=model.title,
        )
        notices = (Notice("assumption", text), *_missing_rupture(study))
    else:
        text = english(
            "The {shock_words} is taken to be of the mainshock's kind, on a parallel fault, at a "
            "depth of {depth_km:.3g} km. It and its aftershocks shake by {model_words}.",
            shock_words=str(shock),
            depth_km=earthquake.depth_km,
            model_words=model.title,
        )
        notices = (Notice("assumption", text),)
    return Sources(
        rupture=rupture,
        model=model,
        points=points,
        depths_km=depths,
        magnitudes=(edges[1:] + edges[:-1]) / 2,
        counts=-np.diff(10 ** (b * (earthquake.magnitude - edges))),
        notices=notices,
    )


def extrapolation_notices(study: Study, every: list[Sources], sites: Sites) -> tuple[Notice, ...]:
    """Where the aftershocks' magnitudes, or the sites, lie outside the ranges of the model."""
    model = every[0].model
    context = site_context(every[0].rupture, sites, study.settings.shaking)
    smallest = study.settings.aftershocks.min_magnitude
    largest = round(float(max(each.magnitudes.max() for each in every)) + _MAGNITUDE_STEP / 2, 1)
    _, low, high = next(each for each in model.ranges(context) if each.attribute == "magnitude")
    texts = model.excesses(replace(context, magnitude=min(max(context.magnitude, low), high)))
    if smallest < low or largest > high:
        excess = english(
            "the model is made for magnitudes of {low:g} to {high:g}, and they run from {smallest:g} "
            "to {largest:g}",
            low=low,
            high=high,
            smallest=smallest,
            largest=largest,
        )
        texts.insert(0, excess)
    return tuple(
        model.caution(
            english(
                "The aftershocks may shake more or less than shown, because their shaking is "
                "extrapolated: {excess_words}.",
                excess_words=text,
            )
        )
        for text in texts
    )


def _magnitude_edges(study: Study, shock: Shock) -> Floats:
    keys = study.settings.aftershocks
    magnitude = shock.earthquake.magnitude
    if keys.max_magnitude and keys.max_magnitude <= keys.min_magnitude:
        raise InputError(
            english("has a max_magnitude that is not above its min_magnitude"),
            english("Raise it, under [aftershocks]."),
            file=study.file,
        )
    largest = min(magnitude + 0.5, _LARGEST_MAGNITUDE)
    if keys.max_magnitude:  # It was set for the mainshock, so it rises with a larger earthquake.
        largest = keys.max_magnitude + max(magnitude - study.require_earthquake().magnitude, 0)
    largest = max(largest, keys.min_magnitude + _MAGNITUDE_STEP)
    steps = math.ceil((largest - keys.min_magnitude) / _MAGNITUDE_STEP - 1e-9)
    return np.linspace(keys.min_magnitude, largest, steps + 1)


def _missing_rupture(study: Study) -> tuple[Notice, ...]:
    if not study.lacks_rupture or study.settings.aftershocks.spread == "hypocentre":
        return ()
    text = english(
        "The fault is assumed, because a ShakeMap does not say where it lies. Aftershocks "
        "follow the fault, so a building's risk may be several times higher or lower. Add the "
        "ShakeMap's rupture.json to the study."
    )
    return (Notice("caution", text),)


def unit_occurrence(
    study: Study, sources: Sources, sites: Sites, measure: IntensityMeasure, progress: Progress | None = None
) -> Floats:
    """Aftershocks whose shaking falls at each of ``LN_LEVELS``, by site, for a factor of 1."""
    places = earth_centred(sites.lon, sites.lat)
    grounds, below, above = _ground_nodes(sites.vs30)
    chunks = [slice(start, start + _SITES_AT_ONCE) for start in range(0, len(places), _SITES_AT_ONCE)]
    centre = sources.points.mean(axis=(0, 1))
    reach = np.linalg.norm(places - centre, axis=1)
    radius = np.linalg.norm(sources.points - centre, axis=-1).max()
    low, high = np.log(arc_km(np.array([max(reach.min() - radius, 0), reach.max() + radius])) + _NEAR_KM)
    low = _NEAREST + _DISTANCE_STEP * math.floor((low - _NEAREST) / _DISTANCE_STEP)
    grid = Grid(low, _DISTANCE_STEP, int((high - low) / _DISTANCE_STEP) + 2)
    table = _table(study, sources, measure, grounds, np.maximum(np.exp(grid.nodes) - _NEAR_KM, 0), progress)
    occurrence = np.zeros((len(places), len(LN_LEVELS)), dtype=np.float32)
    for chunk in chunks:
        shares = _distance_shares(places[chunk], sources.points, grid)
        for node in np.unique(below[chunk]):
            rows = np.flatnonzero(below[chunk] == node)
            weight = above[chunk][rows, None]
            lower = shares[rows] @ table[node]
            upper = shares[rows] @ table[min(node + 1, len(table) - 1)]
            occurrence[chunk][rows] = lower * (1 - weight) + upper * weight
    return occurrence


def _over_the_surface(rupture: Rupture) -> tuple[Floats, Floats]:
    """Points of equal area: a fine mesh over every plane, sorted into rows by depth, and thinned evenly along each."""
    surface = rupture.surface
    mesh = []
    for plane, share in zip(surface.planes, surface.areas / surface.areas.sum(), strict=True):
        count = max(round(_ALONG * share * len(surface.planes)), 1)
        lon, lat, depth = np.transpose(plane.corners)
        along = (np.arange(count) + 0.5) / count
        down = (np.arange(_DOWN)[:, None] + 0.5) / _DOWN
        weights = np.stack(
            [(1 - along) * (1 - down), along * (1 - down), along * down, (1 - along) * down], axis=-1
        )
        mesh.append((weights @ np.column_stack([earth_centred(lon, lat), depth])).reshape(-1, 4))
    points = np.vstack(mesh)
    rows = np.sort(np.argsort(points[:, 3].round(6), kind="stable").reshape(_DOWN, -1), axis=1)
    points = points[rows[:, ((np.arange(_ALONG) + 0.5) / _ALONG * rows.shape[1]).astype(int)]]
    positions = points[..., :3]
    depths = points[..., 3].mean(axis=1)
    return positions * EARTH_RADIUS_KM / np.linalg.norm(positions, axis=-1, keepdims=True), depths


def _ground_nodes(vs30: Floats) -> tuple[Floats, np.ndarray, Floats]:
    """The values of vs30 to tabulate; and for each site the node below, and the weight of the one above."""
    above, below = np.modf(np.interp(np.log(vs30), np.log(_VS30_NODES), np.arange(len(_VS30_NODES))))
    used = np.unique([below, below + (above > 0)]).astype(int)
    return _VS30_NODES[used], np.searchsorted(used, below), above


def _distance_shares(places: Floats, points: Floats, grid: Grid) -> Floats:
    """The share of the sources at each tabulated depth and distance, by site."""
    flat = points.reshape(-1, 3)
    squared = (places**2).sum(axis=1)[:, None] + (flat**2).sum(axis=1) - 2 * places @ flat.T
    ln_km = np.log(arc_km(np.sqrt(squared.clip(0))) + _NEAR_KM).reshape(-1, points.shape[1])
    return (grid.tally(ln_km).reshape(len(places), -1) / len(flat)).astype(np.float32)


def _table(
    study: Study,
    sources: Sources,
    measure: IntensityMeasure,
    grounds: Floats,
    km: Floats,
    progress: Progress | None,
) -> Floats:
    """Occurrence by ground, then depth and distance, then level."""
    vs30 = np.repeat(grounds, len(km))
    distance = np.tile(km, len(grounds))
    table = np.zeros((len(sources.depths_km), len(vs30), len(LN_LEVELS)), dtype=np.float32)
    levels = LN_LEVELS.astype(np.float32)
    rupture = sources.rupture
    shaking = study.settings.shaking
    for row, depth in enumerate(sources.depths_km.tolist()):
        slant = np.hypot(distance, depth)
        unknown = np.full_like(vs30, np.nan)
        for magnitude, count in zip(sources.magnitudes.tolist(), sources.counts, strict=True):
            context = Context(
                setting=rupture.earthquake.setting,
                magnitude=magnitude,
                rake=rupture.rake,
                dip=rupture.surface.dip,
                top_km=depth,
                width_km=0.0,
                depth_km=depth,
                rrup=slant,
                rjb=distance,
                rx=-slant - 1,
                rhypo=slant,
                vs30=vs30,
                backarc=np.zeros_like(vs30),
                z1pt0_m=unknown,
                z2pt5_km=unknown,
                path_region=shaking.path_region,
                japan_sites=shaking.japan_sites,
            )
            motion = sources.model.motion(context, measure)
            ln_median = motion.ln_median.astype(np.float32)[:, None]
            sigma = np.hypot(motion.tau.astype(np.float32), motion.phi.astype(np.float32))[:, None]
            # The normal's density at each level. Its floor keeps out subnormal floats, which are slow.
            exponent = np.maximum(-0.5 * ((levels - ln_median) / sigma) ** 2, -50)
            table[row] += np.exp(exponent) * (np.float32(count * LN_STEP / math.sqrt(2 * math.pi)) / sigma)
        if progress:
            progress((row + 1) / len(table))
    by_ground = table.reshape(len(table), len(grounds), len(km), -1).swapaxes(0, 1)
    return by_ground.reshape(len(grounds), -1, len(LN_LEVELS))
