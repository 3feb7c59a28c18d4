"""Reading an answer, apart from judging it. What cannot be read is not wrong: it raises."""

import re
from collections.abc import Sequence

from quizgen.errors import QuizgenError
from quizgen.questions.options import LETTERS
from quizgen.symbolic.amounts import LONGEST_TEXT, Amount, read_amount
from quizgen.symbolic.units import Dimension, plain_signs

_LEAD_IN = re.compile(
    r"""^['‘’`]?\s*
    (?: [^\W\d][\w'’′,()% ]{0,20}?\s*[=:≈] | ans(?:wer)?\b\.? | [=≈~] )?\s*
    (?: [≈~] | (?:about|approx(?:imately)?)\b\.? )?\s*""",
    re.VERBOSE | re.IGNORECASE,
)
_LETTER = rf"[(\[]?([{LETTERS}])[)\].]?"
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"(?i)\d{{1,4}}[-/]\d\d?[-/]\d{{1,4}}(\D.*)?|\d\d?[- ]{_MONTH}\b.*|{_MONTH}[- ]\d+"
)


def is_blank(typed: str) -> bool:
    return not typed.strip().strip("-–—_")


def read_number(typed: str, like: Dimension) -> Amount:
    text = _without_lead_in(typed)
    if _DATE.fullmatch(text):
        raise QuizgenError(f"'{typed}' looks like a number that a spreadsheet turned into a date")
    return read_amount(text, like)


def read_choice(typed: str, options: Sequence[str]) -> str:
    """The letter chosen, given as ``b``, ``(B)``, ``option B`` or the option's own text."""
    text = re.sub(r"(?i)^option\s*", "", _without_lead_in(typed))
    by_text = {_squeezed(option): letter for letter, option in zip(LETTERS, options, strict=False)}
    if _squeezed(text) in by_text:
        return by_text[_squeezed(text)]
    if found := re.fullmatch(rf"(?i){_LETTER}(?:[\s:-]+(.*))?", text):
        letter = found[1].upper()
        if not found[2] or by_text.get(_squeezed(found[2])) == letter:
            return letter
    if re.fullmatch(rf"(?i)(?:{_LETTER}(?:[\s,;/&+]|or|and)*){{2,}}", text):
        raise QuizgenError(f"'{typed}' is more than one choice")
    raise QuizgenError(f"'{typed}' is not one of the letters {LETTERS[0]} to {LETTERS[-1]}")


def _without_lead_in(typed: str) -> str:
    """Without a leading ``Sc =``, ``≈`` or spreadsheet apostrophe."""
    if len(typed) > LONGEST_TEXT:
        raise QuizgenError(f"longer than {LONGEST_TEXT} characters")
    return _LEAD_IN.sub("", plain_signs(typed))


def _squeezed(text: str) -> str:
    return "".join(plain_signs(text).casefold().split())
