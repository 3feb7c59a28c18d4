"""Any text as LaTeX that plain pdflatex prints as that text."""

import unicodedata

from quizgen.questions.markup import GREEK
from quizgen.render.layout import raised_runs

_MATHS = {
    **dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", (rf"\{n}" for n in GREEK), strict=True)),
    **{"×": r"\times", "−": "-", "′": "'", "≤": r"\le", "≥": r"\ge", "≠": r"\ne"},
    **{"≈": r"\approx", "√": r"\surd", "∞": r"\infty", "→": r"\to", "∂": r"\partial"},
    **{digit: f"_{number}" for number, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_ESCAPES = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{sign: f"${latex}$" for sign, latex in _MATHS.items()},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}"},
    **{'"': r"\textquotedbl{}", "`": r"\textasciigrave{}", "\u00a0": "~", "’": "'"},
    **{"·": r"\textperiodcentered{}", "–": "--", "—": "---", "‘": "`", "“": "``", "”": "''"},
    **{"…": r"\ldots{}", "•": r"\textbullet{}", "€": r"\texteuro{}", "₹": "Rs"},
}
_NATIVE = set(map(chr, range(0x20, 0x100))) | set("ĐđıŁłŊŋŒœ")
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0328",
        "`'^~=u.\"rHvdcck",
        strict=True,
    )
)


def latex_text(text: str) -> str:
    pieces = []
    for piece, raised in raised_runs(text):
        escaped = "".join(
            (_character(c) or "?") + ("{}" if c == after and c in "-,'" else "")  # no ligatures
            for c, after in zip(piece, piece[1:] + " ", strict=True)
        )
        pieces.append(rf"\textsuperscript{{{escaped}}}" if raised else escaped)
    return "".join(pieces)


def unprintable(text: str) -> str:
    """The characters for which pdflatex has no font. They print as question marks."""
    plain = "".join(piece for piece, _ in raised_runs(text))
    return "".join(dict.fromkeys(c for c in plain if _character(c) is None))


def _character(character: str) -> str | None:
    if character in _ESCAPES or character in _NATIVE:
        return _ESCAPES.get(character, character)
    if unicodedata.category(character) == "Zs":
        return " "
    latex, *marks = list(unicodedata.normalize("NFD", character))
    if not (marks and latex.isascii() and all(mark in _ACCENTS for mark in marks)):
        return None
    for mark in marks:
        latex = rf"\{_ACCENTS[mark]}{{{latex}}}"
    return latex
