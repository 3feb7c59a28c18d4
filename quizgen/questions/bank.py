"""The folders of templates: the built-in bank, and a user's own on top of it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from quizgen.errors import QuizgenError, suggestion
from quizgen.files.folder import delivery
from quizgen.files.toml import read_toml, validate
from quizgen.questions.chance import Chance
from quizgen.questions.concepts import ConceptTemplate
from quizgen.questions.drawing import draw_numeric
from quizgen.questions.formulas import FormulaTemplate
from quizgen.questions.library import Library
from quizgen.questions.question import Kind, Question, Setting
from quizgen.questions.schema import ConceptData, FormulaData, LibraryData, TemplateData
from quizgen.questions.template import Template

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the bank inside the package; a checkout has it alongside.
BUILT_IN = (_PACKAGE if (_PACKAGE / "problem_bank").is_dir() else _PACKAGE.parent) / "problem_bank"

LIBRARY_NAMES = ("laws", "quantities", "statements")

AnyTemplate = Template | ConceptTemplate | FormulaTemplate
AnyData = TemplateData | ConceptData | FormulaData


@dataclass(frozen=True)
class Listing:
    id: str
    title: str
    topic: str
    level: int
    numeric: bool
    kinds: tuple[Kind, ...]
    no_calculator: bool


def draw(template: AnyTemplate, chance: Chance, setting: Setting) -> Question:
    if isinstance(template, Template):
        return draw_numeric(template, chance, setting)[0]
    return template.draw(chance, setting)


def of_topics(listings: Sequence[Listing], topics: Sequence[str]) -> list[Listing]:
    known = sorted({each.topic for each in listings})
    for topic in topics:
        if topic not in known:
            raise QuizgenError(f"unknown topic '{topic}'{suggestion(topic, known)}")
    return [each for each in listings if not topics or each.topic in topics]


def is_library(file: Path) -> bool:
    """Shared definitions are kept in files, or in folders, of these names."""
    return file.parent.name in LIBRARY_NAMES or file.stem in LIBRARY_NAMES


def toml_files(folder: Path) -> list[Path]:
    found = (file.relative_to(folder) for file in folder.rglob("*.toml"))
    visible = (file for file in found if not any(part.startswith(".") for part in file.parts))
    return [folder / file for file in sorted(visible, key=Path.as_posix)]


class Bank:
    """A template's id is its file name. Files are read only when they are needed."""

    def __init__(self, files: Iterable[Path], beneath: "Bank | None" = None) -> None:
        self._beneath = beneath
        self.library_files: list[Path] = []
        self.files: dict[str, Path] = {}
        for file in files:
            if is_library(file):
                self.library_files.append(file)
            elif self.files.setdefault(file.stem, file) != file:
                raise QuizgenError(f"has the same name as {self.files[file.stem]}", file)
        self._data: dict[str, AnyData] = {}
        self._templates: dict[str, AnyTemplate] = {}

    @cached_property
    def library(self) -> Library:
        below = self._beneath.library if self._beneath else Library()
        return below.extended(
            (file, validate(LibraryData, read_toml(file), file)) for file in self.library_files
        )

    @property
    def ids(self) -> list[str]:
        return list(dict.fromkeys([*(self._beneath.ids if self._beneath else ()), *self.files]))

    def listings(self) -> list[Listing]:
        found = (self.listing(template_id) for template_id in self.ids)
        return sorted(found, key=lambda each: (each.topic, each.level, each.id))

    def file(self, template_id: str) -> Path:
        return self._holder(template_id).files[template_id]

    def listing(self, template_id: str) -> Listing:
        data = self._holder(template_id)._read(template_id)
        heading = template_id, data.title, data.topic, data.level
        if isinstance(data, ConceptData):
            return Listing(*heading, False, (data.kind,), True)
        if isinstance(data, FormulaData):
            return Listing(*heading, False, ("formula",), False)
        return Listing(*heading, True, ("nat", "mcq"), data.no_calculator is not None)

    def template(self, template_id: str, calculator: bool = True) -> AnyTemplate:
        bank = self._holder(template_id)
        if template_id not in bank._templates:
            file, data = bank.files[template_id], bank._read(template_id)
            bank._templates[template_id] = _build(file, data, bank.library)
        template = bank._templates[template_id]
        return (
            template.without_calculator
            if isinstance(template, Template) and not calculator
            else template
        )

    def numeric_template(self, template_id: str) -> Template:
        template = self.template(template_id)
        if not isinstance(template, Template):
            raise QuizgenError(f"'{template_id}' is not a calculation")
        return template

    def _holder(self, template_id: str) -> "Bank":
        bank: Bank | None = self
        while bank and template_id not in bank.files:
            bank = bank._beneath
        if bank is None:
            hint = suggestion(template_id, self.ids) or "; 'quizgen list' shows them all"
            raise QuizgenError(f"unknown template '{template_id}'{hint}")
        return bank

    def _read(self, template_id: str) -> AnyData:
        if template_id not in self._data:
            file = self.files[template_id]
            self._data[template_id] = _read_data(file)
        return self._data[template_id]


def _read_data(file: Path) -> AnyData:
    table = read_toml(file)
    if table.get("form") == "formula":
        return validate(FormulaData, table, file)
    return (
        validate(ConceptData, table, file)
        if "form" in table
        else validate(TemplateData, table, file)
    )


def _build(file: Path, data: AnyData, library: Library) -> AnyTemplate:
    if isinstance(data, FormulaData):
        return FormulaTemplate(file, data, library)
    if isinstance(data, ConceptData):
        return ConceptTemplate(file, data, library)
    return Template(file, data, library)


@cache
def built_in_bank() -> Bank:
    return Bank(toml_files(BUILT_IN))


def open_bank(folder: Path | None = None) -> Bank:
    if folder is None:
        return built_in_bank()
    if not folder.is_dir():
        raise QuizgenError("no such folder", folder)
    return Bank(toml_files(folder), built_in_bank())


def start_template(name: str, folder: Path, like: str | None) -> Path:
    """Write a new file: the commented starter, or a copy of a template. Nothing is overwritten."""
    name = name.removesuffix(".toml")
    if not re.fullmatch(r"\w[\w-]*", name) or name in LIBRARY_NAMES:
        raise QuizgenError(f"'{name}' cannot be a template's id; use a name such as my-question")
    bank = open_bank(folder if folder.exists() else None)
    if folder.exists() and name in bank.files:
        raise QuizgenError("this template already exists", bank.files[name])
    source = bank.file(like) if like else Path(__file__).with_name("starter.toml")
    with delivery(folder) as files:
        files.add(f"{name}.toml", source.read_bytes())
        files.commit()
    return folder / f"{name}.toml"
