"""The four options of a multiple-choice part.

The key's rank by size is drawn first. Slips fill the places above and below it, and fillers take
those that are left. Nothing about how the options are printed depends on which one is the key.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from quizgen.questions.accepted import WIDEST, Accepted
from quizgen.questions.chance import Chance
from quizgen.symbolic.evaluation import same
from quizgen.symbolic.rounding import denoise, to_decimals

LETTERS = "ABCD"
_APART = 1 + WIDEST + 0.015
"""The least ratio between two options: the widest accepted range, and room for rounding."""
FARTHEST = 20
"""A slip further than this factor from the key tempts no one."""
_FILLER_TRIES = 60


@dataclass(frozen=True)
class Option:
    value: float
    slip: str | None = None


def choose_options(
    accepted: Accepted, rank: int, other_keys: Sequence[float], chance: Chance
) -> list[Option] | None:
    """The options in printed order, with `rank` of them below the key. None if there is no room."""
    key, route = accepted.value, accepted.plan.route
    quantity = route.problem.quantities[route.target]
    chosen = [Option(key)]
    places = {True: rank, False: len(LETTERS) - 1 - rank}
    slips = [
        Option(each.value, each.slip.name)
        for each in chance.shuffled(accepted.slips)
        # An option repeated from another part would point at that part's key.
        if not any(same(each.value, other) for other in other_keys)
    ]
    for source in (slips, _fillers(accepted, chosen, chance)):
        for option in source:
            believable = quantity.is_physical(option.value) and (
                key and 1 / FARTHEST <= option.value / key <= FARTHEST
            )
            if (
                believable
                and places[option.value < key]
                and not any(1 / _APART < option.value / other.value < _APART for other in chosen)
            ):
                places[option.value < key] -= 1
                chosen.append(option)
            if len(chosen) == len(LETTERS):
                return chance.shuffled(chosen)
    return None


def _fillers(accepted: Accepted, chosen: list[Option], chance: Chance) -> Iterator[Option]:
    """Each steps off from any option already chosen, so that they do not cluster on the key."""
    size = accepted.plan.unit.size
    exact = denoise(accepted.value / size).normalize().as_tuple()
    for tried in range(_FILLER_TRIES):
        # Strides shorten as room runs out, as it does under U = 100 %.
        ratio = _APART + 0.005 + (0.08 + 1.1 * chance.fraction() ** 2) * 0.9**tried
        value = chance.pick(chosen).value * chance.pick([ratio, 1 / ratio])
        if len(exact.digits) <= 3:  # a round key must not stand out among ragged fillers
            decimals = -min(int(exact.exponent), denoise(accepted.value / size).adjusted() - 1)
            value = float(to_decimals(value / size, decimals)) * size
        yield Option(value)
