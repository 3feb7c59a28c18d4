"""One paper for each student. It depends on the seed and that student's id, and on no one else."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from quizgen.papers.key import Key, Paper
from quizgen.papers.outline import Slot
from quizgen.papers.roster import Student
from quizgen.papers.spec import Spec
from quizgen.questions.bank import draw
from quizgen.questions.chance import Chance
from quizgen.questions.question import Question
from quizgen.questions.template import Template

_CODE_LETTERS = "ACDEFHJKLMNPRTUVWXY"  # none that is easily misread, and no digit to be "fixed"
_REPEAT_TRIES = 20


@dataclass(frozen=True)
class SetPlan:
    """All that decides a set of papers."""

    spec: Spec
    slots: Sequence[Slot]
    students: Sequence[Student]
    seed: str

    def papers(self) -> Iterator[Paper]:
        return (_assemble(self.slots, student, self.seed) for student in self.students)

    def key(self, papers: Iterable[Paper]) -> Key:
        templates = (slot.template for slot in self.slots)
        sources = {each.id: each.source for each in templates if isinstance(each, Template)}
        spec = self.spec
        return Key(
            spec.title, self.seed, spec.marking, list(papers), sources, spec.page, spec.terms
        )


def make_key(spec: Spec, slots: Sequence[Slot], students: Sequence[Student], seed: str) -> Key:
    plan = SetPlan(spec, slots, students, seed)
    return plan.key(plan.papers())


def _assemble(slots: Sequence[Slot], student: Student, seed: str) -> Paper:
    questions: list[Question] = []
    for slot in slots:
        chance = Chance(seed, "paper", student.id, slot.setting.number)
        for _ in range(_REPEAT_TRIES):
            question = draw(slot.template, chance, slot.setting)
            if all(question.printed != other.printed for other in questions):
                break
        questions.append(question)
    return Paper(student, _code(student, questions), tuple(questions))


def _code(student: Student, questions: Sequence[Question]) -> str:
    """Made only of what is printed on the paper, so it gives nothing away."""
    printed = [student.id, *(question.printed for question in questions)]
    digest = hashlib.sha256("\n".join(printed).encode()).digest()
    letters = "".join(_CODE_LETTERS[byte % len(_CODE_LETTERS)] for byte in digest[:8])
    return f"{letters[:4]}-{letters[4:]}"
