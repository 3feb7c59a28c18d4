"""The givens of a template: what each may be drawn as, and how it is printed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Protocol

from quizgen.errors import QuizgenError, suggestion
from quizgen.files.toml import validate
from quizgen.questions.chance import Chance
from quizgen.questions.library import FUNCTIONS
from quizgen.questions.markup import checked, placeholders
from quizgen.questions.schema import GivenData
from quizgen.symbolic.amounts import Amount
from quizgen.symbolic.dimensions import measure
from quizgen.symbolic.evaluation import UNDEFINED, Evaluator, Values, evaluator
from quizgen.symbolic.expression import names_in
from quizgen.symbolic.parsing import parse_formula
from quizgen.symbolic.quantity import Given, Quantities, Quantity, measures
from quizgen.symbolic.rounding import denoise
from quizgen.symbolic.units import Unit, describe, parse_unit


class Source(Protocol):
    def draw(self, chance: Chance, earlier: Values) -> Given | None:
        """A value as it will be printed, or None if the earlier givens leave no room for one."""


@dataclass(frozen=True)
class Choice:
    wording: Mapping[str, str]

    def draw(self, chance: Chance, earlier: Values) -> str:
        return chance.pick(list(self.wording))


@dataclass(frozen=True)
class OneOf:
    amounts: list[Amount]

    def draw(self, chance: Chance, earlier: Values) -> Amount:
        return chance.pick(self.amounts)


@dataclass(frozen=True)
class Range:
    """The values `origin + n × step` between two ends, which may depend on earlier givens."""

    start: Evaluator
    end: Evaluator
    origin: Decimal
    step: Decimal
    unit: Unit

    def draw(self, chance: Chance, earlier: Values) -> Amount | None:
        try:
            first, last = (
                (denoise(end(earlier) / self.unit.size) - self.origin) / self.step
                for end in (self.start, self.end)
            )
            count = math.floor(last) - math.ceil(first) + 1
        except UNDEFINED:
            return None
        if count < 1:
            return None
        return Amount(self.origin + (math.ceil(first) + chance.below(count)) * self.step, self.unit)


def unit_for(quantity: Quantity, text: str) -> Unit:
    unit = parse_unit(text, quantity.unit.dimension)
    check_unit(quantity, unit)
    return unit


def check_unit(quantity: Quantity, unit: Unit) -> None:
    wanted = quantity.unit.dimension
    if unit.dimension != wanted:
        example = f"a unit such as {quantity.unit}" if any(wanted) else "no unit"
        found = f", but {unit} has the wrong dimension" if unit.powers else ""
        raise QuizgenError(f"{quantity} is {describe(wanted)} and needs {example}{found}")


def build_source(quantity: Quantity, table: dict[str, Any], earlier: Quantities) -> Source:
    if quantity.options:
        return _choice(quantity, table)
    data = validate(GivenData, table, None, f"given.{quantity.name}")
    unit = unit_for(quantity, data.unit)

    def amount(number: Decimal) -> Amount:
        return Amount(number.scaleb(unit.scale), unit.scaled(0))

    if data.step is None:
        return OneOf([amount(number) for number in data.one_of])

    def end(written: object) -> Evaluator:
        if isinstance(written, str):
            return _formula(quantity, written, earlier)
        if not isinstance(written, int | Decimal) or not math.isfinite(written):
            raise QuizgenError("'from' and 'to' are numbers, or formulas in quotes")
        value = amount(Decimal(written)).value
        return lambda values: value

    first, last = end(data.start), end(data.to)
    if not isinstance(data.start, str) and not isinstance(data.to, str) and data.start > data.to:
        raise QuizgenError(f"'from' ({data.start}) is above 'to' ({data.to})")
    origin = data.step * 0 if isinstance(data.start, str) else Decimal(data.start)
    return Range(first, last, amount(origin).number, amount(data.step).number, unit.scaled(0))


def _choice(quantity: Quantity, table: dict[str, Any]) -> Choice:
    if not table:
        raise QuizgenError(f"give the wording for at least one of {', '.join(quantity.options)}")
    for option, wording in table.items():
        if option not in quantity.options:
            raise QuizgenError(f"unknown option '{option}'{suggestion(option, quantity.options)}")
        if not isinstance(wording, str) or placeholders(wording):
            raise QuizgenError(f"the wording for '{option}' must be plain text in quotes")
    return Choice({option: checked(wording) for option, wording in table.items()})


def _formula(quantity: Quantity, text: str, earlier: Quantities) -> Evaluator:
    tree = parse_formula(text, FUNCTIONS)
    for name in names_in(tree):
        if name not in earlier:
            raise QuizgenError(f"'{text}' uses {name}, which is not a given above this one")
    found, wanted = measure(tree, measures(earlier, tree)).dimension, quantity.unit.dimension
    if found != wanted:
        raise QuizgenError(
            f"wrong dimension: '{text}' is {describe(found)}, not {describe(wanted)}"
        )
    return evaluator(tree)
