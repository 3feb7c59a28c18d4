"""Text with maths as HTML. Text is always escaped."""

import html
import re
from functools import lru_cache

from latex2mathml.converter import convert

from quizgen.questions.markup import Maths
from quizgen.render.document import Prose


def prose_html(prose: Prose) -> str:
    return "".join(
        mathml(span.latex) if isinstance(span, Maths) else html.escape(span, quote=False)
        for span in prose.spans
    )


@lru_cache(maxsize=4096)
def mathml(latex: str, roomy: bool = False) -> str:
    """If `roomy`, fractions are full size, though it still runs on in its line."""
    # Browsers slant any lone letter, and leave no room around a function's name.
    latex = re.sub(r"\\mathrm\{(\w)\}", r"\\text{\1}", latex).replace(r"\Delta", r"\text{Δ}")
    made = convert(re.sub(r"(?<=[\w}] )(?=\\(log|ln|exp|sin))", r"\\,", latex))
    return made.replace("<math ", '<math displaystyle="true" ', 1) if roomy else made
