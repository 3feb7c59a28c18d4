"""key.json: everything that grading needs, so that it never reads the bank."""

import json
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BaseModel, Field, model_validator

from quizgen.errors import QuizgenError, located
from quizgen.files.text import decode, read_bytes
from quizgen.files.toml import validate
from quizgen.papers.roster import is_numbered_copy
from quizgen.papers.scheme import Scheme
from quizgen.questions.question import LETTERS, Kind, NumberKey, Part, Question, WrongAnswer
from quizgen.symbolic.units import parse_unit

FORMAT = 1
_LARGEST_MB = 2000


@dataclass(frozen=True)
class Paper:
    student: str
    name: str
    code: str
    questions: tuple[Question, ...]

    @property
    def from_roster(self) -> bool:
        return bool(self.name) or not is_numbered_copy(self.student)

    @property
    def parts(self) -> list[Part]:
        return [part for question in self.questions for part in question.parts]

    @property
    def marks(self) -> Decimal:
        return sum((part.marks for part in self.parts), Decimal(0))


@dataclass(frozen=True)
class Key:
    title: str
    seed: str
    scheme: Scheme
    papers: tuple[Paper, ...]

    @property
    def labels(self) -> list[str]:
        return [part.label for part in self.papers[0].parts]

    def to_bytes(self) -> bytes:
        """One line for each paper, after a head that a person can read."""
        templates: dict[str, dict[str, dict[str, str]]] = {}
        for question in (question for paper in self.papers for question in paper.questions):
            slips = templates.setdefault(question.template, {"slips": {}})["slips"]
            slips |= {
                s.slip: s.feedback for p in question.parts if p.number for s in p.number.slips
            }
        head = {
            "format": FORMAT,
            "title": self.title,
            "seed": self.seed,
            "scheme": {"name": self.scheme.name, "penalty": str(self.scheme.penalty)},
            "templates": templates,
        }
        papers = ",\n".join(json.dumps(_paper_json(paper)) for paper in self.papers)
        return f'{json.dumps(head, indent=1)[:-2]},\n "papers": [\n{papers}\n]}}\n'.encode()


def _paper_json(paper: Paper) -> dict[str, Any]:
    questions = [question.to_json() for question in paper.questions]
    for part in (part for question in questions for part in question["parts"]):
        del part["steps"]
    return {
        "student": paper.student,
        "name": paper.name,
        "code": paper.code,
        "questions": questions,
    }


class _StoredSlip(BaseModel):
    slip: str
    value: float
    option: str | None


class _StoredPart(BaseModel):
    label: str
    kind: Kind
    marks: Annotated[Decimal, Field(ge=0)]
    text: str
    answer: Decimal | str
    options: tuple[str, ...] = ()
    find: str | None = None
    unit: str = ""
    value: Decimal | None = None
    low: Decimal | None = None
    high: Decimal | None = None
    decimals: Annotated[int, Field(ge=0, le=9)] = 0
    slips: list[_StoredSlip] = Field(default_factory=list)

    @model_validator(mode="after")
    def _can_be_marked(self) -> Self:
        letters = f"[{LETTERS[: len(self.options)] or '?'}]" + "+" * (self.kind == "msq")
        if self.kind != "nat" and not re.fullmatch(letters, str(self.answer)):
            raise ValueError("'answer' is not the letter of an option")
        if self.find or self.kind == "nat":
            if self.low is None or self.high is None or self.value is None:
                raise ValueError("'value', 'low' or 'high' is missing")
            if self.low > self.high:
                raise ValueError("'low' is above 'high'")
        return self

    def part(self, feedback: dict[str, str]) -> Part:
        letters = "" if self.kind == "nat" else "".join(sorted(str(self.answer)))
        number = self._number(feedback)
        return Part(self.label, self.kind, self.marks, self.text, number, self.options, letters)

    def _number(self, feedback: dict[str, str]) -> NumberKey | None:
        if self.value is None or self.low is None or self.high is None:
            return None
        parse_unit(self.unit)
        # JSON drops trailing zeros; adding this zero puts them back and rounds nothing.
        zero = Decimal(0).scaleb(-self.decimals)
        value, low, high = (each.normalize() + zero for each in (self.value, self.low, self.high))
        slips = (
            WrongAnswer(s.slip, s.value, feedback.get(s.slip, ""), s.option) for s in self.slips
        )
        return NumberKey(self.find or "", self.unit, value, low, high, tuple(slips))


class _StoredQuestion(BaseModel):
    template: str
    stem: str
    givens: dict[str, str]
    parts: list[_StoredPart]


class _StoredPaper(BaseModel):
    student: str
    name: str
    code: str
    questions: list[_StoredQuestion]


class _StoredScheme(BaseModel):
    name: str
    penalty: Annotated[str, Field(pattern=r"^\d{1,3}(/[1-9]\d{0,2})?$")]


class _StoredTemplate(BaseModel):
    slips: dict[str, str]


class _StoredKey(BaseModel):
    title: str
    seed: str
    scheme: _StoredScheme
    templates: dict[str, _StoredTemplate]
    papers: Annotated[list[_StoredPaper], Field(min_length=1)]

    def question(self, stored: _StoredQuestion) -> Question:
        if stored.template not in self.templates:
            raise QuizgenError(f"'{stored.template}' is missing from 'templates'")
        parts = (part.part(self.templates[stored.template].slips) for part in stored.parts)
        return Question(stored.template, stored.stem, tuple(parts), stored.givens)


def read_key(file: Path) -> Key:
    stored = validate(_StoredKey, _read_json(file), file)
    papers: list[Paper] = []
    for number, each in enumerate(stored.papers, start=1):
        with located(file, f"papers[{number}]"):
            questions = tuple(map(stored.question, each.questions))
            papers.append(Paper(each.student, each.name, each.code, questions))
            if [p.label for p in papers[-1].parts] != [p.label for p in papers[0].parts]:
                raise QuizgenError("its part labels differ from those of the first paper")
    scheme = Scheme(stored.scheme.name, Fraction(stored.scheme.penalty))
    return Key(stored.title, stored.seed, scheme, tuple(papers))


def _read_json(file: Path) -> dict[str, Any]:
    text, _ = decode(read_bytes(file, _LARGEST_MB), file)
    try:
        data = json.loads(text, parse_float=Decimal)
    except json.JSONDecodeError as error:
        cause = f"this is not a key.json made by 'quizgen paper' ({error.msg})"
        raise QuizgenError(cause, file, f"line {error.lineno}") from None
    if not isinstance(data, dict) or "format" not in data:
        raise QuizgenError("this is not a key.json made by 'quizgen paper'", file)
    if data["format"] != FORMAT:
        cause = f"this key has format {data['format']}, which needs a newer quizgen"
        raise QuizgenError(cause, file, "format")
    return data
