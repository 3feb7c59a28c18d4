"""A document as Typst source, and as a PDF by the engine that ships in a wheel."""

import re
from functools import cache, lru_cache
from typing import Literal

import tylax
import typst

from quizgen.errors import QuizgenError
from quizgen.figures.drawing import Drawing
from quizgen.questions.markup import Maths
from quizgen.render.document import Document, Prose
from quizgen.render.layout import layout, raised_runs

_PIXELS_PER_INCH = 160
_BEYOND_BUILT_IN_FONTS = re.compile("[^\0-\u024f\u0370-\u04ff\u1e00-\u22ff]")


def typst_source(document: Document) -> str:
    return layout("page.typ.j2", _value).render(doc=document)


def typst_pdf(document: Document) -> bytes:
    return _compile(typst_source(document), "pdf")


def figure_image(figure: Drawing, kind: Literal["png", "svg"]) -> bytes:
    return _compile(layout("picture.typ.j2", _value).render(figure=figure), kind)


def _compile(source: str, kind: Literal["pdf", "png", "svg"]) -> bytes:
    compiler = _compiler(system_fonts=bool(_BEYOND_BUILT_IN_FONTS.search(source)))
    try:
        made = compiler.compile(source.encode(), format=kind, ppi=_PIXELS_PER_INCH, pdf_tags=False)
    except typst.TypstError as error:
        raise QuizgenError(f"does not typeset: {error.message}") from None
    assert isinstance(made, bytes)
    return made


@cache
def _compiler(system_fonts: bool) -> typst.Compiler:
    """Looking through the system's fonts is slow, so it is done only for a script that needs it."""
    return typst.Compiler(font_paths=typst.Fonts(include_system_fonts=system_fonts))


def _value(value: object) -> str:
    """A Typst expression. Text goes inside string literals, where nothing is markup."""
    match value:
        case None:
            return "none"
        case bool():
            return str(value).lower()
        case float() | int():
            return f"{round(value, 3):g}"
        case Maths(latex):
            return f"${_maths(latex)}$"
        case Prose(spans):
            return f"[{''.join(_value(s) if isinstance(s, Maths) else _text(s) for s in spans)}]"
    return f"[{_text(str(value))}]"


def _text(text: str) -> str:
    return "".join(
        f"#super({_string(piece)});" if raised else f"#{_string(piece)};"
        for piece, raised in raised_runs(text)
    )


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


@lru_cache(maxsize=4096)
def _maths(latex: str) -> str:
    # tylax leaves a space before a prime, which would part σ′ from its subscript.
    return tylax.latex_to_typst(latex).replace(" '", "'")
