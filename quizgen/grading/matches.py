"""Wrong answers that are right for someone else's numbers, and how often chance gives that."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quizgen.grading.marks import Marked, Script, value_typed
from quizgen.papers.key import Paper
from quizgen.symbolic.units import parse_unit

_AROUND = 1.35
"""How crowded the keys are near an answer is judged from those within this factor of it."""


@dataclass(frozen=True)
class Match:
    student: str
    other: str
    labels: Sequence[str]
    chance: float
    """That so many of this student's wrong answers fit some one paper by luck alone."""
    ties: int = 0
    """How many more papers fit as well. In a pool, classmates share variants."""


class _Ranges:
    """One part's accepted ranges over all papers, in SI units, sorted."""

    def __init__(self, papers: Sequence[Paper], index: int) -> None:
        numbers = [number for paper in papers if (number := paper.parts[index].number)]
        sizes = [parse_unit(number.unit).size for number in numbers]
        lows = np.array([float(n.low) * size for n, size in zip(numbers, sizes, strict=True)])
        highs = np.array([float(n.high) * size for n, size in zip(numbers, sizes, strict=True)])
        self.owners = np.argsort(lows, kind="stable")
        self.lows, self.highs = lows[self.owners], highs[self.owners]
        self.widths = self.highs / np.where(self.lows > 0, self.lows, np.inf)
        self.widest = float(self.widths.max())

    def holding(self, value: float) -> NDArray[np.intp]:
        first, last = np.searchsorted(self.lows, [value / max(self.widest, 1), value * (1 + 1e-12)])
        return self.owners[first:last][self.highs[first:last] >= value * (1 - 1e-12)]

    def share_holding(self, value: float) -> float:
        """What share of papers would hold a value like this by chance."""
        first, last = np.searchsorted(self.lows, [value / _AROUND, value * _AROUND])
        smoothed = float(last - first) * math.log(max(self.widest, 1)) / (2 * math.log(_AROUND))
        held = len(self.holding(value))  # keys may bunch, as round answers do
        return min(1.0, max(smoothed, held - 1) / len(self.lows))


def others_answers(papers: Sequence[Paper], marked: Marked) -> list[Match]:
    """For each student, the paper that most of their unexplained answers fit. Rarest first."""
    if not marked.present:
        return []
    places = {p.label: i for i, p in enumerate(papers[0].parts) if p.kind == "nat"}
    ranges = {label: _Ranges(papers, index) for label, index in places.items()}
    matches = []
    for script in marked.present:
        values = dict(_unexplained(script))
        holders = {label: ranges[label].holding(value) for label, value in values.items()}
        if not any(map(len, holders.values())):
            continue
        counts = np.bincount(np.concatenate(list(holders.values())))
        best = int(counts.argmax())
        shares = [ranges[label].share_holding(value) for label, value in values.items()]
        chance = 1 - (1 - _at_least(int(counts[best]), shares)) ** (len(papers) - 1)
        labels = [label for label, owners in holders.items() if best in owners]
        ties = int((counts == counts[best]).sum()) - 1
        matches.append(Match(script.student, papers[best].student.id, labels, chance, ties))
    return sorted(matches, key=lambda match: match.chance)


def _unexplained(script: Script) -> Iterator[tuple[str, float]]:
    for part in script.paper.parts:
        judgement = script.judgements.get(part.label)
        if judgement and judgement.verdict == "wrong" and not judgement.slip:
            value = value_typed(part, script.typed[part.label])
            if value and value > 0:
                yield part.label, value


def _at_least(count: int, chances: Sequence[float]) -> float:
    """The chance that `count` or more of some independent events happen."""
    exactly = np.ones(1)
    for chance in chances:
        exactly = np.convolve(exactly, [1 - chance, chance])
    return min(1.0, float(exactly[count:].sum()))
