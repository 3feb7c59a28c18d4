"""A set of papers written to a folder: all of it or none, and nothing of the user's lost."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from quizgen.errors import QuizgenError, located, suggestion
from quizgen.files.folder import delivery
from quizgen.grading.responses import blank_sheet
from quizgen.papers.key import Key, read_key
from quizgen.papers.roster import file_stems
from quizgen.papers.spec import Spec
from quizgen.questions.formula_sheet import FormulaSheet
from quizgen.render import compose
from quizgen.render.document import Document
from quizgen.render.latex_text import unprintable
from quizgen.render.latex_writer import find_pdflatex, latex_pdf, latex_source
from quizgen.render.typst_writer import typst_pdf

KEY_FILE = "key.json"
SHEET_FILE = "responses.csv"
ENGINES = ("typst", "latex")

Progress = Callable[[int, int], None]
"""Told how many files are done, and out of how many."""


def check_engine(engine: str) -> None:
    if engine not in ENGINES:
        raise QuizgenError(f"unknown engine '{engine}'{suggestion(engine, ENGINES)}")
    if engine == "latex":
        find_pdflatex()


def earlier_key(folder: Path) -> Key | None:
    """The key of the set already in `folder`, if there is one that can be read."""
    with suppress(QuizgenError):
        return read_key(folder / KEY_FILE)
    return None


def refuse_to_replace(key: Key, folder: Path) -> None:
    if (folder / KEY_FILE).exists() and not _is_in_place(key, folder):
        raise QuizgenError(
            "a different key is already here, and papers may have been handed out with it; "
            "choose another folder with --out, or replace it with --force",
            folder / KEY_FILE,
        )


def publish(
    spec: Spec,
    key: Key,
    headings: Sequence[str],
    sheet: FormulaSheet | None,
    folder: Path,
    engine: str,
    progress: Progress,
) -> list[str]:
    """Returns notices for the user."""
    earlier, notices = earlier_key(folder), list(_font_notices(spec, key, engine))
    keep_sheet = _is_in_place(key, folder) and (folder / SHEET_FILE).is_file()
    with delivery(folder) as files:
        pages = zip(_page_names(key), _documents(spec, key, headings, sheet), strict=True)
        for done, (name, document) in enumerate(pages, start=1):
            source = latex_source(document)
            files.add(f"tex/{name}.tex", source.encode())
            with located(folder / f"{name}.pdf"):
                pdf = latex_pdf(source) if engine == "latex" else typst_pdf(document)
            files.add(f"{name}.pdf", pdf)
            progress(done, 2 * len(key.papers) + 1)
        if not keep_sheet:  # it may have been filled in
            files.add(SHEET_FILE, blank_sheet(key))
        files.add(KEY_FILE, key.to_bytes())
        old_pages = _page_names(earlier) if earlier else []
        backup = files.commit(retire=[f for n in old_pages for f in (f"{n}.pdf", f"tex/{n}.tex")])
    return notices + ([f"the files that were replaced are kept in {backup}"] if backup else [])


def _is_in_place(key: Key, folder: Path) -> bool:
    file = folder / KEY_FILE
    # Git or an editor may have changed the line ends.
    return file.is_file() and file.read_bytes().replace(b"\r\n", b"\n") == key.to_bytes()


def _page_names(key: Key) -> list[str]:
    stems = file_stems([paper.student for paper in key.papers])
    return [*(f"{kind}/{stem}" for stem in stems for kind in ("papers", "solutions")), "key"]


def _documents(
    spec: Spec, key: Key, headings: Sequence[str], sheet: FormulaSheet | None
) -> Iterator[Document]:
    for paper in key.papers:
        yield compose.question_paper(spec, paper, headings, sheet)
        yield compose.solutions(spec, paper, headings)
    yield compose.answer_key(spec, key)


def _font_notices(spec: Spec, key: Key, engine: str) -> Iterator[str]:
    texts = [spec.title, spec.course, spec.institution, spec.date, *spec.instructions]
    texts += [section.title for section in spec.section]
    texts += [text for paper in key.papers for text in (paper.student, paper.name)]
    if affected := [text for text in texts if unprintable(text)]:
        where = "the PDFs and .tex files" if engine == "latex" else "the .tex files"
        yield (
            f"pdflatex has no font for some letters of '{affected[0]}'"
            + (f" and {len(affected) - 1} more" if len(affected) > 1 else "")
            + f"; they stand as ? in {where}"
        )
