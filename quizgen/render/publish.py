"""A set of papers written to a folder: all of it or none, and nothing of the user's lost."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath

from quizgen.errors import QuizgenError, located, suggestion
from quizgen.files.folder import delivery
from quizgen.grading.responses import blank_sheet
from quizgen.papers.key import Key
from quizgen.papers.key_file import key_bytes, read_key
from quizgen.papers.roster import file_stems
from quizgen.papers.spec import Spec
from quizgen.questions.formula_sheet import FormulaSheet
from quizgen.render import compose
from quizgen.render.batch import Progress, in_parallel
from quizgen.render.document import Document
from quizgen.render.fonts import missing_fonts
from quizgen.render.latex_writer import find_pdflatex, latex_pdf, latex_source, lettering
from quizgen.render.print_run import PrintRun
from quizgen.render.typst_writer import typst_pdf

KEY_FILE = "key.json"
SHEET_FILE = "responses.csv"
PRINT_FILE = "all-papers.pdf"
ENGINES = ("typst", "latex")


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
    if not (folder / KEY_FILE).exists() or _is_in_place(key, folder):
        return
    cause = (
        "a different key is already here, and papers may have been handed out with it; "
        "choose another folder with --out, or replace it with --force"
    )
    if _only_adds(key, earlier_key(folder)):
        cause = "the papers already here would stay as they are; add --force to write the new key"
    raise QuizgenError(cause, folder / KEY_FILE)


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

    def typeset(page: tuple[str, Document]) -> tuple[str, str, bytes]:
        name, source = page[0], latex_source(page[1])
        with located(folder / f"{name}.pdf"):
            return name, source, latex_pdf(source) if engine == "latex" else typst_pdf(page[1])

    earlier = earlier_key(folder)
    texts = [spec.title, spec.course, spec.institution, *spec.instructions, *headings]
    notices = missing_fonts([*texts, *(f"{p.student.name} {p.student.id}" for p in key.papers)])
    with delivery(folder) as files:
        pages = zip(_page_names(key), _documents(spec, key, headings, sheet), strict=True)
        to_print = PrintRun()
        for done, (name, source, pdf) in enumerate(in_parallel(typeset, pages), start=1):
            files.add(f"{name}.pdf", pdf)
            files.add(f"tex/{name}.tex", source.encode())
            for file, words in lettering(source).items():
                files.add((PurePosixPath("tex", name).parent / file).as_posix(), words)
            if name.startswith("papers/") and len(key.papers) > 1:
                to_print.add(pdf)
            progress(done, 2 * len(key.papers) + 1)
        if len(key.papers) > 1:
            files.add(PRINT_FILE, to_print.pdf())
        if not _is_filled_in(folder / SHEET_FILE, earlier) or not _only_adds(key, earlier):
            files.add(SHEET_FILE, blank_sheet(key))
        elif earlier and len(earlier.papers) < len(key.papers):
            notices.append(f"your {SHEET_FILE} is kept as it is; add rows for the new students")
        files.add(KEY_FILE, key_bytes(key))
        old = (
            [f for n in _page_names(earlier) for f in (f"{n}.pdf", f"tex/{n}.tex")]
            if earlier
            else []
        )
        backup = files.commit(retire=[*old, PRINT_FILE] if earlier else [])
    return notices + ([f"the files that were replaced are kept in {backup}"] if backup else [])


def _only_adds(key: Key, earlier: Key | None) -> bool:
    """Whether every earlier paper is still in the set, unchanged."""
    codes = {(paper.student.id, paper.code) for paper in key.papers}
    return earlier is not None and all((p.student.id, p.code) in codes for p in earlier.papers)


def _is_filled_in(sheet: Path, earlier: Key | None) -> bool:
    return earlier is not None and sheet.is_file() and sheet.read_bytes() != blank_sheet(earlier)


def _is_in_place(key: Key, folder: Path) -> bool:
    file = folder / KEY_FILE
    # Git or an editor may have changed the line ends.
    return file.is_file() and file.read_bytes().replace(b"\r\n", b"\n") == key_bytes(key)


def _page_names(key: Key) -> list[str]:
    stems = file_stems([paper.student.id for paper in key.papers])
    return [*(f"{kind}/{stem}" for stem in stems for kind in ("papers", "solutions")), "key"]


def _documents(
    spec: Spec, key: Key, headings: Sequence[str], sheet: FormulaSheet | None
) -> Iterator[Document]:
    for paper in key.papers:
        yield compose.question_paper(spec, paper, headings, sheet)
        yield compose.solutions(spec, paper, headings)
    yield compose.answer_key(spec, key)
