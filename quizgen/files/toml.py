"""TOML files checked against a schema, with errors that name the field."""

import re
import tomllib
import warnings
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from quizgen.errors import QuizgenError, suggestion
from quizgen.files.text import decode, read_bytes

Item = TypeVar("Item")
OneOrMore = Annotated[
    list[Item], BeforeValidator(lambda value: value if isinstance(value, list) else [value])
]
"""A list whose brackets may be left off around a single item."""


class Schema(BaseModel):
    """A table in which an unknown key is an error."""

    model_config = ConfigDict(frozen=True, defer_build=True, allow_inf_nan=False)

    def as_written(self) -> dict[str, Any]:
        return self.model_dump(by_alias=True, exclude_defaults=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, Mapping) else ():
            if key not in known:
                raise ValueError(f"unknown key '{key}'{suggestion(key, known)}")
        return data


Model = TypeVar("Model", bound=BaseModel)


def read_toml(path: Path) -> dict[str, Any]:
    text, notice = decode(read_bytes(path, largest_mb=1), path)
    if notice:
        warnings.warn(notice, stacklevel=1)
    text = re.sub(r"(?m)^[^\"'\n]+", lambda key: key[0].replace("\u00a0", " "), text)
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError:
        raise QuizgenError("brackets are nested too deeply", path) from None
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).removesuffix(")").partition(" (at ")
        raise QuizgenError(f"not valid TOML: {cause}{_hint(text, where)}", path, where) from None


def _hint(text: str, where: str) -> str:
    number = re.match(r"line (\d+)", where)
    line = text.split("\n")[int(number[1]) - 1] if number else ""
    if re.search("[“”‘’]", line):
        return "; use straight quotes, not a word processor's curly ones"
    if "\\" in line:
        return "; put text that has backslashes in 'single quotes'"
    return '; text needs "quotes"' if re.search(r"=\s*[^\s\"'\[{]", line) else ""


def validate(model: type[Model], data: Any, file: Path | None, place: str = "") -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        error = failure.errors()[0]
        cause = error["msg"].removeprefix("Value error, ")
        if error["type"] == "missing":
            cause = "this is required but missing"
        elif error["type"] in ("model_type", "dict_type"):
            cause = "this should be a table of keys and values"
        elif error["type"] != "value_error":
            cause = f"{cause.replace('Input', 'this', 1)}, not {_shown(error['input'])}"
        raise QuizgenError(cause, file, _place(place, error["loc"])) from None


def _shown(value: object) -> str:
    return f"'{value}'" if isinstance(value, str) else str(value)[:60]


def _place(place: str, path: Sequence[int | str]) -> str:
    """``section[2].marks``, counting from 1 as a reader does."""
    for key in path:
        place += f"[{key + 1}]" if isinstance(key, int) else f".{key}"
    return place.removeprefix(".")
