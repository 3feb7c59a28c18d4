"""Marking schemes."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Scheme:
    name: str
    penalty: Fraction
    """The share of its marks that a wrong multiple-choice answer costs."""
    follow_through: Fraction = Fraction(0)
    """The share earned by a part that is right given the student's own earlier wrong answer."""
    rough: Fraction = Fraction(0)
    """The share earned by the right method with its working rounded to two figures."""


SCHEMES = {
    scheme.name: scheme
    for scheme in (
        Scheme("gate", Fraction(1, 3)),
        Scheme("ese", Fraction(1, 3)),
        Scheme("homework", Fraction(0), follow_through=Fraction(1), rough=Fraction(1, 2)),
    )
}
