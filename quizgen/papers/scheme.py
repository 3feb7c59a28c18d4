"""Marking schemes."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Scheme:
    name: str
    penalty: Fraction
    """The share of its marks that a wrong multiple-choice answer costs."""


SCHEMES = {
    scheme.name: scheme
    for scheme in (
        Scheme("gate", Fraction(1, 3)),
        Scheme("ese", Fraction(1, 3)),
        Scheme("homework", Fraction(0)),
    )
}
