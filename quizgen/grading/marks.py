"""Verdicts to marks, in exact fractions."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from quizgen.errors import QuizgenError
from quizgen.grading.continued import rejoined
from quizgen.grading.follow_through import follows
from quizgen.grading.identity import TAKEN_AS
from quizgen.grading.judging import WRONG_UNIT, Judgement, judge, readings_of
from quizgen.grading.overrides import Decisions, Override, decide
from quizgen.grading.reading import read_letters, read_number
from quizgen.grading.submission import Query, Sheet, Submission
from quizgen.papers.key import Key, Paper
from quizgen.papers.roster import Student, id_key
from quizgen.papers.scheme import Scheme
from quizgen.questions.accepted import ROUNDED_EARLY
from quizgen.questions.markup import as_markup
from quizgen.questions.question import Part, Question
from quizgen.questions.reworking import routes_of
from quizgen.symbolic.rounding import to_decimals
from quizgen.symbolic.units import parse_unit

_FOLLOWED = Judgement("followed", "This follows correctly from your earlier answer.")


@dataclass(frozen=True)
class Script:
    """One student's marked paper. The mappings go by part label, without any that is dropped."""

    person: Student
    paper: Paper
    typed: Mapping[str, str]
    judgements: Mapping[str, Judgement]
    marks: Mapping[str, Fraction]
    overridden: frozenset[str]
    absent: bool

    @property
    def student(self) -> str:
        return self.person.id

    @property
    def total(self) -> Fraction:
        return sum(self.marks.values(), Fraction(0))

    @property
    def unread(self) -> list[str]:
        """The parts that wait for the instructor."""
        unreadable = (n for n, each in self.judgements.items() if each.verdict == "unreadable")
        return [label for label in unreadable if label not in self.overridden]


@dataclass(frozen=True)
class Marked:
    scripts: Sequence[Script]
    review: Sequence[Query]
    maxima: Mapping[str, Fraction]
    notices: Sequence[str] = ()

    @property
    def out_of(self) -> Fraction:
        return sum(self.maxima.values(), Fraction(0))

    @property
    def present(self) -> list[Script]:
        return [script for script in self.scripts if not script.absent]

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
        return {
            "out_of": float(self.out_of),
            "students": students,
            "review": review,
            "notices": list(self.notices),
        }


def mark_sheet(
    key: Key, sheet: Sheet, overrides: Sequence[Override] = (), file: Path | None = None
) -> Marked:
    """`sheet` has one submission for each student. `file` is where the overrides came from."""
    submissions = list(_whole_class(key, sheet))
    maxima = key.papers[0].maxima
    decisions = decide(overrides, (each.student.id for each in submissions), maxima, file)
    scripts = [mark_submission(key, submission, decisions) for submission in submissions]
    review = [*sheet.queries, *(query for script in scripts for query in _queries(script))]
    review += _accepted_for_no_one(scripts, decisions)
    review.sort(key=lambda query: TAKEN_AS in query.cause)  # routine notices last
    kept = {label: marks for label, marks in maxima.items() if label not in decisions.dropped}
    return Marked(scripts, review, kept)


def _whole_class(key: Key, sheet: Sheet) -> Iterator[Submission]:
    """In the key's order, with an empty submission for each absentee."""
    if key.pool:  # its papers are no one's, so only the report knows the class
        yield from sheet.submissions
        return
    sat = {id_key(each.student.id): each for each in sheet.submissions if not each.is_empty}
    borrowed = {each.paper.code for each in sat.values()}
    for paper in key.papers:
        if own := sat.pop(id_key(paper.student.id), None):
            yield own
        elif paper.from_roster or paper.code not in borrowed:  # a spare copy is no absentee
            yield Submission(paper.student, paper, {})
    yield from sat.values()


def mark_submission(key: Key, submission: Submission, decisions: Decisions) -> Script:
    student, paper = id_key(submission.student.id), submission.paper
    typed = {part.label: submission.answers.get(part.label, "") for part in paper.parts}
    reread = {n: decisions.read_as[student, n] for n in typed if (student, n) in decisions.read_as}
    typed |= {label: answer for label, (answer, _) in reread.items()}
    judgements: dict[str, Judgement] = {}
    for index, question in enumerate(paper.questions):
        whole = judge_question(key, *rejoined(key, paper, index, typed, judgements))
        judgements |= {part.label: whole[part.label] for part in question.parts}
    for label, (_, note) in reread.items():
        feedback = f"{judgements[label].feedback} {as_markup(note)}".strip()
        judgements[label] = replace(judgements[label], feedback=feedback)
    marks, overridden = {}, set()
    for part in (part for part in paper.parts if part.label not in decisions.dropped):
        marks[part.label] = earned(part, judgements[part.label], key.scheme)
        if ruling := _ruling(part, typed[part.label], student, decisions, submission.is_empty):
            marks[part.label], note = ruling
            verdict = "right" if ruling[0] == part.marks else judgements[part.label].verdict
            feedback = f"Marked by the instructor. {note}".strip()
            judgements[part.label] = Judgement(verdict, as_markup(feedback))
            overridden.add(part.label)
    kept = {label: judgements[label] for label in marks}
    absent = not overridden and all(each.verdict == "blank" for each in judgements.values())
    return Script(submission.student, paper, typed, kept, marks, frozenset(overridden), absent)


def judge_question(key: Key, question: Question, typed: Mapping[str, str]) -> dict[str, Judgement]:
    judgements = {part.label: judge(part, typed.get(part.label, "")) for part in question.parts}
    wrong = {
        index: value
        for index, part in enumerate(question.parts)
        if key.scheme.follow_through and judgements[part.label].verdict == "wrong"
        if (value := value_typed(part, typed[part.label])) is not None
    }
    if len(wrong) > 1:
        routes = routes_of(key.template(question.template), question)
        for index in list(wrong)[1:]:
            part = question.parts[index]
            earlier = [(routes[other], value) for other, value in wrong.items() if other < index]
            if part.number and follows(routes[index], part.number, wrong[index], earlier):
                judgements[part.label] = _FOLLOWED
    return judgements


def value_typed(part: Part, typed: str) -> float | None:
    """A numerical answer in SI units, if it is readable and of the right dimension."""
    with suppress(QuizgenError):
        if part.number and not part.options:
            unit = parse_unit(part.number.unit)
            readings = readings_of(part.number, read_number(typed, unit.dimension))
            return float(readings[0] * unit.factor) if readings else None
    return None


def earned(part: Part, judgement: Judgement, scheme: Scheme) -> Fraction:
    shares = {"right": Fraction(1), "followed": scheme.follow_through}
    if judgement.verdict == "wrong" and part.kind == "mcq":
        return -scheme.penalty * Fraction(part.marks)
    if judgement.slip == ROUNDED_EARLY:
        return scheme.rough * Fraction(part.marks)
    return shares.get(judgement.verdict, Fraction(0)) * Fraction(part.marks)


def _ruling(
    part: Part, typed: str, student: str, decisions: Decisions, is_absent: bool
) -> tuple[Fraction, str] | None:
    for whom in [student] if is_absent else [student, ""]:
        if (whom, part.label) in decisions.marks:
            return decisions.marks[whom, part.label]
        for answer, note in decisions.accepted.get((whom, part.label), []):
            if not answer or _is_same_answer(part, answer, typed):
                return Fraction(part.marks), note
    return None


def _is_same_answer(part: Part, a: str, b: str) -> bool:
    with suppress(QuizgenError):
        if part.options:
            return read_letters(a, part.options) == read_letters(b, part.options)
    value = value_typed(part, a)
    return id_key(a) == id_key(b) or (value is not None and value == value_typed(part, b))


def _accepted_for_no_one(scripts: Sequence[Script], decisions: Decisions) -> Iterator[Query]:
    """A mistyped answer in the overrides would otherwise change nothing, in silence."""
    for (whom, label), answers in decisions.accepted.items():
        given = [
            (part, script.typed[label])
            for script in scripts
            if whom in ("", id_key(script.student))
            for part in script.paper.parts
            if part.label == label
        ]
        for answer, _ in answers:
            if answer and not any(_is_same_answer(part, answer, typed) for part, typed in given):
                yield Query(f"an override accepts '{answer}' for {label}, but no one gave it", whom)


def _queries(script: Script) -> list[Query]:
    if script.absent:
        return [Query("no answers; counted as absent", script.student)]
    # A unit of the wrong kind is marked wrong, but may be a typing error: "12l" for 121.
    odd = [n for n, each in script.judgements.items() if each.feedback.startswith(WRONG_UNIT)]
    return [
        Query(plain_feedback(script.judgements[label]), script.student, label, script.typed[label])
        for label in (*script.unread, *odd)
    ]


def plain_feedback(judgement: Judgement) -> str:
    return judgement.feedback.replace(r"\$", "$")


def printed_mark(mark: Fraction, decimals: int = 4) -> Decimal:
    """Thirds are rounded only here, after all adding is done."""
    return to_decimals(float(mark), decimals).normalize() + 0
