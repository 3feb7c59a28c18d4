"""The wording of a paper, its solutions and the key."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from quizgen.papers.key import Key, Paper
from quizgen.papers.scheme import SCHEMES
from quizgen.papers.spec import Spec
from quizgen.questions.markup import Maths
from quizgen.questions.options import FARTHEST, LETTERS
from quizgen.questions.question import Part, Question
from quizgen.render.document import Blank, Document, Item, Line, Prose, Table, Task, Worked
from quizgen.symbolic.rounding import NO_BREAK, to_figures
from quizgen.symbolic.steps import Step
from quizgen.symbolic.units import parse_unit

_MINUTES_PER_MARK = {"gate": 2, "ese": 1}
_ROUNDING = ("the nearest whole number", "one decimal place", "two decimal places")
_MOST_SLIPS = 3
_KEY_COLUMNS = (
    ("Question", 0.14),
    ("Type", 0.1),
    ("Marks", 0.1),
    ("Answer", 0.32),
    ("Accepted range", 0.34),
)


def question_paper(spec: Spec, paper: Paper, headings: Sequence[str]) -> Document:
    total = paper.marks
    duration = spec.duration or _usual_duration(spec, Fraction(total))
    # A numbered copy's id is no one's roll number, but the answer sheet goes by it.
    code = paper.code if paper.from_roster else f"{paper.student}{NO_BREAK}/{NO_BREAK}{paper.code}"
    return Document(
        spec.page,
        spec.institution,
        spec.title,
        " · ".join(filter(None, (spec.course, spec.date))),
        (
            duration and f"Time: {duration}",
            f"Paper code: {code}",
            f"Maximum marks: {_plain(total)}",
        ),
        [("Name", paper.name), ("Roll no.", paper.student if paper.from_roster else "")],
        [*_instructions(spec, paper.parts), *spec.instructions],
        _items(paper, headings, solved=False),
        "End of the paper",
        f"Paper code: {code}",
    )


def solutions(spec: Spec, paper: Paper, headings: Sequence[str]) -> Document:
    document = question_paper(spec, paper, headings)
    return replace(
        document,
        facts=("Worked solutions", *document.facts[1:]),
        fields=[field for field in document.fields if field[1]],
        instructions=[],
        blocks=[*_items(paper, headings, solved=True), _key_table("Key", paper)],
        closing="",
        footer=f"Solutions · {document.footer}",
    )


def answer_key(spec: Spec, key: Key) -> Document:
    document = question_paper(spec, key.papers[0], [""] * len(key.papers[0].questions))
    tables = [
        _key_table(" · ".join(filter(None, (paper.student, paper.name, paper.code))), paper)
        for paper in key.papers
    ]
    return replace(
        document,
        facts=("Answer key", "For the instructor only", document.facts[2]),
        fields=[],
        instructions=[],
        blocks=tables,
        closing="",
        footer="Answer key",
    )


def _usual_duration(spec: Spec, marks: Fraction) -> str:
    """A test gets a time that suits its marks, to the next five minutes. Homework gets none."""
    minutes = -(-marks * _MINUTES_PER_MARK.get(spec.scheme, 0) // 5) * 5
    return f"{minutes} minutes" if minutes else ""


def _instructions(spec: Spec, parts: Sequence[Part]) -> list[str]:
    kinds, penalty = {part.kind for part in parts}, SCHEMES[spec.scheme].penalty
    lines = ["Answer all questions. The marks for each are shown on the right."]
    if "mcq" in kinds:
        share = "one third" if penalty == Fraction(1, 3) else str(penalty)
        cost = f"loses {share} of the marks for that question" if penalty else "carries no penalty"
        lines.append(
            f"A multiple-choice question has one correct option. A wrong choice {cost}; "
            "a blank scores zero."
        )
    if "nat" in kinds:
        lines.append(
            "Write each numerical answer in the unit printed beside its blank. Small differences "
            "from rounding are accepted, and a wrong numerical answer carries no penalty."
        )
    return lines


def _items(paper: Paper, headings: Sequence[str], solved: bool) -> list[Item]:
    return [
        item(question, number, solved, heading)
        for number, (question, heading) in enumerate(zip(paper.questions, headings, strict=True), 1)
    ]


def item(question: Question, number: int, solved: bool, heading: str = "") -> Item:
    if len(question.parts) == 1:
        (part,) = question.parts
        task = _task(part, "", f"{question.stem} {part.text}", solved)
        return Item(heading, f"Q{number}", Prose([]), [task])
    tasks = [_task(part, f"({part.label[-1]})", part.text, solved) for part in question.parts]
    return Item(heading, f"Q{number}", Prose.of(question.stem), tasks)


def _task(part: Part, letter: str, markup: str, solved: bool) -> Task:
    blank = None if solved else _blank(part)
    marks = f"{_plain(part.marks)} mark" + ("" if part.marks == 1 else "s")
    return Task(
        letter, Prose.of(markup), marks, part.options, blank, worked(part) if solved else None
    )


def _blank(part: Part) -> Blank:
    if part.kind == "mcq":
        return Blank("", "")
    decimals = -int(part.value.as_tuple().exponent)
    rounding = _ROUNDING[decimals] if decimals < len(_ROUNDING) else "three decimal places"
    return Blank(parse_unit(part.unit).text(), f"round off to {rounding}")


def worked(part: Part) -> Worked:
    lines = [_line(step) for step in part.steps]
    if part.kind == "mcq":
        chosen = sorted((slip for slip in part.slips if slip.option), key=lambda s: s.option or "")
        slips = [(f"({slip.option})", Prose.of(slip.feedback)) for slip in chosen]
        return Worked(lines, _answer(part), "", "Where wrong options come from", slips)
    likely: dict[str, str] = {}
    for slip in part.slips:
        tempting = part.value and 1 / FARTHEST <= slip.value / float(part.value) <= FARTHEST
        if tempting and slip.feedback not in likely.values():
            likely.setdefault(_with_unit(f"{to_figures(slip.value, 3):f}", part), slip.feedback)
    slips = [(value, Prose.of(feedback)) for value, feedback in likely.items()][:_MOST_SLIPS]
    return Worked(lines, _answer(part), f"accepted: {_range(part)}", "Common wrong answers", slips)


def _line(step: Step) -> Line:
    premise, subject = (Maths(each) if each else None for each in (step.premise, step.subject))
    return Line(Prose.of(step.reason), premise, subject, [*map(Maths, step.chain)], step.minor)


def _key_table(heading: str, paper: Paper) -> Table:
    rows = [
        [part.label, part.kind.upper(), _plain(part.marks), _answer(part), _range(part)]
        for part in paper.parts
    ]
    return Table(heading, _KEY_COLUMNS, rows)


def _answer(part: Part) -> str:
    if part.letter:
        return f"({part.letter}) {part.options[LETTERS.index(part.letter)]}"
    return _with_unit(f"{part.value:f}", part)


def _range(part: Part) -> str:
    if part.kind == "mcq":
        return f"option {part.letter} only"
    ends = f"{part.low:f} to {part.high:f}"
    return _with_unit(f"({ends})" if parse_unit(part.unit).scale else ends, part)


def _with_unit(number: str, part: Part) -> str:
    return f"{number}{NO_BREAK}{parse_unit(part.unit).text()}".strip()


def _plain(number: Decimal) -> str:
    return f"{number.normalize():f}"
