"""key.json: a head that a person can read, then one line for each paper."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, Field, model_validator

from quizgen.errors import QuizgenError, located
from quizgen.files.schema import validate
from quizgen.files.text import decode, read_bytes
from quizgen.papers.key import Key, Paper, Pool
from quizgen.papers.roster import Student
from quizgen.papers.scheme import Scheme
from quizgen.papers.terms import Terms
from quizgen.questions.question import (
    LETTERS,
    FormulaKey,
    Kind,
    NumberKey,
    Part,
    Question,
    WrongAnswer,
    json_number,
    spaced,
    step_json,
)
from quizgen.symbolic.steps import Step
from quizgen.symbolic.units import parse_unit

FORMAT = 1
_LARGEST_MB = 2000
_PAPERS_START, _PAPERS_END = ',\n "papers": [\n', "\n]}\n"
_Share = Annotated[str, Field(pattern=r"^\d{1,3}(/[1-9]\d{0,2})?$")]


def earlier_key(file: Path) -> Key | None:
    """The key already in `file`, if there is one that can be read."""
    with suppress(QuizgenError):
        return read_key(file)
    return None


def holds_other_key(file: Path, content: bytes) -> bool:
    # Git or an editor may have changed the line ends.
    return file.exists() and read_bytes(file, _LARGEST_MB).replace(b"\r\n", b"\n") != content


def key_bytes(key: Key, lines: Iterable[str] | None = None) -> bytes:
    """`lines` are the papers' own, where they were taken before the papers were lightened."""
    templates: dict[str, dict[str, Any]] = {}
    for question in (question for paper in key.papers for question in paper.questions):
        source = key.sources.get(question.template)
        slips = templates.setdefault(question.template, {"slips": {}, "source": source})["slips"]
        slips |= {s.slip: s.feedback for p in question.parts if p.number for s in p.number.slips}
    head = {
        "format": FORMAT,
        "title": key.title,
        "seed": key.seed,
        "page": key.page,
        "scheme": {name: str(value) for name, value in vars(key.scheme).items()},
        "terms": key.terms.model_dump(mode="json"),
        **({"pool": vars(key.pool)} if key.pool else {}),
        "templates": templates,
    }
    opening = json.dumps(head, indent=1, default=json_number).removesuffix("\n}")
    papers = ",\n".join(map(paper_line, key.papers) if lines is None else lines)
    return f"{opening}{_PAPERS_START}{papers}{_PAPERS_END}".encode()


def paper_line(paper: Paper) -> str:
    student = paper.student
    identity = {"student": student.id, "name": student.name, "known_as": student.known_as}
    questions = [_question_json(question) for question in paper.questions]
    codes = {"code": paper.code, **({"variants": paper.variants} if paper.variants else {})}
    return json.dumps({**identity, **codes, "questions": questions})


def _question_json(question: Question) -> dict[str, Any]:
    stored = question.to_json()
    for part, entry in zip(question.parts, stored["parts"], strict=True):
        del entry["steps"]
        if part.number is None:  # a calculation's steps can be worked again; these cannot
            kept = _StoredStep.model_fields
            entry["steps"] = [
                {**{name: getattr(step, name) for name in kept}, **step_json(step)}
                for step in part.steps
            ]
    exhibits = {
        "hidden": question.hidden,
        "statements": [[*map(spaced, row)] for row in question.statements],
        "table": [[*map(spaced, row)] for row in question.table],
    }
    return stored | {name: value for name, value in exhibits.items() if value}


class _StoredSlip(BaseModel):
    slip: str
    value: float
    option: str | None


class _StoredStep(BaseModel):
    reason: str
    subject: str
    chain: tuple[str, ...]
    premise: str
    minor: bool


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
    formula: FormulaKey | None = None
    steps: list[_StoredStep] = Field(default_factory=list)

    @model_validator(mode="after")
    def _can_be_marked(self) -> Self:
        letters = f"[{LETTERS[: len(self.options)] or '?'}]" + "+" * (self.kind == "msq")
        if self.kind in ("mcq", "msq") and not re.fullmatch(letters, str(self.answer)):
            raise ValueError("'answer' is not the letter of an option")
        if self.find or self.kind == "nat":
            if self.low is None or self.high is None or self.value is None:
                raise ValueError("'value', 'low' or 'high' is missing")
            if self.low > self.high:
                raise ValueError("'low' is above 'high'")
        if (self.kind == "formula") != bool(self.formula):
            raise ValueError("'formula' goes with, and only with, that kind")
        return self

    def part(self, feedback: dict[str, str]) -> Part:
        letters = "".join(sorted(str(self.answer))) if self.options else ""
        number = self._number(feedback)
        steps = tuple(Step(**vars(step)) for step in self.steps)
        return Part(
            self.label,
            self.kind,
            self.marks,
            self.text,
            number,
            self.options,
            letters,
            steps,
            self.formula,
        )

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
    parts: Annotated[list[_StoredPart], Field(min_length=1)]
    hidden: dict[str, str] = Field(default_factory=dict)
    statements: tuple[tuple[str, str], ...] = ()
    table: tuple[tuple[str, ...], ...] = ()


class _StoredPaper(BaseModel):
    student: str
    name: str
    known_as: dict[str, str]
    code: str
    variants: tuple[str, ...] = ()
    questions: list[_StoredQuestion]


class _StoredScheme(BaseModel):
    name: str
    penalty: _Share
    follow_through: _Share
    rough: _Share


class _StoredTemplate(BaseModel):
    slips: dict[str, str]
    source: dict[str, Any] | None


class _StoredHead(BaseModel):
    title: str
    seed: str
    page: Literal["a4", "letter"]
    scheme: _StoredScheme
    terms: Terms
    pool: Pool | None = None
    templates: dict[str, _StoredTemplate]

    def question(self, stored: _StoredQuestion) -> Question:
        if stored.template not in self.templates:
            raise QuizgenError(f"'{stored.template}' is missing from 'templates'")
        parts = tuple(part.part(self.templates[stored.template].slips) for part in stored.parts)
        stem = stored.stem.partition("\n")[0]  # the other lines repeat the exhibits as text
        exhibits = stored.statements, stored.table
        return Question(
            stored.template, stem, parts, stored.givens, *exhibits, hidden=stored.hidden
        )


def read_key(file: Path) -> Key:
    return parse_key(decode(read_bytes(file, _LARGEST_MB), file)[0], file)


def parse_key(text: str, file: Path | None = None) -> Key:
    data, entries = _read_json(text, file)
    head = validate(_StoredHead, data, file)
    papers: list[Paper] = []
    for number, entry in enumerate(entries, start=1):
        stored = validate(_StoredPaper, entry, file, f"papers[{number}]")
        with located(file, f"papers[{number}]"):
            student = Student(stored.student, stored.name, stored.known_as)
            questions = tuple(map(head.question, stored.questions))
            papers.append(Paper(student, stored.code, questions, stored.variants))
            if head.pool and len(stored.variants) != len(questions):
                raise QuizgenError("'variants' must have one code for each question")
            if [p.label for p in papers[-1].parts] != [p.label for p in papers[0].parts]:
                raise QuizgenError("its part labels differ from those of the first paper")
    if not papers:
        raise QuizgenError("there are none", file, "papers")
    shares = {name: Fraction(share) for name, share in head.scheme if name != "name"}
    sources = {name: each.source for name, each in head.templates.items() if each.source}
    return Key(
        head.title,
        head.seed,
        Scheme(head.scheme.name, **shares),
        papers,
        sources,
        head.page,
        head.terms,
        head.pool,
    )


def _read_json(text: str, file: Path | None) -> tuple[dict[str, Any], Iterable[Any]]:
    """The head and the papers. As written, the papers are parsed one by one, to save memory."""
    start = text.find(_PAPERS_START + '{"student"')
    as_written = start > 0 and text.endswith(_PAPERS_END)
    data = _parsed(text[:start] + "}" if as_written else text, file)
    if not isinstance(data, dict) or "format" not in data:
        raise QuizgenError("this is not a key.json made by 'quizgen paper'", file)
    if data["format"] != FORMAT:
        cause = f"this key has format {data['format']}, which needs a newer quizgen"
        raise QuizgenError(cause, file, "format")
    if as_written:
        return data, _lines(text, start + len(_PAPERS_START), file)
    return data, data["papers"] if isinstance(data.get("papers"), list) else []


def _lines(text: str, position: int, file: Path | None) -> Iterator[Any]:
    while position < len(text) - len(_PAPERS_END):
        end = text.index("\n", position)
        yield _parsed(text[position:end].removesuffix(","), file)
        position = end + 1


def _parsed(text: str, file: Path | None) -> Any:
    try:
        return json.loads(text, parse_float=Decimal)
    except (json.JSONDecodeError, RecursionError) as error:
        raise QuizgenError(
            f"this is not a key.json made by 'quizgen paper' ({error})", file
        ) from None
