"""A sheet of responses: a row for each student or for each answer, typed or from a form."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from quizgen.errors import QuizgenError, listed
from quizgen.files.packing import csv_bytes
from quizgen.files.tables import Row, Table, heading_key, read_table
from quizgen.grading.identity import Identifier, id_columns, is_form_extra
from quizgen.grading.submission import Query, Sheet, Submission
from quizgen.papers.key import VARIANT_CODE, Key
from quizgen.papers.roster import MOST_STUDENTS, Names, column, columns, named_column

MOST_ROWS = 20 * MOST_STUDENTS
_TIME_HEADINGS = ("completiontime", "timestamp", "submitted", "completed", "time")
_PART_HEADINGS = ("part", "label", "question", "questionno")
_ANSWER_HEADINGS = ("answer", "response")
_ROUTINE_HEADINGS = """id starttime lastmodifiedtime gradepostedtime totalpoints totalscore score
quizfeedback status attempts""".split()
_LABEL = re.compile(
    r"(?i)(?:q(?:uestion)?\W*|(?=\d+\W*[a-l]?\W*$))0*(\d+)(?:\W{0,2}\(([a-l])\)|[._-]?([a-l])(?!\w)|\s([a-l])$)?"
)


@dataclass(frozen=True)
class Reading:
    """How to read a sheet, where it cannot be told from the sheet."""

    encoding: str | None = None
    id_column: str | None = None


def blank_sheet(key: Key) -> bytes:
    rows = ([paper.student.id, *[""] * len(key.labels)] for paper in key.papers)
    return csv_bytes([["student", *key.labels], *rows])


def label_of(heading: str) -> str:
    """``Question 1 (a)``, ``1a`` and ``Q1a. Find ...`` are all Q1a."""
    found = None if is_form_extra(heading) else _LABEL.match(heading)
    return f"Q{found[1]}{(found[2] or found[3] or found[4] or '').lower()}" if found else ""


def read_responses(file: Path, key: Key, how: Reading) -> Sheet:
    labels = set(key.labels)

    def score(cells: Sequence[str]) -> int:
        if any(map(VARIANT_CODE.search, cells)):
            cause = "this is a report on a pool; grade it with the key that 'quizgen export' wrote"
            raise QuizgenError(cause, file)
        named = how.id_column and column(cells, [heading_key(how.id_column)]) is not None
        parts = sum(label_of(cell) in labels for cell in cells) + _is_row_per_answer(cells)
        return parts * bool(named or id_columns(cells) or Names(cells).columns)

    expected = (
        f"a 'student' column and the part labels ({', '.join(key.labels[:3])} ...); "
        "if the students' column has another heading, name it with --id-column"
    )
    table = read_table(file, score, expected, how.encoding, MOST_ROWS)
    headings = table.header.cells
    if len(columns(headings, ["total", "outof"])) == 2:
        raise QuizgenError("this is a file of marks, not of the students' answers", file)
    ids = named_column(table, how.id_column, file) if how.id_column else None
    who, times = Identifier(key, headings, ids), column(headings, _TIME_HEADINGS)
    sheet = Sheet(queries=[Query(notice) for notice in table.notices])
    by_answer = _is_row_per_answer(headings) and not labels & set(map(label_of, headings))
    layout = _RowPerAnswer(table, key) if by_answer else _RowPerStudent(table, key, file)
    used = {
        *who.columns,
        *layout.columns,
        *columns(headings, [*_TIME_HEADINGS, *_ROUTINE_HEADINGS]),
    }
    sheet.queries += _ignored_columns(table, used)
    for row in table.rows:
        if any(row.cells[len(headings) :]):
            cause = "this row has more cells than the header; quote any answer with a comma in it"
            raise QuizgenError(cause, file, f"line {row.line}")
        try:
            student, paper, notice = who.find(row)
            answers = layout.answers(row)
        except QuizgenError as error:
            typed = "; ".join(filter(None, (row[index] for index in layout.columns)))
            cause = f"line {row.line}: not marked: {error.cause}"
            sheet.queries.append(Query(cause, who.written(row), typed=typed))
            continue
        sheet.queries += [Query(f"line {row.line}: {notice}", student.id)] * bool(notice)
        sheet.submissions.append(Submission(student, paper, answers, row.line, row[times]))
    if not sheet.submissions:
        cause = sheet.queries[-1].cause if table.rows else "there are no rows under the header"
        raise QuizgenError(f"no row matches a paper in the key ({cause})", file)
    return replace(sheet, is_partial=by_answer)


def _is_row_per_answer(headings: Sequence[str]) -> bool:
    return bool(columns(headings, _PART_HEADINGS) and columns(headings, _ANSWER_HEADINGS))


def _ignored_columns(table: Table, used: set[int | None]) -> Iterator[Query]:
    for index, heading in enumerate(table.header.cells):
        if (
            index not in used
            and not is_form_extra(heading)
            and any(row[index] for row in table.rows)
        ):
            yield Query(
                f"column {index + 1} ('{heading}') is not a part of the paper and was ignored"
            )


class _RowPerStudent:
    def __init__(self, table: Table, key: Key, file: Path) -> None:
        place, labels = f"line {table.header.line}", key.labels
        self._places: dict[str, int] = {}
        for index, label in enumerate(map(label_of, table.header.cells)):
            if label in labels and self._places.setdefault(label, index) != index:
                raise QuizgenError(f"two columns are headed {label}", file, place)
        if missing := [label for label in labels if label not in self._places]:
            cause = f"no column for {listed(missing)}; add it, empty if no one answered"
            raise QuizgenError(cause, file, place)
        self.columns = list(self._places.values())

    def answers(self, row: Row) -> Mapping[str, str]:
        return {label: row[index] for label, index in self._places.items()}


class _RowPerAnswer:
    def __init__(self, table: Table, key: Key) -> None:
        headings = table.header.cells
        self._labels = set(key.labels)
        self._parts = sorted(columns(headings, _PART_HEADINGS))  # "question" and "part" may be two
        self._answer = columns(headings, _ANSWER_HEADINGS)[0]
        self.columns = [*self._parts, self._answer]

    def answers(self, row: Row) -> Mapping[str, str]:
        written = [row[index] for index in self._parts]
        for text in (written[-1], " ".join(written).strip()):
            if label_of(text) in self._labels:
                return {label_of(text): row[self._answer]}
        raise QuizgenError(f"'{' '.join(written)}' is not a part of the paper")
