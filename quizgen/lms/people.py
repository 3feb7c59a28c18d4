"""Who the rows of a report belong to. A pool has no class list to look them up in."""

import re
from collections.abc import Sequence
from pathlib import Path

from quizgen.errors import QuizgenError
from quizgen.files.tables import Row, Table
from quizgen.grading.identity import id_columns
from quizgen.lms.reports import Report
from quizgen.papers.roster import Names, Student, column, columns, named_column

_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_KNOWN_TO_CANVAS = {
    "canvas_id": ["id"],
    "sis_user_id": ["sisid"],
    "section": ["section", "sectionnames"],
}


class People:
    def __init__(self, table: Table, report: Report, id_heading: str | None, file: Path) -> None:
        headings = table.header.cells
        rows = [row for row in table.rows if any(report.drawn(row))]
        emails = _email_columns(len(headings), rows)
        ids = [*id_columns(headings), *emails]
        self._names = Names(headings)
        if not self._names.columns and report.system == "moodle" and min(ids, default=2) > 1:
            self._names.columns = [1, 0]  # in any language, the last and first names lead
        self._known = {"email": next(iter([*columns(headings, ["emailaddress"]), *emails]), None)}
        if report.system == "canvas":
            self._known = {name: column(headings, each) for name, each in _KNOWN_TO_CANVAS.items()}
        if id_heading:
            ids = [named_column(table, id_heading, file)]
        # One kind of id for the whole class, if there is one that everyone has.
        self._ids = [index for index in ids if all(row[index] for row in rows)][:1] or ids
        if not ids and not self._names.columns:
            cause = "no column says who the students are; if one does, name it with --id-column"
            raise QuizgenError(cause, file, f"line {table.header.line}")
        self.notices = ["no column holds ids, so students go by name; see --id-column"] * (not ids)

    def of(self, row: Row) -> Student:
        """The id is empty if the row has none."""
        name = self._names.of(row)
        ids = (" ".join(row[index].split()) for index in self._ids if row[index])
        known = {kind: row[index] for kind, index in self._known.items() if row[index]}
        return Student(next(ids, "" if self._ids else name), name, known)


def _email_columns(width: int, rows: Sequence[Row]) -> list[int]:
    """Known by what they hold, as their heading may be in any language."""
    return [i for i in range(width) if rows and all(_EMAIL.fullmatch(row[i]) for row in rows)]
