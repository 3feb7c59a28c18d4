"""A drawn question, as plain data. Texts are markup: maths stands between dollar signs."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from quizgen.symbolic.rounding import NO_BREAK
from quizgen.symbolic.steps import Step

Kind = Literal["nat", "mcq"]


@dataclass(frozen=True)
class WrongAnswer:
    """Where a slip leads, in the part's unit, and the letter of its option if it is one."""

    slip: str
    value: float
    feedback: str
    option: str | None = None


@dataclass(frozen=True)
class Part:
    """`value`, `low` and `high` are in `unit`, to the digits printed. The ends are accepted."""

    label: str
    kind: Kind
    marks: Decimal
    text: str
    find: str
    unit: str
    value: Decimal
    low: Decimal
    high: Decimal
    options: tuple[str, ...] = ()
    letter: str = ""
    slips: tuple[WrongAnswer, ...] = ()
    steps: tuple[Step, ...] = ()

    @property
    def answer(self) -> Decimal | str:
        """The number to write, or the letter to choose."""
        return self.letter or self.value

    def to_json(self) -> dict[str, Any]:
        options = {"options": [spaced(option) for option in self.options]} if self.options else {}
        return {
            "label": self.label,
            "kind": self.kind,
            "marks": json_number(self.marks),
            "text": spaced(self.text),
            "find": self.find,
            "answer": self.letter or float(self.value),
            **options,
            "unit": self.unit,
            "value": float(self.value),
            "low": float(self.low),
            "high": float(self.high),
            "decimals": -int(self.value.as_tuple().exponent),
            "slips": [
                {"slip": each.slip, "value": each.value, "option": each.option}
                for each in self.slips
            ],
            "steps": [step_json(step) for step in self.steps],
        }


@dataclass(frozen=True)
class Question:
    template: str
    stem: str
    givens: dict[str, str]
    """As `solve` takes them."""
    parts: tuple[Part, ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "template": self.template,
            "stem": spaced(self.stem),
            "givens": self.givens,
            "parts": [part.to_json() for part in self.parts],
        }


def step_json(step: Step) -> dict[str, Any]:
    return {
        "reason": spaced(step.reason),
        "latex": step.latex,
        "arithmetic": step.arithmetic,
        "value": step.value,
        "unit": step.unit,
    }


def spaced(text: str) -> str:
    """With ordinary spaces, for readers other than a typesetter."""
    return text.replace(NO_BREAK, " ")


def json_number(number: Decimal) -> int | float:
    return int(number) if number == int(number) else float(number)
