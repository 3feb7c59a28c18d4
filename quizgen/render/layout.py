"""The Jinja2 layouts. Every value that one prints goes through its writer's escaping."""

import re
from collections.abc import Callable, Iterator
from functools import cache

from jinja2 import PackageLoader, StrictUndefined, Template
from jinja2.sandbox import SandboxedEnvironment

from quizgen.render.document import Prose
from quizgen.symbolic.rounding import LOWER, SUPERSCRIPTS


@cache
def layout(name: str, escape: Callable[[object], str]) -> Template:
    environment = SandboxedEnvironment(
        loader=PackageLoader("quizgen.render", "layouts"),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=StrictUndefined,
        finalize=lambda value: escape(value),
    )
    return environment.get_template(name, globals={"prose": Prose.of})


def raised_runs(text: str) -> Iterator[tuple[str, bool]]:
    """The text in pieces, each with whether it is a superscript. Fonts draw ⁻⁷ unevenly."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+", " ", text)
    for index, piece in enumerate(re.split(f"([{SUPERSCRIPTS}]+)", text)):
        if piece:
            yield (piece.translate(LOWER).replace("-", "−"), True) if index % 2 else (piece, False)
