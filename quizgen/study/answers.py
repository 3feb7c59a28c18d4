"""Answers saved as they are typed, for a mock test or a homework link: a "sitting"."""

from collections.abc import Mapping

from quizgen.files.tables import clean_cell
from quizgen.study import database
from quizgen.study.database import Database

LONGEST_ANSWER = 200


def tidy(typed: str) -> str:
    """As it will read back from a downloaded sheet, so that both give the same marks."""
    typed = " ".join("".join(c if c.isprintable() else " " for c in typed[:LONGEST_ANSWER]).split())
    while (cleaner := clean_cell(typed)) != typed:
        typed = cleaner
    return typed


def save_answers(db: Database, sitting: str, answers: Mapping[str, str]) -> None:
    """Call it inside `db.writing()`."""
    for label, typed in answers.items():
        db.rows(
            "INSERT INTO answers (sitting, label, typed, at) VALUES (?, ?, ?, ?) "
            "ON CONFLICT DO UPDATE SET typed = excluded.typed, at = excluded.at",
            *(sitting, label, tidy(typed), database.now()),
        )


def saved_answers(db: Database, sitting: str) -> dict[str, str]:
    rows = db.rows("SELECT label, typed FROM answers WHERE sitting = ?", sitting)
    return {row["label"]: row["typed"] for row in rows}
