"""Who gets a paper. Reads plain class lists, Moodle's participants and Canvas's gradebook."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from quizgen.errors import QuizgenError, suggestion
from quizgen.files.tables import Row, Table, heading_key, read_table

MOST_STUDENTS = 50_000
ID_HEADINGS = """studentid studentno studentnumber idnumber rollno rollnumber roll regno
registrationno registrationnumber enrolmentno enrollmentno matricno sisuserid sisid sisloginid id
student username email emailaddress""".split()
"""Best first."""
NAME_HEADINGS = ("name", "studentname", "fullname")
_OTHER_IDS = {
    "email": ("emailaddress", "email"),
    "canvas_id": ("id",),
    "sis_user_id": ("sisuserid",),
    "sis_login_id": ("sisloginid",),
    "section": ("section",),
}
_NOT_STUDENTS = ("pointspossible", "studenttest", "teststudent")
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    known_as: Mapping[str, str] = field(default_factory=dict)
    """What forms and gradebooks go by: email, canvas_id, sis_user_id, sis_login_id, section."""


def columns(headings: Sequence[str], wanted: Sequence[str]) -> list[int]:
    """Where the `wanted` headings stand, in their order."""
    keys = [heading_key(heading) for heading in headings]
    return [index for want in wanted for index, key in enumerate(keys) if key == want]


def column(headings: Sequence[str], wanted: Sequence[str]) -> int | None:
    return next(iter(columns(headings, wanted)), None)


def named_column(table: Table, heading: str, file: Path) -> int:
    found = column(table.header.cells, [heading_key(heading)])
    if found is None:
        hint = suggestion(heading, filter(None, table.header.cells))
        raise QuizgenError(
            f"no column is headed '{heading}'{hint}", file, f"line {table.header.line}"
        )
    return found


def id_key(student_id: str) -> str:
    """Ids that differ only in case or spacing are the same student."""
    return "".join(unicodedata.normalize("NFKC", student_id).casefold().split())


def numbered_copies(count: int) -> list[Student]:
    if not 1 <= count <= MOST_STUDENTS:
        raise QuizgenError(f"the number of copies must be from 1 to {MOST_STUDENTS}, not {count}")
    return [Student(f"S{number:03}") for number in range(1, count + 1)]


def is_numbered_copy(student_id: str) -> bool:
    return bool(re.fullmatch(r"S\d{3,}", student_id))


class Names:
    """A student's name in a row: one column, or a first and a last name."""

    def __init__(self, headings: Sequence[str]) -> None:
        first, last = column(headings, ["firstname"]), column(headings, ["lastname", "surname"])
        whole = column(headings, [*NAME_HEADINGS, *["student"] * _is_canvas(headings)])
        self.columns = [
            each for each in ([first, last] if whole is None else [whole]) if each is not None
        ]

    def of(self, row: Row) -> str:
        return " ".join(" ".join(row[index] for index in self.columns).split())


def _is_canvas(headings: Sequence[str]) -> bool:
    return len(columns(headings, ["id", "section"])) == 2


def read_roster(
    file: Path, encoding: str | None = None, id_heading: str | None = None
) -> tuple[list[Student], list[str]]:
    """The students, and any notices."""
    wanted = [
        *ID_HEADINGS,
        *NAME_HEADINGS,
        "firstname",
        "lastname",
        heading_key(id_heading or "id"),
    ]
    expected = "a 'student', 'id' or 'name' column; name yours with --id-column"
    table = read_table(file, lambda cells: len(columns(cells, wanted)), expected, encoding)
    headings, names = table.header.cells, Names(table.header.cells)
    rows = table.rows
    if _is_canvas(headings):
        rows = [
            row for row in rows if names.of(row) and heading_key(names.of(row)) not in _NOT_STUDENTS
        ]
    if not 1 <= len(rows) <= MOST_STUDENTS:
        raise QuizgenError(
            f"a roster lists from 1 to {MOST_STUDENTS} students, not {len(rows)}", file
        )
    notices = list(table.notices)
    if id_heading:
        ids: int | None = named_column(table, id_heading, file)
    else:
        candidates = [each for each in columns(headings, ID_HEADINGS) if each not in names.columns]
        full = (each for each in candidates if all(row[each] for row in rows))
        ids = next(full, next(iter(candidates), None))
        if ids is not None and ids != candidates[0]:
            passed = headings[candidates[0]]
            notices.append(f"'{passed}' has gaps, so '{headings[ids]}' is used as the id")
    if not names.columns and len(headings) > 1:
        notices.append(f"{file}: no column is headed 'name', so the papers have none printed")
    others = {name: column(headings, each) for name, each in _OTHER_IDS.items()}
    others = others if _is_canvas(headings) else {"email": others["email"]}
    students, lines = [], dict[str, int]()
    for row in rows:
        student_id = names.of(row) if ids is None else " ".join(row[ids].split())
        if not student_id:
            raise QuizgenError("this row has no student id", file, f"line {row.line}")
        if (earlier := lines.setdefault(id_key(student_id), row.line)) != row.line:
            cause = f"'{student_id}' is already on line {earlier}"
            raise QuizgenError(cause, file, f"line {row.line}")
        known_as = {name: row[index] for name, index in others.items() if row[index]}
        students.append(Student(student_id, names.of(row), known_as))
    return students, notices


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
