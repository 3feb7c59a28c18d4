"""A stored question worked again from its own template, for what a key leaves out."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from quizgen.files.schema import validate
from quizgen.questions.chance import Chance
from quizgen.questions.givens import read_given
from quizgen.questions.library import Library
from quizgen.questions.question import NumberKey, Question
from quizgen.questions.sample import Sample
from quizgen.questions.schema import TemplateData
from quizgen.questions.template import Template
from quizgen.symbolic.plan import plan_parts
from quizgen.symbolic.problem import Problem
from quizgen.symbolic.quantity import Given
from quizgen.symbolic.route import Route, find_route
from quizgen.symbolic.steps import worked_steps
from quizgen.symbolic.units import parse_unit


def stored_template(template_id: str, source: dict[str, Any]) -> Template:
    file = Path(f"{template_id}.toml")
    return Template(file, validate(TemplateData, source, file), Library())


def routes_of(template: Template, question: Question) -> list[Route]:
    problem = Problem(template.system, _givens(template, question.givens))
    return [find_route(problem, number.find) for number in _numbers(question)]


def with_working(template: Template, question: Question) -> Question:
    """With its steps and figures. Its text and its key stay as they were stored."""
    sample = Sample(template, Chance(), _givens(template, question.givens | question.hidden))
    routes, numbers = routes_of(template, question), _numbers(question)
    units = [parse_unit(number.unit) for number in numbers]
    plans = plan_parts([(route, unit.scaled(0)) for route, unit in zip(routes, units, strict=True)])
    decimals = [number.decimals - unit.scale for number, unit in zip(numbers, units, strict=True)]
    working = worked_steps(plans, decimals, sample.notes)
    parts = (
        replace(p, steps=tuple(steps)) for p, steps in zip(question.parts, working, strict=True)
    )
    figure, solved_figure = sample.figures(routes)
    return replace(question, parts=tuple(parts), figure=figure, solved_figure=solved_figure)


def _givens(template: Template, texts: dict[str, str]) -> dict[str, Given]:
    return {name: read_given(template.scope.quantities[name], text) for name, text in texts.items()}


def _numbers(question: Question) -> Sequence[NumberKey]:
    return [part.number for part in question.parts if part.number]
