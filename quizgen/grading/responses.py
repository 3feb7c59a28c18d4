"""The answer sheet: a row for each student and a column for each part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from quizgen.errors import QuizgenError, listed
from quizgen.files.tables import Row, Table, csv_bytes, heading_key, read_table
from quizgen.papers.key import Key, Paper
from quizgen.papers.roster import column, id_column, id_key

_PAPER_HEADINGS = ("paper", "papercode", "code")


@dataclass(frozen=True)
class Query:
    """Something that the instructor should look at."""

    student: str
    label: str
    typed: str
    cause: str


@dataclass(frozen=True)
class Response:
    student: str
    paper: Paper
    answers: Mapping[str, str]


@dataclass
class Sheet:
    responses: dict[str, Response] = field(default_factory=dict)
    queries: list[Query] = field(default_factory=list)


def blank_sheet(key: Key) -> bytes:
    rows = ([paper.student, *[""] * len(key.labels)] for paper in key.papers)
    return csv_bytes([["student", *key.labels], *rows])


def read_responses(file: Path, key: Key, encoding: str | None = None) -> Sheet:
    labels = {heading_key(label): label for label in key.labels}

    def score(cells: Sequence[str]) -> int:
        found = sum(_label_key(cell) in labels for cell in cells)
        return found if id_column(cells) is not None else 0

    expected = f"a 'student' column and the part labels ({', '.join(key.labels[:3])} ...)"
    table = read_table(file, score, expected, encoding)
    sheet = Sheet(queries=[Query("", "", "", notice) for notice in table.notices])
    columns = _label_columns(table, labels, file, sheet)
    finder = _PaperFinder(key, table.header)
    for row in table.rows:
        place = f"line {row.line}"
        if any(row.cells[len(table.header.cells) :]):
            cause = "this row has more cells than the header; quote any answer with a comma in it"
            raise QuizgenError(cause, file, place)
        answers = {label: row[index] for label, index in columns.items()}
        try:
            student, paper = finder.find(row, sheet)
        except QuizgenError as error:
            typed = "; ".join(f"{label}: {text}" for label, text in answers.items() if text)
            sheet.queries.append(Query(row[finder.ids], "", typed, f"{place}: {error.cause}"))
            continue
        if id_key(student) in sheet.responses:
            if not any(answers.values()):
                continue
            if any(sheet.responses[id_key(student)].answers.values()):
                cause = f"{place}: a repeated row; this later one counts"
                sheet.queries.append(Query(student, "", "", cause))
        sheet.responses[id_key(student)] = Response(student, paper, answers)
    if not sheet.responses:
        cause = sheet.queries[-1].cause if table.rows else "there are no rows under the header"
        raise QuizgenError(f"no row matches a paper in the key ({cause})", file)
    return sheet


def _label_key(heading: str) -> str:
    """``Question 1 (a)`` and ``1a`` are both Q1a."""
    return "q" + heading_key(heading).removeprefix("question").removeprefix("q")


def _label_columns(
    table: Table, labels: Mapping[str, str], file: Path, sheet: Sheet
) -> dict[str, int]:
    headings, place = table.header.cells, f"line {table.header.line}"
    known = (id_column(headings), column(headings, _PAPER_HEADINGS), column(headings, ["name"]))
    columns: dict[str, int] = {}
    for index, heading in enumerate(headings):
        if label := labels.get(_label_key(heading)):
            if columns.setdefault(label, index) != index:
                raise QuizgenError(f"two columns are headed {label}", file, place)
        elif index not in known and any(row[index] for row in table.rows):
            cause = f"column {index + 1} ('{heading}') is not a part of the paper and was ignored"
            sheet.queries.append(Query("", "", "", cause))
    if missing := [label for label in labels.values() if label not in columns]:
        cause = f"no column for {listed(missing)}; add it, empty if no one answered"
        raise QuizgenError(cause, file, place)
    return columns


class _PaperFinder:
    """A row's paper is its student's own, unless a ``paper`` column names another."""

    def __init__(self, key: Key, header: Row) -> None:
        self.ids, self.codes = id_column(header.cells), column(header.cells, _PAPER_HEADINGS)
        self.by_id = {id_key(paper.student): paper for paper in key.papers}
        self.by_code = {heading_key(paper.code): paper for paper in key.papers}
        self.by_number: dict[str, list[Paper]] = {}
        for paper in key.papers:
            if paper.student.isdigit():
                self.by_number.setdefault(paper.student.lstrip("0"), []).append(paper)

    def find(self, row: Row, sheet: Sheet) -> tuple[str, Paper]:
        student, code = row[self.ids], row[self.codes]
        if not student:
            raise QuizgenError("not marked: the row has no student")
        if code:
            paper = self.by_code.get(heading_key(code)) or self.by_id.get(id_key(code))
            if paper is None:
                raise QuizgenError(f"not marked: no paper has the code '{code}'")
            return student, paper
        if paper := self.by_id.get(id_key(student)):
            return paper.student, paper
        if len(alike := self.by_number.get(student.lstrip("0"), [])) == 1:
            cause = f"line {row.line}: '{student}' was taken as '{alike[0].student}'"
            sheet.queries.append(Query(alike[0].student, "", "", cause))
            return alike[0].student, alike[0]
        raise QuizgenError(
            f"not marked: '{student}' is not in the key; correct the id, or give the paper's code "
            "in a 'paper' column"
        )
