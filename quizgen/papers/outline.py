"""The structure that all copies of a paper share: which template stands where, and how."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from quizgen.errors import QuizgenError, located
from quizgen.papers.spec import MOST_QUESTIONS, Section, Spec
from quizgen.questions.bank import Bank, Listing, of_topics
from quizgen.questions.chance import Chance
from quizgen.questions.drawing import Setting, pick_situation
from quizgen.questions.question import Kind
from quizgen.questions.template import Template

_USUAL_KIND = {"gate": "mixed", "ese": "mcq", "homework": "nat"}
_USUAL_COUNT = 5


@dataclass(frozen=True)
class Slot:
    template: Template
    setting: Setting
    heading: str
    """The title of the section that starts here, if one does."""


def outline(
    spec: Spec, bank: Bank, seed: str, questions: int | None = None, file: Path | None = None
) -> list[Slot]:
    counts = [each.questions or len(each.templates) or _USUAL_COUNT for each in spec.section]
    total = sum(counts) if questions is None else questions
    if not 1 <= total <= MOST_QUESTIONS:
        raise QuizgenError(f"a paper has from 1 to {MOST_QUESTIONS} questions, not {total}")
    slots: list[Slot] = []
    # A template named outright is kept from the sections that choose for themselves.
    used = Counter(name for section in spec.section for name in section.templates)
    for index, (section, count) in enumerate(
        zip(spec.section, _shared(total, counts), strict=True)
    ):
        chance = Chance(seed, "section", index)
        with located(file, f"section[{index + 1}]"):
            chosen = _choose(section, count, bank, used, chance)
        kinds = _kinds(section.kind or _USUAL_KIND[spec.scheme], count, len(slots))
        for place, (template_id, kind) in enumerate(zip(chosen, kinds, strict=True)):
            template = bank.template(template_id)
            last_only = section.parts == "last"
            situation = pick_situation(template, chance)  # the same, so equally hard, on each copy
            setting = Setting(kind, len(slots) + 1, section.marks, last_only, situation)
            slots.append(Slot(template, setting, "" if place else section.title))
    return slots


def _shared(total: int, weights: Sequence[int]) -> list[int]:
    """`total` split in proportion to `weights`."""
    shares = [0] * len(weights)
    for _ in range(total):
        shares[min(range(len(weights)), key=lambda i: (2 * shares[i] + 1) / weights[i])] += 1
    return shares


def _kinds(kind: str, count: int, before: int) -> list[Kind]:
    """A mixed section starts with its multiple-choice half. An odd one out takes turns."""
    choices = {"mcq": count, "nat": 0}.get(kind, (count + 1 - before % 2) // 2)
    return ["mcq" if place < choices else "nat" for place in range(count)]


def _choose(
    section: Section, count: int, bank: Bank, used: Counter[str], chance: Chance
) -> list[str]:
    candidates = _candidates(section, bank)
    if section.templates and count >= len(candidates):
        return [candidates[place % len(candidates)].id for place in range(count)]
    candidates = chance.shuffled(candidates)
    chosen: list[Listing] = []
    topics: Counter[str] = Counter()
    for _ in range(count):
        pick = min(candidates, key=lambda each: (used[each.id], topics[each.topic]))
        used[pick.id] += 1
        topics[pick.topic] += 1
        chosen.append(pick)
    return [each.id for each in chosen]


def _candidates(section: Section, bank: Bank) -> list[Listing]:
    if section.templates:
        listings = [bank.listing(template_id) for template_id in section.templates]
    else:
        listings = bank.listings()
    matching = [
        each
        for each in of_topics(listings, section.topic)
        if not section.level or each.level in section.level
    ]
    if not matching:
        raise QuizgenError("no template has this topic and level; 'quizgen list' shows them")
    if section.templates and len(matching) < len(listings):
        raise QuizgenError("'topic' or 'level' rules out a template named in 'templates'")
    return matching
