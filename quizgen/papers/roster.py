"""Who gets a paper."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from quizgen.errors import QuizgenError
from quizgen.files.tables import heading_key, read_table

MOST_STUDENTS = 50_000
_ID_HEADINGS = (
    *("student", "studentid", "studentno", "studentnumber", "idnumber", "id"),
    *("rollno", "rollnumber", "roll", "regno", "registrationnumber", "username"),
    *("email", "emailaddress"),
)
_NAME_HEADINGS = ("name", "studentname", "fullname")
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""


def column(headings: Sequence[str], wanted: Sequence[str]) -> int | None:
    """Where the first of the `wanted` headings stands."""
    keys = [heading_key(heading) for heading in headings]
    return next((keys.index(key) for key in wanted if key in keys), None)


def id_column(headings: Sequence[str]) -> int | None:
    return column(headings, _ID_HEADINGS)


def id_key(student_id: str) -> str:
    """Ids that differ only in case or spacing are the same student."""
    return "".join(student_id.casefold().split())


def numbered_copies(count: int) -> list[Student]:
    if not 1 <= count <= MOST_STUDENTS:
        raise QuizgenError(f"the number of copies must be from 1 to {MOST_STUDENTS}, not {count}")
    return [Student(f"S{number:03}") for number in range(1, count + 1)]


def is_numbered_copy(student_id: str) -> bool:
    return bool(re.fullmatch(r"S\d{3,}", student_id))


def read_roster(file: Path, encoding: str | None = None) -> tuple[list[Student], list[str]]:
    """The students, and any notices."""

    def score(cells: Sequence[str]) -> int:
        return sum(column(cells, wanted) is not None for wanted in (_ID_HEADINGS, _NAME_HEADINGS))

    table = read_table(file, score, "a 'student', 'id' or 'name' column", encoding)
    headings = table.header.cells
    ids, names = id_column(headings), column(headings, _NAME_HEADINGS)
    first, last = column(headings, ["firstname"]), column(headings, ["lastname", "surname"])
    if not 1 <= len(table.rows) <= MOST_STUDENTS:
        raise QuizgenError(f"a roster lists from 1 to {MOST_STUDENTS} students", file)
    students, lines = [], dict[str, int]()
    for row in table.rows:
        name = " ".join((row[names] or f"{row[first]} {row[last]}").split())
        student = Student(name if ids is None else " ".join(row[ids].split()), name)
        if not student.id:
            raise QuizgenError("this row has no student id", file, f"line {row.line}")
        if (earlier := lines.setdefault(id_key(student.id), row.line)) != row.line:
            cause = f"'{student.id}' is already on line {earlier}"
            raise QuizgenError(cause, file, f"line {row.line}")
        students.append(student)
    return students, list(table.notices)


def file_stems(student_ids: Sequence[str]) -> list[str]:
    """A file name for each id that is safe on Windows and distinct even where case is ignored."""
    stems, taken = [], set[str]()
    for student_id in student_ids:
        kept = (c if unicodedata.category(c)[0] in "LMN" or c == "-" else "_" for c in student_id)
        base = "".join(kept).strip("_-")[:50] or "student"
        base += "_" if _RESERVED_ON_WINDOWS.fullmatch(base) else ""
        stem, count = base, 1
        while stem.casefold() in taken:
            count += 1
            stem = f"{base}-{count}"
        taken.add(stem.casefold())
        stems.append(stem)
    return stems
