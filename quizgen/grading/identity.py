"""Whose row is this? By id, by anything else that the roster knew, or by name."""

import re
from collections.abc import Sequence

from quizgen.errors import QuizgenError, listed
from quizgen.files.tables import Row, heading_key
from quizgen.papers.key import Key, Paper
from quizgen.papers.roster import ID_HEADINGS, Names, Student, column, columns, id_key

PAPER_HEADINGS = ("paper", "papercode", "code")
TAKEN_AS = "was taken as"
_ID_IN_A_TITLE = re.compile(r"(student(id|no|number)|roll(no|number)|idnumber)")


def id_columns(headings: Sequence[str]) -> list[int]:
    """Best first. A form may ask "Your roll number", and Microsoft Forms numbers its rows as ID."""
    keys = [heading_key(heading) for heading in headings]
    titled = [i for i, key in enumerate(keys) if _ID_IN_A_TITLE.search(key) or key == "id2"]
    found = [*titled, *columns(headings, ID_HEADINGS)]
    own = (i for i in found if not (keys[i] == "id" and "completiontime" in keys))
    return [i for i in dict.fromkeys(own) if not is_form_extra(headings[i])]


def is_form_extra(heading: str) -> bool:
    """The score and feedback columns that a quiz form adds beside each question."""
    return bool(re.search(r"(?i)\[(score|feedback)\]$|^(points|feedback) - ", heading))


class Identifier:
    """A row's paper is its student's own, unless a ``paper`` column names another."""

    def __init__(self, key: Key, headings: Sequence[str], id_column: int | None) -> None:
        self._ids = id_columns(headings) if id_column is None else [id_column]
        self._names = Names(headings if id_column is None else [])
        self._codes = column(headings, PAPER_HEADINGS)
        self.columns = {*id_columns(headings), *self._ids, *Names(headings).columns, self._codes}
        self._by_code = {heading_key(paper.code): paper for paper in key.papers}
        self._by_id = {id_key(paper.student.id): paper for paper in key.papers}
        self._by_other: dict[str, list[Paper]] = {}
        self._by_guess: dict[str, list[Paper]] = {}
        for paper in key.papers:
            student = paper.student
            others = {id_key(text) for name, text in student.known_as.items() if name != "section"}
            for other in others:
                self._by_other.setdefault(other, []).append(paper)
            for guess in {_without_zeros(student.id), _name_key(student.name)} - {""}:
                self._by_guess.setdefault(guess, []).append(paper)

    def written(self, row: Row) -> str:
        typed = (row[index] for index in self._ids if row[index].lower() not in ("", "anonymous"))
        return next(typed, self._names.of(row))

    def find(self, row: Row) -> tuple[Student, Paper, str]:
        """The student, the paper, and a notice if the match was not exact."""
        written, found = self.written(row), self._exact(row)
        if not written:
            raise QuizgenError("the row has no student")
        if len(found) > 1:
            raise QuizgenError(
                f"its columns name different students, {listed(found)}; "
                "correct it, or say which column to trust with --id-column"
            )
        own = next(iter(found.values()), None)
        if own:
            self._check_name(row, own)
        if code := row[self._codes]:
            paper = self._by_code.get(heading_key(code)) or self._by_id.get(id_key(code))
            if paper is None:
                raise QuizgenError(f"no paper has the code '{code}'")
            return own.student if own else Student(written, self._names.of(row)), paper, ""
        if own:
            return own.student, own, ""
        # A name is trusted only where no id was given: a wrong id may be another class's student.
        by_name = written == self._names.of(row)
        alike = self._by_guess.get(_name_key(written) if by_name else _without_zeros(written), [])
        if len(alike) > 1:
            raise QuizgenError(
                f"'{written}' could be {listed((p.student.id for p in alike), 'or')}"
            )
        if alike:
            self._check_name(row, alike[0])
            return alike[0].student, alike[0], f"'{written}' {TAKEN_AS} '{alike[0].student.id}'"
        raise QuizgenError(
            f"'{written}' is not in the key; correct the id, or give the paper's code in a "
            "'paper' column"
        )

    def _check_name(self, row: Row, paper: Paper) -> None:
        """A mistyped id may be a classmate's. The name beside it gives that away."""
        name = _name_key(self._names.of(row))
        named = self._by_guess.get(name, []) if not name.isdigit() else []
        if named and all(each is not paper for each in named):
            raise QuizgenError(
                f"the id is {paper.student.id} but the name is that of {named[0].student.id}; "
                "correct it, or trust the id with --id-column"
            )

    def _exact(self, row: Row) -> dict[str, Paper]:
        found = {}
        for text in (id_key(row[index]) for index in self._ids):
            others = self._by_other.get(text, [])
            if paper := self._by_id.get(text) or (others[0] if len(others) == 1 else None):
                found[paper.student.id] = paper
        return found


def _without_zeros(student_id: str) -> str:
    found = re.fullmatch(r"0*(\d+)(?:\.0+)?", student_id)
    return found[1] if found else ""


def _name_key(name: str) -> str:
    """The same for "Rao, Anita" and "anita rao"."""
    return " ".join(sorted(name.casefold().replace(",", " ").split()))
