"""A template file, checked and joined to its laws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from quizgen.errors import QuizgenError, listed, located, suggestion
from quizgen.questions.givens import Source, build_source, unit_for
from quizgen.questions.laws import build_law
from quizgen.questions.library import Library
from quizgen.questions.markup import checked, placeholders
from quizgen.questions.schema import AskData, TemplateData
from quizgen.symbolic.evaluation import Condition
from quizgen.symbolic.quantity import Quantity
from quizgen.symbolic.system import System
from quizgen.symbolic.units import Unit


@dataclass(frozen=True)
class Ask:
    text: str
    find: str
    unit: Unit
    marks: Decimal
    overlook: frozenset[str]


class Template:
    def __init__(self, file: Path, data: TemplateData, library: Library) -> None:
        self.id, self.file, self.data = file.stem, file, data
        self._library = library = library.extended([(file, data)])
        laws = []
        for number, use in enumerate(data.laws, start=1):
            with located(file, f"laws[{number}]"):
                laws.append(build_law(library, use))
        self.feedback = {slip.name: slip.feedback for law in laws for slip in law.slips}
        self.sources: dict[str, Source] = {}
        quantities = self._read_givens()
        for name in (name for law in laws for name in sorted(law.names)):
            quantities.setdefault(name, library.quantity(name))
        with located(file, "cancels"):
            for name in data.cancels:
                self._known(name, quantities)
        expected = [*data.given, *(ask.find for ask in data.ask)]
        self.system = System(laws, quantities, data.cancels, expected)
        with located(file, "stem"):
            self.stem = self._sentence(data.stem)
        self.asks = [self._ask(ask, number) for number, ask in enumerate(data.ask, start=1)]
        self.requirements = self._conditions("require", data.require)
        self.situations = self._conditions("situations", data.situations)

    def quantity(self, name: str) -> Quantity:
        return self._known(name, self.system.quantities)

    def _known(self, name: str, quantities: Mapping[str, Quantity]) -> Quantity:
        if name not in quantities:
            raise QuizgenError(f"{self.id} has no quantity '{name}'{suggestion(name, quantities)}")
        return quantities[name]

    def _read_givens(self) -> dict[str, Quantity]:
        quantities: dict[str, Quantity] = {}
        for name, table in self.data.given.items():
            with located(self.file, f"given.{name}"):
                quantity = self._library.quantity(name)
                self.sources[name] = build_source(quantity, table, quantities)
                quantities[name] = quantity
        return quantities

    def _sentence(self, markup: str) -> str:
        for name in placeholders(markup := checked(markup)):
            if name not in self.sources:
                raise QuizgenError(f"<< {name} >> is not a given{suggestion(name, self.sources)}")
        return markup

    def _ask(self, data: AskData, number: int) -> Ask:
        place = f"ask[{number}]"
        with located(self.file, f"{place}.text"):
            text = self._sentence(data.text)
        with located(self.file, f"{place}.find"):
            quantity = self.quantity(data.find)
            if data.find in self.sources or quantity.options:
                raise QuizgenError(f"{data.find} is a given or a choice, so it cannot be asked")
            self._check_solvable(data.find, placeholders(self.stem + text))
        with located(self.file, f"{place}.unit"):
            unit = quantity.unit if data.unit is None else unit_for(quantity, data.unit).scaled(0)
        with located(self.file, f"{place}.overlook"):
            for name in data.overlook:
                if name not in self.feedback:
                    raise QuizgenError(f"unknown slip '{name}'{suggestion(name, self.feedback)}")
        marks = data.marks or Decimal(1 if self.data.level == 1 else 2)
        return Ask(text, data.find, unit, marks, frozenset(data.overlook))

    def _check_solvable(self, find: str, printed: Sequence[str]) -> None:
        """Each part must be solvable from the stem and its own text, so that it can stand alone."""
        system = self.system
        free = [*system.cancels, *(n for n, each in system.quantities.items() if each.customary)]
        by_chaining = find in system.reach([*free, *self.sources])  # else a draw will tell
        if by_chaining and (unprinted := system.missing([*free, *printed], find)):
            raise QuizgenError(f"{find} needs {listed(unprinted)}, which the text never prints")

    def _conditions(self, key: str, texts: Sequence[str]) -> dict[str, Condition]:
        conditions = {}
        for number, text in enumerate(texts, start=1):
            with located(self.file, f"{key}[{number}]"):
                conditions[text] = self._library.condition(text)
                for name in sorted(conditions[text].names):
                    self.quantity(name)
        return conditions
