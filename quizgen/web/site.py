"""What every page needs: the data, the bank, the homework being served and who is asking."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flask import current_app, request, session

from quizgen.questions.bank import Bank
from quizgen.questions.question import Part
from quizgen.study.database import Database, new_token
from quizgen.study.homework import Homework


@dataclass(frozen=True)
class Site:
    db: Database
    bank: Bank
    homework: Sequence[Homework]
    address: str
    """Where students reach it, such as https://quiz.example.edu."""
    always_solves: bool = False

    @property
    def solves(self) -> bool:
        return self.always_solves or not any(each.is_open for each in self.homework)


def site() -> Site:
    found: Site = current_app.extensions["quizgen"]
    return found


def learner() -> str:
    """Practice needs no account: a learner is a browser."""
    session.permanent = True
    return str(session.setdefault("learner", new_token()))


def posted_answers(parts: Iterable[Part]) -> dict[str, str]:
    """Only for parts that the form says it holds, since unticked options send nothing."""
    form = request.form
    held = (part for part in parts if part.label in form or part.label in form.getlist("parts"))
    return {p.label: ("" if p.options else " ").join(form.getlist(p.label)) for p in held}
