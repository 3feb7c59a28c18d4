"""A set's key: everything that grading needs, so that it never reads the bank."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from quizgen.papers.roster import Student, is_numbered_copy
from quizgen.papers.scheme import Scheme
from quizgen.papers.terms import Terms
from quizgen.questions.question import Part, Question
from quizgen.questions.reworking import stored_template, with_working
from quizgen.questions.template import Template

System = Literal["moodle", "canvas"]
VARIANT_LEAD = "Variant code:"
VARIANT_CODE = re.compile(r"(?i)variant\s*code\W*((?:[a-z]\d){3})")
"""How a pool's question begins, once a report has turned it into text."""


@dataclass(frozen=True)
class Paper:
    student: Student
    code: str
    questions: tuple[Question, ...]
    variants: tuple[str, ...] = ()
    """In a pool, the code of each question."""

    @property
    def from_roster(self) -> bool:
        return bool(self.student.name) or not is_numbered_copy(self.student.id)

    @property
    def parts(self) -> list[Part]:
        return [part for question in self.questions for part in question.parts]

    @property
    def marks(self) -> Decimal:
        return sum((part.marks for part in self.parts), Decimal(0))

    @property
    def maxima(self) -> dict[str, Fraction]:
        """Each part's marks, by label."""
        return {part.label: Fraction(part.marks) for part in self.parts}

    def lightened(self) -> "Paper":
        """Without its steps and figures, which are most of its weight."""

        def light(question: Question) -> Question:
            parts = tuple(replace(part, steps=()) for part in question.parts)
            return replace(question, parts=parts, figure=None, solved_figure=None)

        return replace(self, questions=tuple(map(light, self.questions)))


@dataclass(frozen=True)
class Pool:
    """The key's papers are no one's: each student draws every question from any of them."""

    system: System
    continued: tuple[str, ...] = ()
    """The labels of the questions that, on paper, are later parts of the one before."""


@dataclass(frozen=True)
class Key:
    title: str
    seed: str
    scheme: Scheme
    papers: Sequence[Paper]
    sources: Mapping[str, dict[str, Any]]
    """Each numeric template with its laws, for follow-through and for worked solutions."""
    page: str = "a4"
    terms: Terms = field(default_factory=Terms)
    pool: Pool | None = None
    _templates: dict[str, Template] = field(default_factory=dict, compare=False)

    @property
    def labels(self) -> list[str]:
        return [part.label for part in self.papers[0].parts]

    @cached_property
    def variants(self) -> dict[str, tuple[Paper, int]]:
        """By code: the first paper that has the variant, and which of its questions it is."""
        found: dict[str, tuple[Paper, int]] = {}
        for paper in self.papers:
            for index, code in enumerate(paper.variants):
                found.setdefault(code, (paper, index))
        return found

    def template(self, template_id: str) -> Template:
        if template_id not in self._templates:
            self._templates[template_id] = stored_template(template_id, self.sources[template_id])
        return self._templates[template_id]

    def illustrated(self, question: Question) -> Question:
        """With its figure, if it has one."""
        has_figure = "figure" in self.sources.get(question.template, {})
        return self.worked(question) if has_figure else question

    def worked(self, question: Question) -> Question:
        """With the steps and figures that the file leaves out."""
        if question.parts[0].steps or question.template not in self.sources:
            return question
        return with_working(self.template(question.template), question)
