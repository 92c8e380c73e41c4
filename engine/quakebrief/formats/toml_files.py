"""TOML files checked against a pydantic model, with errors in plain words."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from types import UnionType
from typing import Any, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from quakebrief.core import InputError, Problem, suggest
from quakebrief.formats.limits import SETTINGS_BYTES, check_size
from quakebrief.formats.text import decode

Model = TypeVar("Model", bound=BaseModel)

# By pydantic's kind of error, or else by that kind's first word.
_WANTED = {
    "greater_than": "above {gt}",
    "greater_than_equal": "{ge} or more",
    "less_than": "below {lt}",
    "less_than_equal": "{le} or less",
    "too_short": "a list of at least {min_length}, and it has {actual_length}",
    "too_long": "a list of at most {max_length}, and it has {actual_length}",
    "string_too_short": "filled in",
    "string_too_long": "at most {max_length} letters long",
    "literal_error": "{expected}",
    "string": "text, in straight quotes",
    "int": "a whole number, with no quotes",
    **dict.fromkeys(("float", "finite"), "a number, with no quotes"),
    "bool": "true or false",
    **dict.fromkeys(("list", "tuple"), "a list, in square brackets"),
    **dict.fromkeys(("model", "dict"), "a section, headed [{key}]"),
    **dict.fromkeys(("datetime", "date", "time"), "a time like 2030-03-01T18:00:00Z"),
}


class Section(BaseModel):
    """A part of a file: immutable, and refusing keys that it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True)


def any_case(choices: object) -> BeforeValidator:
    """Accept the choices of a ``Literal`` in any letter case, and name the nearest to a wrong one."""
    spellings = {choice.casefold(): choice for choice in get_args(choices)}

    def choose(value: object) -> str:
        if (key := str(value).strip().casefold()) not in spellings:
            raise ValueError(f"is not known. {suggest(str(value), spellings.values())}")
        return str(spellings[key])

    return BeforeValidator(choose)


def parse_toml(data: bytes, file: str, newest_format: int) -> dict[str, Any]:
    """The file's keys. A file from a later release is refused whole, not half understood."""
    check_size(file, len(data), SETTINGS_BYTES)
    try:
        keys = tomllib.loads(decode(data, file)[0])
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        cure = 'Text goes in straight quotes ("like this"), and numbers take a decimal point.'
        raise InputError(f"is not valid TOML: {error}", cure, file=file) from None
    version = keys.get("format")
    if isinstance(version, int) and version > newest_format:
        what = f"has format {version}, and this release reads up to format {newest_format}"
        raise InputError(what, "Install a newer quakebrief.", file=file)
    return keys


def checked(model: type[Model], keys: Mapping[str, Any], file: str | None = None) -> Model:
    """Build a model, or raise every problem with its keys."""
    try:
        return model.model_validate(keys)
    except ValidationError as error:
        # A list whose every item is wrong is also reported as empty.
        within = {each["loc"][:depth] for each in error.errors() for depth in range(len(each["loc"]))}
        details = [
            each for each in error.errors() if each["type"] != "too_short" or each["loc"] not in within
        ]
        raise InputError.listing(
            list(dict.fromkeys(_problem(model, each, file) for each in details))
        ) from None


def changed(section: Model, **changes: object) -> Model:
    """A checked copy of a section with some keys changed."""
    return checked(type(section), {**section.model_dump(exclude_unset=True), **changes})


def _problem(model: type[BaseModel], detail: ErrorDetails, file: str | None) -> Problem:
    place = [part for part in detail["loc"] if not _is_a_types_name(part)]
    key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in place)
    if detail["type"] == "extra_forbidden":
        return Problem(
            f'the key "{key}" is not known', suggest(str(place[-1]), _keys(model, place[:-1])), file
        )
    if detail["type"] == "missing":
        return Problem(f'"{key}" is missing', "Add it.", file)
    what, _, cure = _message(detail, key).partition(". ")
    cure = cure if not cure or cure[-1] in ".?" else cure + "."
    given = detail["input"]
    value = (
        ""
        if isinstance(given, dict | list | tuple)
        else f" = {given!r}"
        if isinstance(given, str)
        else f" = {given}"
    )
    return Problem(f"{key}{value} {what}".strip(), cure, file)


def _message(detail: ErrorDetails, key: str) -> str:
    """Only our own validators' words are passed on."""
    kind = detail["type"]
    if kind == "value_error":
        return detail["msg"].removeprefix("Value error, ")
    limits = {
        name: f"{each:,.15g}" if isinstance(each, int | float) else each
        for name, each in detail.get("ctx", {}).items()
    }
    wanted = _WANTED.get(kind) or _WANTED.get(kind.partition("_")[0], "as the manual describes it")
    return f"is wrong. It should be {wanted.format(key=key, **limits)}"


def _is_a_types_name(part: str | int) -> bool:
    """Where a key may be of several types, each is tried and named."""
    return bool(re.fullmatch(r"(constrained-)?(int|float|str|bool)|.*\[.*\]", str(part)))


def _keys(annotation: Any, place: Sequence[str | int]) -> list[str]:
    """The keys allowed at a place inside a model."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = annotation.model_fields
        return _keys(fields[str(place[0])].annotation, place[1:]) if place else list(fields)
    # A list or a mapping uses up one step of the place; an optional value does not.
    inside = place if get_origin(annotation) in (Union, UnionType) else place[1:]
    return [key for argument in get_args(annotation) for key in _keys(argument, inside)]
