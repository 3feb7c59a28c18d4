"""Sentences in a bank: plain text, ``$maths$`` in a safe part of LaTeX, and ``<< givens >>``."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from quizgen.errors import QuizgenError, suggestion
from quizgen.symbolic.amounts import Amount
from quizgen.symbolic.rounding import NO_BREAK

_PLACEHOLDER = re.compile(r"<<\s*(.*?)\s*>>")
_DOLLAR = re.compile(r"(?<!\\)\$")
_MATHS_TOKEN = re.compile(r"\\text\{[^{}]*\}|\\[a-zA-Z]+|\\.|\^\^|.", re.DOTALL)
_MATHS_TEXT = re.compile(r"\\text\{[a-zA-Z0-9 ,.()-]*\}")
_MATHS_CHARACTER = re.compile(r"[a-zA-Z0-9 +\-=<>()\[\]{}_^/.,:;'|!]|\\[,;%]")
GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega""".split()
_COMMANDS = (
    GREEK
    + """varepsilon varphi frac sqrt left right mathrm bar dot hat log ln exp sin cos
tan max min sum int partial infty times div cdot pm le leq ge geq ne neq approx propto to
Rightarrow circ prime quad ldots""".split()
)


@dataclass(frozen=True)
class Maths:
    latex: str


@lru_cache(maxsize=4096)
def spans(markup: str) -> tuple[str | Maths, ...]:
    """The text and the maths, in order. ``\\$`` is a dollar sign."""
    return tuple(
        Maths(piece) if index % 2 else piece.replace(r"\$", "$")
        for index, piece in enumerate(_DOLLAR.split(markup))
        if piece
    )


def as_markup(text: str) -> str:
    """Text that stays text, whatever dollar signs it holds."""
    return text.replace("$", r"\$")


def checked(markup: str) -> str:
    """The sentence on one line. Raises if its maths could break, or take over, a typesetter."""
    markup = re.sub(r"[ \t\n]+", " ", markup).strip()
    markup = markup.replace("$ = <<", f"${NO_BREAK}={NO_BREAK}<<")
    if len(_DOLLAR.findall(markup)) % 2:
        raise QuizgenError(r"a $ opens maths that is never closed; write \$ for a dollar sign")
    for span in spans(markup):
        if isinstance(span, Maths):
            check_maths(span.latex)
        elif re.search(r"[\x00-\x1f]", span):
            raise QuizgenError("put text that has backslashes in 'single quotes'")
    return markup


def check_maths(latex: str) -> None:
    def refuse(cause: str) -> QuizgenError:
        return QuizgenError(f"the maths ${latex}$ does not typeset: {cause}")

    if "<<" in latex:
        raise refuse("put << >> outside the dollar signs")
    depth = 0
    for token in _MATHS_TOKEN.findall(latex):
        depth += {"{": 1, "}": -1}.get(token, 0)
        if depth < 0:
            break
        if token.startswith(r"\text{") and not _MATHS_TEXT.fullmatch(token):
            raise refuse(r"\text takes only letters, digits and simple punctuation")
        if re.fullmatch(r"\\[a-zA-Z]+", token):
            if token[1:] not in _COMMANDS:
                raise refuse(f"{token} is not an allowed command{suggestion(token[1:], _COMMANDS)}")
        elif not (_MATHS_CHARACTER.fullmatch(token) or token.startswith(r"\text{")):
            raise refuse(f"{token!r} is not allowed in maths")
    if depth:
        raise refuse("its braces do not pair up")


def placeholders(markup: str) -> list[str]:
    if "<<" in _PLACEHOLDER.sub("", markup):
        raise QuizgenError("a << is never closed with >>")
    return _PLACEHOLDER.findall(markup)


def fill(markup: str, shown: Mapping[str, Amount | str]) -> str:
    def text(found: re.Match[str]) -> str:
        value = shown[found[1]]
        return value if isinstance(value, str) else value.text()

    return _PLACEHOLDER.sub(text, markup)
