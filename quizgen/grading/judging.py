"""The verdict on one answer, and what probably went wrong."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from quizgen.errors import QuizgenError
from quizgen.grading.reading import is_blank, read_letters, read_number
from quizgen.questions.accepted import NARROWEST
from quizgen.questions.question import NumberKey, Part, WrongAnswer
from quizgen.symbolic.amounts import Amount
from quizgen.symbolic.units import ONE, PERCENT, describe, parse_unit

Verdict = Literal["right", "wrong", "unreadable", "blank"]


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    feedback: str
    slip: str | None = None


_RIGHT = Judgement("right", "Correct.")


def judge(part: Part, typed: str) -> Judgement:
    if is_blank(typed):
        return Judgement("blank", "No answer was given.")
    try:
        if part.number and not part.options:
            like = parse_unit(part.number.unit).dimension
            return _judge_number(part.number, read_number(typed, like))
        return _judge_choice(part, read_letters(typed, part.options))
    except QuizgenError as error:
        return Judgement("unreadable", f"Could not be read: {error.cause}.")


def _judge_choice(part: Part, letters: str) -> Judgement:
    if letters == part.letters:
        return _RIGHT
    if part.kind == "msq":
        return Judgement("wrong", "That is not exactly the set of right options.")
    if len(letters) > 1:
        raise QuizgenError("more than one option is chosen")
    slips = [slip for slip in part.number.slips if slip.option == letters] if part.number else []
    return _diagnosis(slips) or Judgement("wrong", "That is not the right option.")


def _judge_number(key: NumberKey, amount: Amount) -> Judgement:
    unit = parse_unit(key.unit)
    if amount.unit == ONE:
        number = Fraction(amount.number)
        # Beside a blank marked "× 10⁻⁷", 2.94e-7 is the full value and no other.
        readings = [number, number / Fraction(10) ** unit.scale]
    elif amount.unit.dimension == unit.dimension:
        readings = [amount.exact / unit.factor]
    else:
        found, wanted = describe(amount.unit.dimension), describe(unit.dimension)
        return Judgement("wrong", f"The unit is that of {found}, but the answer is {wanted}.")
    if any(_in_range(key, reading) for reading in readings):
        return _RIGHT
    slips = [
        slip
        for slip in key.slips
        if any(abs(reading - slip.value) <= NARROWEST * abs(slip.value) for reading in readings)
    ]
    return _diagnosis(slips) or Judgement("wrong", _near_miss(key, readings[0], unit == PERCENT))


def _in_range(key: NumberKey, number: Fraction) -> bool:
    return Fraction(key.low) <= number <= Fraction(key.high)


def _diagnosis(slips: Sequence[WrongAnswer]) -> Judgement | None:
    feedback = {slip.slip: slip.feedback for slip in slips}
    if len(feedback) > 1:
        return Judgement(
            "wrong", "More than one slip gives this. " + " Or: ".join(feedback.values())
        )
    return Judgement("wrong", slips[0].feedback, slips[0].slip) if slips else None


def _near_miss(key: NumberKey, number: Fraction, is_percentage: bool) -> str:
    if _in_range(key, -number):
        return "The size is right but the sign is not."
    if number * Fraction(key.value) > 0:
        power = round(math.log10(Fraction(key.value) / number))
        if _in_range(key, number * Fraction(10) ** power):
            if is_percentage and power == 2:
                return "This is the fraction; the question asks for a percentage."
            return "The digits are right but the power of ten is not; check the units."
    return "That is outside the accepted range."
