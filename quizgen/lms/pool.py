"""A pool: for each question of a spec, variants that differ and that each carry a code.

It is stored as an ordinary key. Variant j of question i is question i of paper j.
"""

import hashlib
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import get_args

from quizgen.errors import QuizgenError, suggestion
from quizgen.lms.lone_parts import lone_parts
from quizgen.papers.assembly import make_key
from quizgen.papers.key import Key, Pool, System
from quizgen.papers.outline import Slot
from quizgen.papers.roster import numbered_copies
from quizgen.papers.spec import Spec
from quizgen.questions.bank import draw
from quizgen.questions.chance import Chance
from quizgen.questions.formula_sheet import FormulaSheet
from quizgen.questions.question import Part, Question

MOST_VARIANTS = 500
_REDRAWS = 300
_CODE_SIGNS = ("ACFHJKLMNPRTUVWXY", "2345679") * 3  # none is easily misread; no word can form


@dataclass(frozen=True)
class Group:
    """One question of the quiz, of which a student draws one variant."""

    label: str
    origin: str
    """What it is on paper. Where parts are set apart, Q4 may be Q3b."""
    section: str
    variants: dict[str, Question]
    """By code."""

    @property
    def _example(self) -> Question:
        return next(iter(self.variants.values()))

    @property
    def template(self) -> str:
        return self._example.template

    @property
    def parts(self) -> Sequence[Part]:
        """Their labels, kinds and marks are the same in every variant."""
        return self._example.parts

    @property
    def marks(self) -> Decimal:
        return sum((part.marks for part in self.parts), Decimal(0))

    @property
    def title(self) -> str:
        """Both systems sort names as text, so the number is padded."""
        return f"Q{self.label[1:]:0>2} {self.template}" + f" ({self.section})" * bool(self.section)


@dataclass(frozen=True)
class Quiz:
    spec: Spec
    key: Key
    groups: Sequence[Group]
    sheet: FormulaSheet | None

    @property
    def code(self) -> str:
        """It tells this pool from others of the same title."""
        return self.key.papers[0].code


def system_named(name: str) -> System:
    systems: tuple[System, ...] = get_args(System)
    for system in systems:
        if system == name.lower():
            return system
    raise QuizgenError(f"unknown system '{name}'{suggestion(name, systems)}")


def draw_pool(
    system: System,
    spec: Spec,
    slots: Sequence[Slot],
    count: int,
    seed: str,
    sheet: FormulaSheet | None,
) -> Quiz:
    if not 1 <= count <= MOST_VARIANTS:
        raise QuizgenError(f"the number of variants must be from 1 to {MOST_VARIANTS}, not {count}")
    key = make_key(spec, slots, numbered_copies(count), seed)
    groups: list[Group] = []
    continued, taken, section = [], set[str](), ""
    apart = system == "canvas"  # it has no question with several numerical parts
    for index, slot in enumerate(slots):
        section, whole = slot.heading or section, f"Q{slot.setting.number}"
        variants = _distinct([paper.questions[index] for paper in key.papers], slot, seed, apart)
        columns = lone_parts(key, variants, len(groups) + 1) if apart else {whole: variants}
        for place, (origin, column) in enumerate(columns.items()):
            label = f"Q{len(groups) + 1}"
            continued += [label] * bool(place)
            groups.append(Group(label, origin, section, _coded(column, label, taken)))
    # A question that has too few variants repeats them, so that every paper is whole.
    rows = zip(*(itertools.cycle(group.variants.items()) for group in groups), strict=True)
    papers = [
        replace(paper, questions=tuple(dict(row).values()), variants=tuple(dict(row)))
        for paper, row in zip(key.papers, rows, strict=False)
    ]
    pool = Pool(system, tuple(continued))
    return Quiz(spec, replace(key, papers=papers, pool=pool), groups, sheet)


def _distinct(drawn: Sequence[Question], slot: Slot, seed: str, apart: bool) -> list[Question]:
    """Each repeat is drawn again, until the template seems to have nothing new to give."""
    chance, redraws = Chance(seed, "variant", slot.setting.number), _REDRAWS
    found, seen = [], set[frozenset[str]]()
    for first in drawn:
        again = (draw(slot.template, chance, slot.setting) for _ in range(redraws))
        for question in itertools.chain([first], again):
            asked = [[part] for part in question.parts] if apart else [list(question.parts)]
            if seen.isdisjoint(gists := [_gist(question, parts) for parts in asked]):
                seen.update(gists)
                found.append(question)
                break
        else:
            redraws = 0
    return found


def _gist(question: Question, parts: Sequence[Part]) -> frozenset[str]:
    """Other wrong numbers to choose from, or another order, do not make another question."""
    statements = (option for part in parts if not part.number for option in part.options)
    return frozenset([question.full_stem, *(part.text for part in parts), *statements])


def _coded(variants: Sequence[Question], label: str, taken: set[str]) -> dict[str, Question]:
    coded = {}
    for question in variants:
        code = next(each for each in _codes(label, question) if each not in taken)
        taken.add(code)
        coded[code] = question
    return coded


def _codes(label: str, question: Question) -> Iterator[str]:
    """Made only of what a student sees, so they give nothing away."""
    for tried in itertools.count():
        digest = hashlib.sha256(f"{tried} {label} {question.printed}".encode()).digest()
        yield "".join(
            signs[byte % len(signs)] for signs, byte in zip(_CODE_SIGNS, digest, strict=False)
        )
