"""A typed formula: read as a student writes it, and compared with another by sympy."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from quizgen.errors import QuizgenError, listed
from quizgen.questions.chance import Chance
from quizgen.symbolic.algebra import to_sympy
from quizgen.symbolic.amounts import LONGEST_TEXT
from quizgen.symbolic.evaluation import UNDEFINED, evaluator
from quizgen.symbolic.expression import FUNCTIONS, Expression
from quizgen.symbolic.parsing import parse_formula
from quizgen.symbolic.units import plain_signs

_SPELLINGS = {
    **{"σ": "sigma", "Δ": "d", "∆": "d", "γ": "gamma", "α": "a", "μ": "mu", "π": "pi", "√": "sqrt"},
    **{"×": "*", "·": "*", "⋅": "*", "÷": "/", "[": "(", "]": ")", "{": "(", "}": ")"},
}
_FUNCTIONS = {**{name: name for name in FUNCTIONS}, "log": "log10"}
_TRIALS = 6
_AGREEMENT = 1e-3
"""Lets 0.785 stand for π/4."""


def read_formula(typed: str, names: Sequence[str]) -> list[Expression]:
    """The likeliest reading first: ``a/4b`` as a/(4b), then as (a/4)b."""
    if len(typed) > LONGEST_TEXT:
        raise QuizgenError(f"longer than {LONGEST_TEXT} characters")
    text = re.sub(r"_\{(\w+)\}", r"\1", typed.replace("μ", "mu")).translate(
        str.maketrans(_SPELLINGS)
    )
    text = re.sub(r"['′’_]|^[^=]*=", "", plain_signs(text))
    tokens = _tokens(re.sub(r"(?i)delta\s*", "d", text), names)
    readings = [_joined(tokens, tight) for tight in (True, False)]
    try:
        return [parse_formula(reading, FUNCTIONS) for reading in readings]
    except QuizgenError:
        raise QuizgenError(f"'{typed}' is not a formula; check its brackets and signs") from None


def _tokens(text: str, names: Sequence[str]) -> list[str]:
    exact = {name.replace("_", ""): name for name in names} | _FUNCTIONS
    words = {spelling.lower(): word for spelling, word in exact.items()}
    known = "|".join(sorted(words, key=len, reverse=True))
    tokens = []
    for found in re.finditer(rf"(?i)(\d*\.?\d+|[-+*/^()])|({known})|\S\w*", text):
        if not (found[1] or found[2]):
            raise QuizgenError(f"'{found[0]}' is not one of {listed(names, 'or')}")
        tokens.append(found[1] or exact.get(found[2]) or words[found[2].lower()])
    return tokens


def _joined(tokens: Sequence[str], tight: bool) -> str:
    """With its * signs put in. If `tight`, factors side by side after a / all divide."""
    text, dividing = "", [False]
    for before, token in zip(["(", *tokens], tokens, strict=False):
        ends_value = before not in "+-*/^(" and (before not in FUNCTIONS or before == "pi")
        if ends_value and token not in "+-*/^)":
            text += " * "
        elif ends_value and token != "^" and dividing[-1]:
            text, dividing[-1] = text + ")", False
        text += token
        if token == "/" and tight:
            text, dividing[-1] = text + "(", True
        elif token == "(":
            dividing.append(False)
        elif token == ")" and len(dividing) > 1:
            dividing.pop()
        text += " "
    return text + ")" * dividing[-1]


def is_equivalent(typed: Expression, formula: str, example: Mapping[str, float]) -> bool:
    """Whether their ratio is 1: as sympy cancels it, or else at values around the `example`."""
    chance = Chance("formula")
    points = [
        {name: value * (0.8 + 0.4 * chance.fraction()) for name, value in example.items()}
        for _ in range(_TRIALS)
    ]
    try:
        # Floats first: they overflow at once on 9^9^9, where sympy would try to finish.
        if not all(math.isfinite(evaluator(typed)(point)) for point in points):
            return False
    except UNDEFINED:
        return False
    symbols = {name: sympy.Symbol(name, positive=True) for name in example}
    ratio = to_sympy(typed, symbols) / to_sympy(parse_formula(formula, FUNCTIONS), symbols)
    return all(
        _is_one(ratio.xreplace({symbols[n]: sympy.Float(v) for n, v in p.items()})) for p in points
    )


def _is_one(ratio: Any) -> bool:
    value = ratio.evalf()
    return bool(value.is_real and value.is_finite and abs(value - 1) <= _AGREEMENT)
