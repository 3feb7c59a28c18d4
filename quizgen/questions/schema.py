"""What the files of a bank may hold. docs/templates.md describes each key."""

from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from quizgen.files.toml import Model, OneOrMore, Schema

Marks = Annotated[Decimal, Field(gt=0, le=100, decimal_places=2)]
Level = Annotated[int, Field(ge=1, le=3)]


class QuantityData(Schema):
    meaning: str
    symbol: str = ""
    unit: str = ""
    physical: str | None = None
    usual: str | None = None
    options: list[str] = Field(default_factory=list)
    value: OneOrMore[str] = Field(default_factory=list)


class CaseData(Schema):
    when: str
    why: str
    equation: str | None = None
    law: str | None = None
    units: dict[str, str] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        return _exactly_one(self, "equation", "law")


class AlternativeData(Schema):
    equation: Annotated[OneOrMore[str], Field(min_length=1)]
    when: str | None = None
    units: dict[str, str] = Field(default_factory=dict)


class LawData(Schema):
    why: str = ""
    equation: str | None = None
    units: dict[str, str] = Field(default_factory=dict)
    case: dict[str, CaseData] = Field(default_factory=dict)
    ratio_of: str | None = None
    varying: list[str] = Field(default_factory=list)
    alternative: dict[str, AlternativeData] = Field(default_factory=dict)
    slips: OneOrMore[str] = Field(default_factory=list)
    limits: dict[str, str] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if not self.case and not self.why:
            raise ValueError("say in 'why' when this law applies")
        if self.ratio_of and len(self.varying) < 2:
            raise ValueError("'ratio_of' needs at least two quantities in 'varying'")
        return _exactly_one(self, "equation", "case", "ratio_of")


class SlipData(Schema):
    feedback: str
    swap: dict[str, str] = Field(default_factory=dict)
    equation: str | None = None
    use_case: str | None = None
    cases: OneOrMore[str] = Field(default_factory=list)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        return _exactly_one(self, "swap", "equation", "use_case")


class LibraryData(Schema):
    quantity: dict[str, QuantityData] = Field(default_factory=dict)
    law: dict[str, LawData] = Field(default_factory=dict)
    slip: dict[str, SlipData] = Field(default_factory=dict)


class GivenData(Schema):
    start: Any = Field(None, alias="from")
    to: Any = None
    step: Annotated[Decimal, Field(gt=0)] | None = None
    one_of: OneOrMore[Decimal] = Field(default_factory=list)
    unit: str = ""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        ranged = [value is not None for value in (self.start, self.to, self.step)]
        if any(ranged) if self.one_of else not all(ranged):
            raise ValueError("give either 'from', 'to' and 'step', or 'one_of'")
        return self


class AskData(Schema):
    text: str
    find: str
    unit: str | None = None
    marks: Marks | None = None
    overlook: OneOrMore[str] = Field(default_factory=list)


class TemplateData(LibraryData):
    title: str
    topic: str
    level: Level
    stem: str
    laws: Annotated[OneOrMore[str], Field(min_length=1)]
    require: OneOrMore[str] = Field(default_factory=list)
    situations: list[str] = Field(default_factory=list)
    cancels: OneOrMore[str] = Field(default_factory=list)
    given: dict[str, dict[str, Any]]
    ask: Annotated[OneOrMore[AskData], Field(min_length=1, max_length=12)]


def _exactly_one(table: Model, *keys: str) -> Model:
    if sum(bool(getattr(table, key)) for key in keys) != 1:
        raise ValueError(f"give exactly one of {', '.join(keys)}")
    return table
