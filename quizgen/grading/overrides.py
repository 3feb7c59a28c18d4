"""The instructor's decisions. They live in a file of their own, so they survive regrading."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from quizgen.errors import QuizgenError, located, suggestion
from quizgen.files.packing import csv_bytes
from quizgen.files.tables import read_table
from quizgen.grading.responses import label_of
from quizgen.papers.roster import column, columns, id_key
from quizgen.symbolic.amounts import read_amount

HEADINGS = ("student", "part", "action", "value", "note")
ACTIONS = ("mark", "accept", "read", "drop")


@dataclass(frozen=True)
class Override:
    student: str
    part: str
    action: str
    value: str = ""
    note: str = ""
    line: int = field(default=0, compare=False)


@dataclass
class Decisions:
    """By student (as `id_key` gives it; empty for everyone) and part label."""

    marks: dict[tuple[str, str], tuple[Fraction, str]] = field(default_factory=dict)
    accepted: dict[tuple[str, str], list[tuple[str, str]]] = field(default_factory=dict)
    read_as: dict[tuple[str, str], tuple[str, str]] = field(default_factory=dict)
    dropped: set[str] = field(default_factory=set)


def overrides_csv(overrides: Iterable[Override] = ()) -> bytes:
    return csv_bytes(
        [HEADINGS, *([getattr(each, name) for name in HEADINGS] for each in overrides)]
    )


def read_overrides(file: Path) -> list[Override]:
    def score(cells: Sequence[str]) -> bool:
        return len(columns(cells, HEADINGS[:3])) == 3

    table = read_table(file, score, "the columns student, part, action and value")
    places = [column(table.header.cells, [heading]) for heading in HEADINGS]
    for row in table.rows:
        if any(row.cells[len(table.header.cells) :]) or (
            row[places[3]] and row[places[4]].isdigit()
        ):
            cause = "a comma has split a cell; write 0.5 for 0,5, and put a note in quotes"
            raise QuizgenError(cause, file, f"line {row.line}")
    return [
        Override(student, part, action.lower(), value, note, row.line)
        for row in table.rows
        for student, part, action, value, note in [[row[place] for place in places]]
    ]


def decide(
    overrides: Iterable[Override],
    students: Iterable[str],
    marks: Mapping[str, Fraction],
    file: Path | None = None,
) -> Decisions:
    """Checked against the class and the paper, whose `marks` go by label. A later line wins."""
    known = {id_key(student): student for student in students}
    decisions = Decisions()
    for each in overrides:
        with located(file, f"line {each.line}" if each.line else ""):
            student = _student(each.student, known)
            _add(decisions, each, student, _labels(each, marks), marks)
    return decisions


def _student(written: str, known: Mapping[str, str]) -> str:
    if written.lower() in ("", "*", "all"):
        return ""
    if id_key(written) in known:
        return id_key(written)
    alike = [key for key in known if key.lstrip("0") == written]  # a spreadsheet drops zeros
    if len(alike) != 1:
        raise QuizgenError(f"unknown student '{written}'{suggestion(written, known.values())}")
    return alike[0]


def _labels(override: Override, marks: Mapping[str, Fraction]) -> list[str]:
    wanted = label_of(override.part)
    whole = [label for label in marks if wanted and label.rstrip("abcdefghijkl") == wanted]
    if wanted not in marks and not (whole and override.action == "drop"):
        raise QuizgenError(f"unknown part '{override.part}'{suggestion(override.part, marks)}")
    return whole or [wanted]


def _add(
    into: Decisions, each: Override, student: str, labels: list[str], marks: Mapping[str, Fraction]
) -> None:
    place = student, labels[0]
    match each.action:
        case "drop" if student:
            raise QuizgenError("a question is dropped for everyone; leave 'student' empty")
        case "drop":
            into.dropped.update(labels)
        case "mark":
            mark = read_amount(each.value or "?").exact
            if abs(mark) > marks[labels[0]]:
                raise QuizgenError(f"{labels[0]} is out of {float(marks[labels[0]]):g}")
            into.marks[place] = mark, each.note
        case "accept" if student or each.value:
            into.accepted.setdefault(place, []).append((each.value, each.note))
        case "read" if student and each.value:
            into.read_as[place] = each.value, each.note
        case "accept" | "read":
            raise QuizgenError(
                "give the student, or in 'value' the answer meant; 'mark' sets everyone's mark"
            )
        case _:
            raise QuizgenError(f"unknown action '{each.action}'{suggestion(each.action, ACTIONS)}")
