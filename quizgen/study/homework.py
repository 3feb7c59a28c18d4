"""A set made by `quizgen paper`, collected in the browser."""

import hashlib
import json
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from quizgen.errors import QuizgenError
from quizgen.files.folder import replace_file
from quizgen.files.packing import csv_bytes
from quizgen.grading.judging import Judgement
from quizgen.grading.marks import Marked, Script, judge_question, mark_sheet, mark_submission
from quizgen.grading.overrides import Decisions, Override, decide, overrides_csv, read_overrides
from quizgen.grading.submission import Sheet, Submission
from quizgen.papers.key import Paper
from quizgen.papers.key_file import read_key
from quizgen.render.publish import KEY_FILE
from quizgen.render.publish_marks import OVERRIDES_FILE
from quizgen.study import database
from quizgen.study.answers import save_answers, saved_answers
from quizgen.study.database import Database, new_token

LINKS_FILE = "links.csv"


@dataclass(frozen=True)
class Work:
    """What one student has done. The last submission counts, or the saved answers if none."""

    paper: Paper
    token: str
    saved: Mapping[str, str]
    submitted: Mapping[str, str] | None
    attempts: int
    at: datetime | None

    @property
    def counted(self) -> Mapping[str, str]:
        return self.saved if self.submitted is None else self.submitted

    @property
    def has_unsent_changes(self) -> bool:
        return any(self.counted.get(label, "") != typed for label, typed in self.saved.items())

    @property
    def status(self) -> str:
        if self.attempts:
            return "submitted, then changed" if self.has_unsent_changes else "submitted"
        return "saved" if any(self.saved.values()) else "not started"

    @property
    def submission(self) -> Submission:
        return Submission(self.paper.student, self.paper, self.counted)


class Homework:
    def __init__(self, db: Database, path: Path) -> None:
        """`path` is the set's folder or its key."""
        key_file = path / KEY_FILE if path.is_dir() else path
        self._db, self.folder, self.key = db, key_file.parent, read_key(key_file)
        # A late student, a new deadline or a corrected title leaves it the same homework.
        identity = [
            self.key.seed,
            *(question.template for question in self.key.papers[0].questions),
        ]
        self.id = hashlib.sha256(
            json.dumps([db.secret("homework"), *identity]).encode()
        ).hexdigest()[:16]
        self._editing = threading.Lock()
        self.papers = self._link_papers(key_file)
        """By the token in each student's link."""

    def _link_papers(self, key_file: Path) -> dict[str, Paper]:
        db, papers = self._db, {}
        with db.writing():
            for paper in self.key.papers:
                own = self.id, paper.student.id
                db.rows(
                    "INSERT OR IGNORE INTO links VALUES (?, ?, ?, ?)", new_token(), *own, paper.code
                )
                link = db.row("SELECT * FROM links WHERE homework = ? AND student = ?", *own)
                if link["code"] != paper.code and any(saved_answers(db, link["token"]).values()):
                    raise QuizgenError(
                        f"the paper of {paper.student.id} has changed since they answered it; "
                        "serve the earlier key, which is under 'previous'",
                        key_file,
                    )
                db.rows("UPDATE links SET code = ? WHERE token = ?", paper.code, link["token"])
                papers[link["token"]] = paper
        return papers

    @property
    def is_past_deadline(self) -> bool:
        due = self.key.terms.due
        return due is not None and database.now() > due.timestamp()

    @property
    def is_released_by_hand(self) -> bool:
        return bool(self._db.row("SELECT 1 FROM releases WHERE homework = ?", self.id))

    @property
    def is_open(self) -> bool:
        return not (self.is_past_deadline or self.is_released_by_hand)

    def attempts_left(self, work: Work) -> int:
        return max(0, self.key.terms.attempts - work.attempts) if self.is_open else 0

    def shows_solutions(self, work: Work) -> bool:
        when = self.key.terms.solutions
        return (
            self.is_released_by_hand
            or (when != "by-hand" and self.is_past_deadline)
            or (when == "after-last-attempt" and not self.attempts_left(work))
        )

    def release(self) -> None:
        """Close it, and show everyone their marks and solutions."""
        with self._db.writing():
            self._db.rows("INSERT OR IGNORE INTO releases VALUES (?, ?)", self.id, database.now())

    def work(self, token: str) -> Work:
        last = self._db.row(
            "SELECT * FROM submissions WHERE token = ? ORDER BY attempt DESC", token
        )
        paper, saved = self.papers[token], saved_answers(self._db, token)
        if last is None:
            return Work(paper, token, saved, None, 0, None)
        due = self.key.terms.due
        at = datetime.fromtimestamp(last["at"], due.tzinfo if due else UTC)
        return Work(paper, token, saved, json.loads(last["answers"]), last["attempt"], at)

    def save(self, token: str, answers: Mapping[str, str], attempt: int | None = None) -> bool:
        """With `attempt`, submit too; the same attempt sent twice counts once. False if closed."""
        with self._db.writing():
            work = self.work(token)
            if attempt is not None and attempt <= work.attempts:
                return True
            if not self.attempts_left(work):
                return False
            save_answers(self._db, token, answers)
            if attempt is not None:
                whole = json.dumps(saved_answers(self._db, token))
                row = token, work.attempts + 1, whole, database.now()
                self._db.rows("INSERT INTO submissions VALUES (?, ?, ?, ?)", *row)
        return True

    def between_attempts(self, work: Work) -> dict[str, Judgement]:
        """Verdicts to try again by. None on a choice, which could be found by elimination."""
        if work.submitted is None or not self.attempts_left(work):
            return {}
        return {
            part.label: judgements[part.label]
            for question in work.paper.questions
            for judgements in [judge_question(self.key, question, work.submitted)]
            for part in question.parts
            if not part.options
        }

    def marked(self) -> Marked:
        sheet = Sheet([self.work(token).submission for token in self.papers])
        return mark_sheet(self.key, sheet, self.overrides(), self.folder / OVERRIDES_FILE)

    def script(self, work: Work) -> Script:
        return mark_submission(self.key, work.submission, self._decided(self.overrides()))

    def _decided(self, overrides: list[Override]) -> Decisions:
        papers = self.key.papers
        return decide(overrides, (paper.student.id for paper in papers), papers[0].maxima)

    def overrides(self) -> list[Override]:
        """They live beside the key, where `quizgen grade` finds them too."""
        file = self.folder / OVERRIDES_FILE
        return read_overrides(file) if file.exists() else []

    def change_overrides(self, add: Override | None = None, remove: Override | None = None) -> None:
        with self._editing:
            overrides = [each for each in self.overrides() if each not in (add, remove)]
            overrides += [add] if add else []
            self._decided(overrides)  # refuses a bad one before it is written
            replace_file(self.folder / OVERRIDES_FILE, overrides_csv(overrides))

    def responses_csv(self) -> bytes:
        labels = self.key.labels
        rows = (
            [
                w.paper.student.id,
                *(w.counted.get(n, "") for n in labels),
                w.status,
                str(w.attempts),
                w.at.isoformat(timespec="seconds") if w.at else "",
            ]
            for w in map(self.work, self.papers)
        )
        return csv_bytes([["student", *labels, "status", "attempts", "submitted"], *rows])

    def links_csv(self, address: str) -> bytes:
        rows = (
            [
                p.student.id,
                p.student.name,
                p.student.known_as.get("email", ""),
                f"{address}/h/{token}",
            ]
            for token, p in self.papers.items()
        )
        return csv_bytes([["student", "name", "email", "link"], *rows])
