"""A bracketed search for positive roots, for equations with no closed form."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

from quizgen.symbolic.evaluation import UNDEFINED

Residual = Callable[[float], float]

_GRID = [10 ** (step / 4) for step in range(-72, 61)]  # any SI value that the subject meets
_HALVINGS = 52


def all_roots(residual: Residual) -> list[float]:
    """Each crossing of zero. The residual may raise where it is undefined."""
    safe = _or_nan(residual)
    points = [(x, safe(x)) for x in _GRID]
    return list(dict.fromkeys(root for a, b in pairwise(points) for root in _between(safe, a, b)))


def root_near(residual: Residual, guess: float) -> float:
    safe = _or_nan(residual)
    centre = (guess, safe(guess))
    for widening in (1.05, 1.5, 4, 30, 1e3, 1e6):
        for x in (guess * widening, guess / widening):
            for root in _between(safe, centre, (x, safe(x))):
                return root
    raise ValueError("no root")


def _or_nan(residual: Residual) -> Residual:
    def safe(x: float) -> float:
        try:
            return residual(x)
        except UNDEFINED:
            return math.nan

    return safe


def _between(residual: Residual, a: tuple[float, float], b: tuple[float, float]) -> Iterator[float]:
    if math.isnan(a[1]):
        a, b = b, a
    (near, at_near), (far, at_far) = a, b
    if math.isnan(at_near) or at_near * at_far > 0:
        return
    start = abs(at_near)
    # An undefined point counts as "beyond", so a root close to the edge of the domain is found.
    for _ in range(_HALVINGS):
        middle = (near + far) / 2
        at_middle = residual(middle)
        if at_near * at_middle > 0:
            near, at_near = middle, at_middle
        else:
            far = middle
    if abs(at_near) <= 1e-7 * start:  # else it was a jump, a pole or the edge itself
        yield near
