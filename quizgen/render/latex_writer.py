"""A document as editable LaTeX, and as a PDF by pdflatex.

Only packages of a minimal TeX installation are used, and one pass is enough.
"""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pylatex
from pylatex import NoEscape, Package

from quizgen.errors import QuizgenError
from quizgen.questions.markup import Maths
from quizgen.render.document import Document, Item, Prose, Table
from quizgen.render.latex_text import latex_text
from quizgen.render.layout import layout

_MARGINS = ["hmargin=20mm", "top=18mm", "bottom=22mm"]
_UNSPLIT_ROWS = 30
_PATIENCE_SECONDS = 600


def latex_source(document: Document) -> str:
    tex = pylatex.Document(
        document_options=["11pt", f"{document.page}paper"],
        page_numbers=True,
        textcomp=True,
    )
    tex.content_separator = "\n"
    tex.packages.discard(Package("lastpage"))  # needs a second pass and a fuller installation
    tex.packages.append(Package("geometry", options=_MARGINS))
    for name in ("amsmath", "booktabs", "fancyhdr", "tabularx"):
        tex.packages.append(Package(name))
    tasks = [task for block in document.blocks if isinstance(block, Item) for task in block.tasks]
    preamble = _render(
        "preamble",
        doc=document,
        solved=any(task.worked for task in tasks),
        has_options=any(task.options for task in tasks),
    )
    tex.preamble.append(preamble)
    tex.append(_render("head", doc=document))
    for block in document.blocks:
        tex.extend(_table(block) if isinstance(block, Table) else [_render("item", item=block)])
    if document.closing:
        closing = rf"\small\emph{{{latex_text(document.closing)}}}"
        tex.append(NoEscape(rf"\nopagebreak\vspace{{10pt}}\centerline{{{closing}}}"))
    return str(tex.dumps()) + "\n"


def _render(name: str, **values: object) -> NoEscape:
    return NoEscape(layout(f"{name}.tex.j2", _value).render(**values).rstrip())


def _table(table: Table) -> list[object]:
    spec = "".join(rf"p{{\dimexpr {share}\linewidth-2\tabcolsep}}" for _, share in table.columns)
    is_long = len(table.rows) > _UNSPLIT_ROWS
    kind = pylatex.LongTable if is_long else pylatex.Tabular
    body = kind(NoEscape(spec), width=len(table.columns), booktabs=True)
    body.content_separator = "\n"
    body.add_row([NoEscape(rf"\textbf{{{latex_text(title)}}}") for title, _ in table.columns])
    body.add_hline()
    if is_long:
        body.end_table_header()
    for row in table.rows:
        body.add_row([NoEscape(latex_text(cell)) for cell in row])
    start = NoEscape(f"\n\\begin{{together}}[20pt]\\heading{{{latex_text(table.heading)}}}")
    end = NoEscape(r"\end{together}")
    return [start, end, NoEscape(r"\nopagebreak"), body] if is_long else [start, body, end]


def _value(value: object) -> str:
    match value:
        case None:
            return ""
        case Maths(latex):
            return latex
        case Prose(spans):
            return "".join(f"${s.latex}$" if isinstance(s, Maths) else latex_text(s) for s in spans)
    return latex_text(str(value))


def find_pdflatex() -> str:
    program = shutil.which("pdflatex")
    if program is None:
        raise QuizgenError(
            "the latex engine needs pdflatex, which is not installed; install MiKTeX or TeX Live, "
            "or use the default engine, which needs nothing"
        )
    return program


def latex_pdf(source: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "page.tex").write_text(source, encoding="utf-8")
        command = [
            find_pdflatex(),
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
        ]
        # With no date or id in it, the same source gives the same bytes.
        start = r"\pdfinfoomitdate=1 \pdftrailerid{}\input{page}"
        try:
            run = subprocess.run(
                [*command, "-jobname=page", start],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_PATIENCE_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise QuizgenError("pdflatex did not finish") from None
        if run.returncode:
            complaint = re.search(r"^! (.*)", run.stdout.decode(errors="replace"), re.MULTILINE)
            raise QuizgenError(
                f"pdflatex failed: {complaint[1] if complaint else 'no reason given'}"
            )
        return Path(folder, "page.pdf").read_bytes()
