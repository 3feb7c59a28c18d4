"""The key to one numeric part: its value, the range accepted, and where the slips land."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from quizgen.symbolic.evaluation import same
from quizgen.symbolic.plan import Plan
from quizgen.symbolic.replay import Slipped, slipped_answers
from quizgen.symbolic.rounding import NO_BREAK, decimals_for, denoise, to_decimals
from quizgen.symbolic.spread import honest_spread
from quizgen.symbolic.units import Unit

NARROWEST = 0.015
WIDEST = 0.05
_FIGURES = 3
_UNSCALED_POWERS = range(-1, 5)
"""Answers that show three figures in at most three decimals, without being unwieldy."""


@dataclass(frozen=True)
class Format:
    """How an answer is printed: in a unit, perhaps scaled by a power of ten, to some decimals."""

    unit: Unit
    decimals: int

    @classmethod
    def plain(cls, value: float, unit: Unit) -> "Format":
        return cls(unit, decimals_for(value / unit.size, _FIGURES))

    @classmethod
    def for_blank(cls, value: float, unit: Unit) -> "Format":
        """As GATE asks: a plain decimal, with any power of ten printed beside the blank."""
        power = denoise(value / unit.size).adjusted()
        return cls.plain(value, unit if power in _UNSCALED_POWERS else unit.scaled(power))

    def number(self, value: float) -> Decimal:
        return to_decimals(value / self.unit.size, self.decimals)

    def texts(self, values: Sequence[float]) -> tuple[str, ...]:
        """Printed alike, without decimals that are zero in every one."""
        numbers = [self.number(value) for value in values]
        decimals = max([0, *(-int(each.normalize().as_tuple().exponent) for each in numbers)])
        return tuple(f"{each:.{decimals}f}{NO_BREAK}{self.unit.text()}".strip() for each in numbers)


class Accepted:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.value = key = plan.route.value
        low, high = honest_spread(plan)
        self._honest = min(low, key - NARROWEST * abs(key)), max(high, key + NARROWEST * abs(key))
        self._limits = key - WIDEST * abs(key), key + WIDEST * abs(key)
        self.slips: Sequence[Slipped] = [
            each for each in slipped_answers(plan.route) if not same(each.value, key)
        ]

    def ends(self, form: Format) -> tuple[Decimal, Decimal]:
        """Rounded outward to the digits printed, but never past the widest range allowed."""
        (low, high), (least, most) = self._outward(form), self._inward_limits(form)
        return max(low, least), min(high, most)

    def is_cut_short(self, form: Format) -> bool:
        """Whether some honest working falls outside the range."""
        return self.ends(form) != self._outward(form)

    def _outward(self, form: Format) -> tuple[Decimal, Decimal]:
        return _round_pair(self._honest, form, ROUND_FLOOR, ROUND_CEILING)

    def _inward_limits(self, form: Format) -> tuple[Decimal, Decimal]:
        return _round_pair(self._limits, form, ROUND_CEILING, ROUND_FLOOR)


def _round_pair(
    pair: tuple[float, float], form: Format, first: str, second: str
) -> tuple[Decimal, Decimal]:
    low, high = (value / form.unit.size for value in pair)
    return to_decimals(low, form.decimals, first), to_decimals(high, form.decimals, second)
