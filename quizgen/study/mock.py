"""A timed mock test. The clock is the server's, and every answer is saved as it is given."""

from collections.abc import Mapping
from functools import lru_cache

from quizgen.grading.marks import Script, mark_submission
from quizgen.grading.overrides import Decisions
from quizgen.grading.submission import Submission
from quizgen.papers.assembly import make_key
from quizgen.papers.key import Key
from quizgen.papers.key_file import key_bytes, parse_key
from quizgen.papers.outline import outline
from quizgen.papers.roster import numbered_copies
from quizgen.papers.spec import read_spec
from quizgen.questions.bank import Bank
from quizgen.study import database
from quizgen.study.answers import save_answers, saved_answers
from quizgen.study.database import Database, new_token

STYLES = ("gate", "ese")
LENGTHS = (5, 10, 20)


@lru_cache(maxsize=64)
def _parsed(text: str) -> Key:
    return parse_key(text)


class Mock:
    def __init__(self, db: Database, mock_id: str, key_text: str, started: float) -> None:
        self._db, self.id, self.started = db, mock_id, started
        self.key = _parsed(key_text)
        self.paper = self.key.papers[0]

    @classmethod
    def start(cls, db: Database, bank: Bank, learner: str, style: str, questions: int) -> "Mock":
        """A learner has one test under way at a time, so a double click starts one."""
        spec, seed = read_spec(None, style), new_token()
        key = make_key(spec, outline(spec, bank, seed, questions), numbered_copies(1), seed)
        with db.writing():
            now = database.now()
            if not db.row("SELECT 1 FROM mocks WHERE learner = ? AND ends > ?", learner, now):
                ends = now + 60 * spec.usual_minutes(key.papers[0].marks)
                row = new_token(), learner, key_bytes(key).decode(), now, ends
                db.rows("INSERT INTO mocks VALUES (?, ?, ?, ?, ?)", *row)
        return cls.recent(db, learner, 1)[0]

    @classmethod
    def recent(cls, db: Database, learner: str, count: int) -> list["Mock"]:
        query = "SELECT * FROM mocks WHERE learner = ? ORDER BY started DESC LIMIT ?"
        return [
            cls(db, row["id"], row["key"], row["started"]) for row in db.rows(query, learner, count)
        ]

    @classmethod
    def find(cls, db: Database, mock_id: str) -> "Mock | None":
        row = db.row("SELECT * FROM mocks WHERE id = ?", mock_id)
        return cls(db, mock_id, row["key"], row["started"]) if row else None

    @property
    def seconds_left(self) -> float:
        ends = self._db.row("SELECT ends FROM mocks WHERE id = ?", self.id)["ends"]
        return max(0.0, float(ends) - database.now())

    @property
    def answers(self) -> dict[str, str]:
        """A part is here once its question has been left, even if blank."""
        return saved_answers(self._db, self.id)

    @property
    def flagged(self) -> set[str]:
        rows = self._db.rows("SELECT label FROM answers WHERE sitting = ? AND flagged", self.id)
        return {row["label"] for row in rows}

    def save(self, answers: Mapping[str, str], flagged: bool) -> bool:
        """False if time is up."""
        with self._db.writing():
            if not self.seconds_left:
                return False
            save_answers(self._db, self.id, answers)
            for label in answers:
                query = "UPDATE answers SET flagged = ? WHERE sitting = ? AND label = ?"
                self._db.rows(query, flagged, self.id, label)
        return True

    def finish(self) -> None:
        with self._db.writing():
            self._db.rows(
                "UPDATE mocks SET ends = min(ends, ?) WHERE id = ?", database.now(), self.id
            )

    def marked(self) -> Script:
        submission = Submission(self.paper.student, self.paper, self.answers)
        return mark_submission(self.key, submission, Decisions())
