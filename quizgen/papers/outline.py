"""The structure that all copies of a paper share: which template stands where, and how."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from quizgen.errors import QuizgenError, located
from quizgen.papers.spec import MOST_QUESTIONS, Section, Spec
from quizgen.questions.bank import AnyTemplate, Bank
from quizgen.questions.catalogue import Listing, of_topics
from quizgen.questions.chance import Chance
from quizgen.questions.drawing import pick_situation
from quizgen.questions.formula_sheet import FormulaSheet, formula_sheet
from quizgen.questions.question import Kind, Setting
from quizgen.questions.template import Template

_USUAL_KIND = {"gate": "mixed", "ese": "mcq", "homework": "nat"}
_USUAL_COUNT = 5


@dataclass(frozen=True)
class Slot:
    template: AnyTemplate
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
    heading, shares = "", _shared(total, counts)
    for index, (section, count) in enumerate(zip(spec.section, shares, strict=True)):
        chance, heading = Chance(seed, "section", index), section.title or heading
        with located(file, f"section[{index + 1}]"):
            chosen = _choose(_candidates(spec, section, bank), section, count, used, chance)
            templates = [bank.template(each.id, spec.calculator) for each in chosen]
        kinds = _kinds(section.kind or _USUAL_KIND[spec.scheme], count, len(slots))
        for template, kind in zip(templates, kinds, strict=True):
            # One situation for all copies, so that they are equally hard.
            situation = pick_situation(template, chance) if isinstance(template, Template) else None
            setting = Setting(
                kind, len(slots) + 1, section.marks, section.parts == "last", situation
            )
            slots.append(Slot(template, setting, heading))
            heading = ""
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
    candidates: list[Listing], section: Section, count: int, used: Counter[str], chance: Chance
) -> list[Listing]:
    if section.templates and count >= len(candidates):
        return [candidates[place % len(candidates)] for place in range(count)]
    in_order, candidates = candidates, chance.shuffled(candidates)
    chosen = []
    for _ in range(count):
        pick = min(candidates, key=lambda each: (used[each.id], used[f"/{each.topic}"]))
        used.update([pick.id, f"/{pick.topic}"])
        chosen.append(pick)
    return sorted(chosen, key=in_order.index) if section.templates else chosen


def _candidates(spec: Spec, section: Section, bank: Bank) -> list[Listing]:
    listings = [
        bank.catalogue.listing(name) for name in section.templates
    ] or bank.catalogue.listings()
    # Concept questions come only when they are asked for.
    concepts = bool(section.templates or section.topic) or section.kind in ("msq", "formula")
    if section.topic:
        of_topics(bank.catalogue.listings(), section.topic)  # refuses a topic that no template has
    matching = [
        each
        for each in listings
        if (not section.topic or each.topic in section.topic)
        and (not section.level or each.level in section.level)
        and (each.numeric or concepts)
        and section.kind in (None, "mixed", *each.kinds)
        and (spec.calculator or each.no_calculator)
        and (section.templates or section.kind or spec.scheme != "ese" or "mcq" in each.kinds)
    ]
    wishes = "this section's topic, level and kind" + (
        "" if spec.calculator else " without a calculator"
    )
    if section.templates and (unfit := [each.id for each in listings if each not in matching]):
        raise QuizgenError(f"'{unfit[0]}' cannot be set with {wishes}")
    if not matching:
        raise QuizgenError(f"no template fits {wishes}; 'quizgen list' shows them")
    return matching


def sheet_for(spec: Spec, slots: Sequence[Slot], bank: Bank) -> FormulaSheet | None:
    """It covers the paper's topics whole, so that it does not hint at which law to use."""
    if not spec.formula_sheet:
        return None
    topics = {slot.template.data.topic for slot in slots}
    listings = (each for each in bank.catalogue.listings() if each.numeric and each.topic in topics)
    return formula_sheet(bank.numeric_template(each.id) for each in listings)
