"""The retrofit lever."""

from dataclasses import dataclass, replace

import numpy as np

from quakebrief.core.errors import InputError, suggest
from quakebrief.core.fragility import collapse_index
from quakebrief.damage.states import ordered_exceedance
from quakebrief.study.exposure import Exposure
from quakebrief.study.study import Study
from quakebrief.study.typologies import Typology

_COMPARED_AT = np.log([0.2, 0.4, 0.8])


@dataclass(frozen=True)
class Retrofit:
    """Move a ``share`` (0 to 1) of one typology's buildings, with their occupants, to the ``target``."""

    typology: str
    target: str
    share: float


def retrofitted(study: Study, retrofit: Retrofit) -> Exposure:
    exposure = study.require_exposure()
    source, target = study.typology(retrofit.typology).name, study.typology(retrofit.target).name
    if source not in exposure.typologies:
        raise InputError(
            "is not a typology of the exposure", suggest(source, exposure.typologies), value=source
        )
    if not 0 <= retrofit.share <= 1:
        raise InputError(
            "is not a share to retrofit", "Give a number from 0 to 1.", value=str(retrofit.share)
        )
    names = tuple(sorted({*exposure.typologies, target}, key=str.casefold))
    typology = np.array([names.index(name) for name in exposure.typologies])[exposure.typology]
    moved = np.flatnonzero(typology == names.index(source))
    rows = np.concatenate([np.arange(len(typology)), moved])
    share = np.concatenate([np.ones(len(typology)), np.full(len(moved), retrofit.share)])
    share[moved] = 1 - retrofit.share
    return replace(
        exposure,
        typologies=names,
        area=exposure.area[rows],
        site=exposure.site[rows],
        typology=np.concatenate([typology, np.full(len(moved), names.index(target))]),
        buildings=exposure.buildings[rows] * share,
        occupants=exposure.occupants[rows] * share[:, None],
    )


def stronger_typologies(study: Study, name: str) -> list[Typology]:
    """The typologies that collapse less often than this one: the commonest in the exposure first.

    Curves in different measures cannot be ranked, so those are all offered.
    """
    source, exposure = study.typology(name), study.require_exposure()
    buildings = dict(
        zip(exposure.typologies, np.bincount(exposure.typology, exposure.buildings), strict=True)
    )
    available = study.shaking_table.measures if study.shaking_table else study.measures
    stronger = [
        typology
        for typology in study.typologies.values()
        if not typology.states_without_rates
        and typology.fragility.measure in available
        and (typology.fragility.measure != source.fragility.measure or weakness(typology) < weakness(source))
    ]
    return sorted(stronger, key=lambda typology: (-buildings.get(typology.name, 0), typology.label))


def weakness(typology: Typology) -> float:
    """The mean chance of collapse over moderate to violent shaking."""
    return float(
        ordered_exceedance(typology.fragility, _COMPARED_AT)[collapse_index(typology.fragility) - 1].mean()
    )
