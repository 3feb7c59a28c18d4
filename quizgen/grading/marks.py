"""Verdicts to marks, in exact fractions, and the files that report them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from quizgen.files.tables import csv_bytes
from quizgen.grading.judging import Judgement, judge
from quizgen.grading.responses import Query, Response, Sheet
from quizgen.papers.key import Key
from quizgen.papers.scheme import Scheme
from quizgen.questions.question import Part
from quizgen.symbolic.rounding import to_decimals


@dataclass(frozen=True)
class Script:
    """One student's marked paper. `marks` and `judgements` go by part label."""

    student: str
    name: str
    absent: bool
    marks: Mapping[str, Fraction]
    judgements: Mapping[str, Judgement]

    @property
    def total(self) -> Fraction:
        return sum(self.marks.values(), Fraction(0))


@dataclass(frozen=True)
class Marked:
    scripts: Sequence[Script]
    review: Sequence[Query]
    out_of: Fraction

    def to_json(self) -> dict[str, object]:
        students = [
            {
                "student": script.student,
                "absent": script.absent,
                "total": float(script.total),
                "parts": {
                    label: {"marks": float(script.marks[label]), **vars(judgement)}
                    for label, judgement in script.judgements.items()
                },
            }
            for script in self.scripts
        ]
        review = [vars(query) for query in self.review]
        return {"out_of": float(self.out_of), "students": students, "review": review}


def mark_sheet(key: Key, sheet: Sheet) -> Marked:
    review = list(sheet.queries)
    by_paper: dict[str, list[Response]] = {paper.student: [] for paper in key.papers}
    for response in sheet.responses.values():
        by_paper[response.paper.student].append(response)
    scripts = []
    for paper in key.papers:
        # A copy's own empty row is no absentee where someone else has sat that copy.
        responses = [
            each
            for each in by_paper[paper.student]
            if each.student != paper.student or any(each.answers.values())
        ]
        for response in responses or [Response(paper.student, paper, {})]:
            script = _mark(response, key.scheme)
            scripts.append(script)
            review += _queries(script, response)
    return Marked(scripts, review, Fraction(key.papers[0].marks))


def _mark(response: Response, scheme: Scheme) -> Script:
    paper = response.paper
    judgements = {p.label: judge(p, response.answers.get(p.label, "")) for p in paper.parts}
    return Script(
        response.student,
        paper.name if response.student == paper.student else "",
        all(judgement.verdict == "blank" for judgement in judgements.values()),
        {part.label: _earned(part, judgements[part.label], scheme) for part in paper.parts},
        judgements,
    )


def _earned(part: Part, judgement: Judgement, scheme: Scheme) -> Fraction:
    if judgement.verdict == "right":
        return Fraction(part.marks)
    if judgement.verdict == "wrong" and part.kind == "mcq":
        return -scheme.penalty * Fraction(part.marks)
    return Fraction(0)


def _queries(script: Script, response: Response) -> list[Query]:
    if script.absent:
        return [Query(script.student, "", "", "no answers; counted as absent")]
    return [
        Query(script.student, label, response.answers[label], judgement.feedback)
        for label, judgement in script.judgements.items()
        if judgement.verdict == "unreadable"
    ]


def printed_mark(mark: Fraction, decimals: int = 4) -> Decimal:
    """Thirds are rounded only here, after all adding is done."""
    return to_decimals(float(mark), decimals).normalize() + 0


def marks_csv(marked: Marked) -> bytes:
    def row(script: Script) -> list[str | Decimal]:
        unread = any(each.verdict == "unreadable" for each in script.judgements.values())
        status = "absent" if script.absent else "review" if unread else "marked"
        numbers = (script.total, marked.out_of, *script.marks.values())
        return [script.student, script.name, status, *map(printed_mark, numbers)]

    header = ["student", "name", "status", "total", "out_of", *marked.scripts[0].marks]
    return csv_bytes([header, *map(row, marked.scripts)])


def review_csv(marked: Marked) -> bytes:
    rows = ([each.student, each.label, each.typed, each.cause] for each in marked.review)
    return csv_bytes([["student", "part", "typed", "cause"], *rows])
