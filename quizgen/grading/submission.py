"""What a sheet of responses comes to, whatever its layout."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from quizgen.papers.key import Paper
from quizgen.papers.roster import Student


@dataclass(frozen=True)
class Query:
    """Something that the instructor should look at."""

    cause: str
    student: str = ""
    label: str = ""
    typed: str = ""


@dataclass(frozen=True)
class Submission:
    student: Student
    paper: Paper
    answers: Mapping[str, str]
    line: int = 0
    time: str = ""
    attempt: int = 0
    """Its number among the student's attempts, where the sheet gives one."""

    @property
    def is_empty(self) -> bool:
        return not any(self.answers.values())


@dataclass
class Sheet:
    submissions: list[Submission] = field(default_factory=list)
    queries: list[Query] = field(default_factory=list)
    is_partial: bool = False
    """Each submission is one answer, and a student's are to be gathered together."""
