"""An OpenQuake scenario job, rewritten as a study."""

import configparser
import re
from typing import Any

from quakebrief.core import InputError, suggest
from quakebrief.formats import (
    SETTINGS_BYTES,
    Folder,
    check_size,
    child,
    decode,
    finite,
    laid_out_as,
    parse_xml,
    read_fragility_xml,
    read_rupture_xml,
)
from quakebrief.study.importing import openquake_assets as parts
from quakebrief.study.reader import Reader

_MODELS: dict[str, dict[str, Any]] = {
    "AbrahamsonEtAl2015SInter": {"model": "BCHydro16", "setting": "interface"},
    "AbrahamsonEtAl2015SSlab": {"model": "BCHydro16", "setting": "intraslab"},
    "ZhaoEtAl2006Asc": {"model": "Zhao06"},
    "ZhaoEtAl2006SInter": {"model": "Zhao06", "setting": "interface"},
    "ZhaoEtAl2006SSlab": {"model": "Zhao06", "setting": "intraslab"},
    "Idriss2014": {"model": "Idriss14"},
    **{
        name + variant: {"model": model, "path_region": region}
        for name, model in (("BooreEtAl2014", "BSSA14"), ("CampbellBozorgnia2014", "CB14"))
        for variant, region in (("", "global"), ("HighQ", "china"), ("LowQ", "italy"))
    },
}
# Settings of how OpenQuake runs, which say nothing about the model.
_RUNNING = {
    "ses_seed",
    "master_seed",
    "random_seed",
    "export_dir",
    "concurrent_tasks",
    "rupture_mesh_spacing",
    "complex_fault_mesh_spacing",
    "number_of_ground_motion_fields",
}
_OTHER_SHAKING = (
    "gmfs_file",
    "gmfs_csv",
    "shakemap_id",
    "shakemap_uri",
    "station_data_file",
    "rupture_dict",
    "amplification_csv",
)


def convert_job(folder: Folder, file: str) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The keys of a study, and its tables by file name. Every setting that is not used is named in a caution."""
    reader = Reader(folder)
    job = _read_job(reader.read(file), file)
    with laid_out_as("an OpenQuake scenario job", file):
        shaking = _shaking(job, reader, file)
        earthquake = read_rupture_xml(*_take(job, reader, "rupture_model_file"))
        assets = parts.read_assets(
            reader, job.pop("exposure_file"), job.pop("aggregate_by", "").split(",")[0].strip() or None
        )
        _add_ground(assets, job, reader)
        mappings = (
            parts.read_mappings(*_take(job, reader, "taxonomy_mapping_csv"), assets.notes)
            if "taxonomy_mapping_csv" in job
            else {}
        )
        used = {
            target
            for name in set(map(str, assets.columns["typology"]))
            for target, _ in mappings.get(name, [(name, 1)])
        }
        tables = {
            "exposure": assets.table(mappings),
            **_damage_tables(job, reader, mappings, used, assets.notes),
        }
    time = job.pop("time_event", "avg")
    if time not in parts.TIMES:
        assets.notes.append(f"The time_event {time} is not supported, so the occupants are those at night.")
    name = job.pop("description", "OpenQuake job")
    unused = ", ".join(key for key in job if key not in _RUNNING)
    if unused:
        assets.notes.append(
            f"These settings of {file} are not used: {unused}. Shaking is neither truncated nor cut off."
        )
    if "casualty_rates" in tables:
        light, serious, critical = parts.INJURY_SPLIT
        assets.notes.append(
            f"OpenQuake's one rate of injury is split into {light:.0%} lightly, {serious:.0%} seriously "
            f"and {critical:.0%} critically injured."
        )
    keys = {
        "format": 1,
        "name": name,
        "time_of_day": parts.TIMES.get(time, "night"),
        "earthquake": {**earthquake, "setting": shaking.pop("setting", "crustal")},
        "shaking": shaking,
        "tables": {kind: f"{kind}.csv" for kind in tables},
        "cautions": list(dict.fromkeys(assets.notes)),
        "sources": [{"part": "The whole model", "basis": "supplied", "note": f"The OpenQuake job {file}."}],
    }
    return keys, {f"{kind}.csv": data for kind, data in tables.items()}


def _read_job(data: bytes, file: str) -> dict[str, str]:
    check_size(file, len(data), SETTINGS_BYTES)
    parser = configparser.ConfigParser(interpolation=None, inline_comment_prefixes="#")
    try:
        parser.read_string(decode(data, file)[0], file)
    except configparser.Error as error:
        raise InputError(
            f"is not a valid job file ({' '.join(str(error).split())[:150]})", file=file
        ) from None
    job = {key: value for section in parser.values() for key, value in section.items() if value}
    mode = job.pop("calculation_mode", "")
    if mode not in ("scenario", "scenario_damage"):
        raise InputError(
            "is not a calculation_mode that is supported",
            "Use scenario_damage, with fragility and consequences.",
            file=file,
            value=mode,
        )
    if other := next((key for key in _OTHER_SHAKING if key in job), None):
        raise InputError(
            "is not supported",
            "Give a rupture_model_file and a gsim, or add the ShakeMap to the study afterwards.",
            file=file,
            value=other,
        )
    return job


def _take(job: dict[str, str], reader: Reader, key: str) -> tuple[bytes, str]:
    name = job.pop(key)
    return reader.read(name), name


def _shaking(job: dict[str, str], reader: Reader, file: str) -> dict[str, Any]:
    if "gsim_logic_tree_file" in job:
        data, tree = _take(job, reader, "gsim_logic_tree_file")
        branches = [
            child(branch, "uncertaintyModel").text or ""
            for branch in parse_xml(data, tree).iter("logicTreeBranch")
        ]
        if len(branches) != 1:
            raise InputError(
                f"has {len(branches)} branches, and logic trees are not supported",
                "Name one gsim in the job.",
                file=tree,
            )
        job["gsim"] = branches[0]
    gsim = job.pop("gsim").strip().strip("[]")
    if gsim not in _MODELS:
        raise InputError("is not a gsim that is supported", suggest(gsim, _MODELS), file=file, value=gsim)
    correlation = job.pop("ground_motion_correlation_model", "")
    if correlation not in ("", "JB2009"):
        raise InputError(
            "is not a correlation model that is supported",
            "Use JB2009, or none.",
            file=file,
            value=correlation,
        )
    clustered = "true" in job.pop("ground_motion_correlation_params", "").casefold()
    return {
        **_MODELS[gsim],
        "spatial_correlation": "none" if not correlation else "JB09-clustered" if clustered else "JB09",
    }


def _add_ground(assets: parts.Assets, job: dict[str, str], reader: Reader) -> None:
    reach = re.search(r"[\d.]+", job.pop("asset_hazard_distance", "15"))
    if "site_model_file" in job:
        if job["site_model_file"].endswith(".xml"):
            raise InputError(
                "is a site model in XML, which is not supported",
                "Give it as CSV.",
                file=job["site_model_file"],
            )
        parts.add_ground(
            assets, parts.read_site_model(*_take(job, reader, "site_model_file")), finite(reach and reach[0])
        )
        return
    references = {
        "vs30": "reference_vs30_value",
        "z1pt0_m": "reference_depth_to_1pt0km_per_sec",
        "z2pt5_km": "reference_depth_to_2pt5km_per_sec",
    }
    for column, key in references.items():
        if key in job and (value := finite(job.pop(key))) >= 0:
            assets.columns[column] = [value] * len(assets.columns["lon"])


def _damage_tables(
    job: dict[str, str], reader: Reader, mappings: parts.Mappings, used: set[str], notes: list[str]
) -> dict[str, bytes]:
    key = next(
        (
            key
            for key in ("structural_fragility_file", "fragility_file", "groundshaking_fragility_file")
            if key in job
        ),
        None,
    )
    if key is None:
        return {}
    job[key] = _file_names(job[key])[0]
    model = read_fragility_xml(*_take(job, reader, key), used)
    files = {name: reader.read(name) for name in _file_names(job.pop("consequence_file", ""))}
    rates = parts.casualty_rates(files, model.states, mappings, used, notes)
    return {**model.tables(), **({"casualty_rates": rates} if rates else {})}


def _file_names(setting: str) -> list[str]:
    """A plain name, or those inside a Python dictionary.

    >>> _file_names("{'taxonomy': ['deaths.csv', 'injuries.csv']}"), _file_names("fragility.xml")
    (['deaths.csv', 'injuries.csv'], ['fragility.xml'])
    """
    return re.findall(r"""['"]([^'"]+\.\w+)['"]""", setting) if setting.startswith("{") else setting.split()
