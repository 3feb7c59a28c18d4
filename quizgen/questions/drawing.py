"""Drawing a question from a template: try givens until they make a fair one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from string import ascii_lowercase

from quizgen.errors import QuizgenError
from quizgen.questions.accepted import NARROWEST, WIDEST, Accepted, Format
from quizgen.questions.chance import Chance
from quizgen.questions.givens import Choice
from quizgen.questions.markup import fill
from quizgen.questions.options import LETTERS, Option, choose_options
from quizgen.questions.question import Kind, Part, Question, WrongAnswer
from quizgen.questions.template import Ask, Template
from quizgen.symbolic.evaluation import Values
from quizgen.symbolic.plan import plan_parts
from quizgen.symbolic.problem import Problem
from quizgen.symbolic.quantity import Given
from quizgen.symbolic.replay import Slipped
from quizgen.symbolic.rounding import brief
from quizgen.symbolic.route import Route, find_route
from quizgen.symbolic.steps import Step, worked_steps

MOST_TRIES = 2000
_BOUNDARY = 0.02
"""A draw this near to another case of a law could fairly be worked either way."""


@dataclass(frozen=True)
class Setting:
    """How a template is set. It is the same on every copy of a paper."""

    kind: Kind = "nat"
    number: int = 1
    marks: Decimal | None = None
    last_part_only: bool = False
    situation: str | None = None


class Rejected(Exception):
    """Why one draw was thrown away. `reason` is the same for all draws with that fault."""

    def __init__(self, place: str, reason: str, detail: str = "") -> None:
        self.place, self.reason, self.detail = place, reason, detail


class Rejections:
    """A tally of draws thrown away."""

    def __init__(self) -> None:
        self.counts: Counter[tuple[str, str]] = Counter()
        self._details: dict[tuple[str, str], str] = {}

    def add(self, rejected: Rejected) -> None:
        self.counts[rejected.place, rejected.reason] += 1
        self._details.setdefault((rejected.place, rejected.reason), rejected.detail)

    def commonest(self) -> tuple[str, str]:
        """The place and the cause. Missing the situation picked is routine, so it comes last."""
        place, reason = max(self.counts, key=lambda key: (key[0] != "situations", self.counts[key]))
        detail = self._details[place, reason]
        return place, reason + (f" (for example, {detail})" if detail else "")


@dataclass(frozen=True)
class _Answer:
    ask: Ask
    accepted: Accepted
    form: Format
    options: Sequence[Option]


def draw(
    template: Template, chance: Chance, setting: Setting, rejections: Rejections | None = None
) -> Question:
    return draw_with_routes(template, chance, setting, rejections)[0]


def draw_with_routes(
    template: Template, chance: Chance, setting: Setting, rejections: Rejections | None = None
) -> tuple[Question, list[Route]]:
    rejections = rejections or Rejections()
    asks = template.asks[-1:] if setting.last_part_only else template.asks
    # These are fixed before any redraw, which would otherwise favour the easy ones.
    ranks = [chance.below(len(LETTERS)) if setting.kind == "mcq" else None for _ in asks]
    situation = setting.situation or pick_situation(template, chance)
    for _ in range(MOST_TRIES):
        try:
            givens = _draw_givens(template, chance)
            routes = _routes(template, givens, asks, situation)
            plans = plan_parts([(route, ask.unit) for route, ask in zip(routes, asks, strict=True)])
            answers = [
                _answer(template, ask, Accepted(plan), rank, [r.value for r in routes], chance)
                for ask, plan, rank in zip(asks, plans, ranks, strict=True)
            ]
        except Rejected as rejected:
            rejections.add(rejected)
        else:
            return _question(template, givens, answers, setting), routes
    place, cause = rejections.commonest()
    raise QuizgenError(f"no usable draw in {MOST_TRIES} tries: {cause}", template.file, place)


def pick_situation(template: Template, chance: Chance) -> str | None:
    return chance.pick(list(template.situations)) if template.situations else None


def _draw_givens(template: Template, chance: Chance) -> dict[str, Given]:
    givens: dict[str, Given] = {}
    values: dict[str, float | str] = {}
    for name, source in template.sources.items():
        given = source.draw(chance, values)
        if given is None:
            raise Rejected(f"given.{name}", "no step lies between 'from' and 'to'")
        givens[name] = given
        values[name] = given if isinstance(given, str) else given.value
    return givens


def _routes(
    template: Template, givens: Mapping[str, Given], asks: Sequence[Ask], situation: str | None
) -> list[Route]:
    try:
        problem = Problem(template.system, givens)
        routes = [find_route(problem, ask.find) for ask in asks]
    except QuizgenError as error:
        raise Rejected("given", "the givens cannot be solved", error.cause) from None
    values = {name: value for route in routes for name, value in route.values.items()}
    _check_conditions(template, situation, values)
    for move in (move for route in routes for move in route.moves):
        when = move.case.when
        if when and (when.margin(values) < _BOUNDARY or not when.holds(values)):
            raise Rejected("given", f"the draw is on the edge of a case of '{move.law.name}'")
    return routes


def _check_conditions(template: Template, situation: str | None, values: Values) -> None:
    conditions = [("require", *each) for each in template.requirements.items()]
    if situation:
        conditions.append(("situations", situation, template.situations[situation]))
    for place, text, condition in conditions:
        if unknown := condition.names - values.keys():
            raise Rejected(place, f"the givens do not fix a physical {min(unknown)} for '{text}'")
        if not condition.holds(values):
            raise Rejected(place, f"'{text}' does not hold")


def _answer(
    template: Template,
    ask: Ask,
    accepted: Accepted,
    rank: int | None,
    keys: Sequence[float],
    chance: Chance,
) -> _Answer:
    place = f"ask[{template.asks.index(ask) + 1}]"
    form = Format.for_blank(accepted.value, ask.unit)
    if not accepted.value:
        raise Rejected(place, "the answer is zero")
    if accepted.is_cut_short(form):
        raise Rejected(place, f"rounding or an alternative moves the answer by over {WIDEST:.0%}")
    worked_here = {move.target for move in accepted.plan.moves}
    for slipped in accepted.slips:
        name = slipped.slip.name
        meant = name not in ask.overlook and worked_here.issuperset(slipped.targets)
        if meant and _is_accepted(slipped, accepted, form):
            raise Rejected(
                place,
                f"the slip '{name}' cannot be told from the key; change the givens or list it "
                "under 'overlook'",
            )
    if rank is None:
        return _Answer(ask, accepted, form, ())
    options = choose_options(accepted, rank, keys, chance)
    if options is None:
        raise Rejected(place, "there is no room for four distinct physical options")
    smallest = min(abs(option.value) for option in options)
    return _Answer(ask, accepted, Format.for_blank(smallest, ask.unit), options)


def _is_accepted(slipped: Slipped, accepted: Accepted, form: Format) -> bool:
    """A student who slips also rounds, so a near miss counts."""
    low, high = map(float, accepted.ends(form))
    value = slipped.value / form.unit.size
    slack = abs(value) * NARROWEST / 2
    return low - slack <= value <= high + slack


def wrong_answers(
    accepted: Accepted, form: Format, options: Sequence[Option] = ()
) -> tuple[WrongAnswer, ...]:
    """The slips that can be told from the key."""
    low, high = map(float, accepted.ends(form))
    letters = {option: letter for letter, option in zip(LETTERS, options, strict=False)}
    found = (
        WrongAnswer(
            each.slip.name,
            float(brief(each.value / form.unit.size, 6)),
            each.slip.feedback,
            letters.get(Option(each.value, each.slip.name)),
        )
        for each in accepted.slips
    )
    return tuple(dict.fromkeys(each for each in found if not low <= each.value <= high))


def _question(
    template: Template, givens: Mapping[str, Given], answers: Sequence[_Answer], setting: Setting
) -> Question:
    shown: dict[str, Given] = {
        name: source.wording[str(givens[name])] if isinstance(source, Choice) else givens[name]
        for name, source in template.sources.items()
    }
    steps = worked_steps(
        [answer.accepted.plan for answer in answers],
        [answer.form.decimals - answer.form.unit.scale for answer in answers],
    )
    letters = ascii_lowercase if len(answers) > 1 else [""]
    parts = (
        _part(f"Q{setting.number}{letter}", answer, fill(answer.ask.text, shown), working, setting)
        for letter, answer, working in zip(letters, answers, steps, strict=False)
    )
    typed = {name: str(given) for name, given in givens.items()}
    return Question(template.id, fill(template.stem, shown), typed, tuple(parts))


def _part(label: str, answer: _Answer, text: str, steps: list[Step], setting: Setting) -> Part:
    accepted, form, options = answer.accepted, answer.form, answer.options
    return Part(
        label,
        setting.kind,
        setting.marks or answer.ask.marks,
        text,
        answer.ask.find,
        str(form.unit),
        form.number(accepted.value),
        *accepted.ends(form),
        options=form.texts([option.value for option in options]),
        letter=LETTERS[options.index(Option(accepted.value))] if options else "",
        slips=wrong_answers(accepted, form, options),
        steps=tuple(steps),
    )
