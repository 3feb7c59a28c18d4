"""The time and dial columns of a laboratory sheet, as a spreadsheet saves it."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from quizgen.errors import QuizgenError, listed, located
from quizgen.files.tables import Row, Table, read_table
from quizgen.soil.fitting.readings import Readings
from quizgen.symbolic.amounts import read_amount
from quizgen.symbolic.units import ONE, Dimension, describe, parse_unit, plain_signs


@dataclass(frozen=True)
class _Kind:
    name: str
    dimension: Dimension
    headings: tuple[str, ...]
    """Patterns, the most telling first."""
    flag: str
    example: str


_TIME = _Kind(
    "time",
    (0, 0, 1),
    (r"elapsed|duration", r"\btimes?\b|^t\b|^(min(ute)?|sec(ond)?|hour)s?$"),
    "--time-unit",
    "min",
)
_DIAL = _Kind(
    "dial",
    (1, 0, 0),
    (
        r"\b(dial|gauge|gage|lvdt|dgr)",
        r"settlement|compression|deformation|displacement|deflection|\breadings?\b|^(d|δ|δ ?h)\b",
        r"height|thickness",
    ),
    "--dial-unit",
    "'0.002 mm'",
)
_OTHER_COLUMN = re.compile(r"√|sqrt|root|\b(log|ln|lg|date|clock|no|number)\b|#|\^ ?\(?(0?\.5|1/2)")
_SEPARATOR = re.compile(r"[;\t|]")
_NUMERIC = re.compile(r"[-+]?[.,]?\d")
_PLAIN = re.compile(r"[-+]?\d{1,15}(\.\d*)?")
_DIGITS = re.compile(r"[\d.,]+")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_MISSING = re.compile(r"-*|#?n/?a", re.IGNORECASE)
_CLOCK = re.compile(r"(?:(\d+) days?, )?(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?")
_CLOCK_FORMATS = {r"\bh+:mm\b": "h", r"\bm+(in)?:s+(ec)?\b": "min"}
_EXCEL_DAY_ZERO = datetime.datetime(1899, 12, 31)
_LONGEST_TRAVEL = 0.2  # metres; no oedometer's specimen is thicker


@dataclass(frozen=True)
class _Column:
    kind: _Kind
    index: int
    heading: str
    size: float | None
    """One of the column's unit, in SI units."""


def read_readings(
    file: Path,
    time_unit: str | None = None,
    dial_unit: str | None = None,
    encoding: str | None = None,
) -> tuple[Readings, list[str]]:
    """The readings, and notices of what was assumed or left out."""
    time_size, dial_size = _flag_size(time_unit, _TIME), _flag_size(dial_unit, _DIAL)
    table = read_table(
        file, _score, "a time and a dial reading, such as 'time (min), dial (mm)'", encoding
    )
    notes: list[str] = []
    with located(file, f"line {table.header.line}"):
        if _is_numbers(table.header.cells):
            rows = [table.header, *table.rows]
            time, dial = _unheaded(table.header, time_size, dial_size, notes)
        else:
            headings, rows = _headings(table)
            time = _column(headings, _TIME, time_size, notes)
            dial = _column(headings, _DIAL, dial_size, notes)
        rows = _reading_rows(rows, time, dial, notes)
        _require_unit(time, rows)
        _require_unit(dial, rows)
    if file.suffix.lower() != ".xlsx":
        _require_whole_numbers(rows, table.header, file)
    times, dials = _values(rows, time, dial, file), _values(rows, dial, time, file)
    _require_elapsed(times, rows, time, file)
    ordered = sorted(dials)
    if ordered[len(dials) * 3 // 4] - ordered[len(dials) // 4] > _LONGEST_TRAVEL:
        raise QuizgenError(
            f"the dial moves by more than {_LONGEST_TRAVEL * 1000:g} mm; if it is read in "
            f"divisions, give their size, as in {_DIAL.flag} {_DIAL.example}",
            file,
        )
    return Readings(times, dials), [*table.notices, *(f"{file}: {note}" for note in notes)]


def _size(text: str, kind: _Kind) -> float | None:
    """Of a unit, or of a least count such as ``0.002 mm``."""
    text = re.sub(r"^[x×*]\s*(?=[\d.])", "", text.strip())
    with suppress(QuizgenError):
        amount = read_amount(text if _NUMERIC.match(text) else f"1 {text}")
        # Units whose powers cancel, as in "in mm/mm", are not what a heading means.
        if len(amount.unit.powers) == 1 and amount.unit.dimension == kind.dimension:
            return amount.value if amount.value > 0 else None
    return None


def _flag_size(text: str | None, kind: _Kind) -> float | None:
    size = _size(plain_signs(text), kind) if text else None
    if text and size is None:
        raise QuizgenError(
            f"{kind.flag}: '{text}' is not {describe(kind.dimension)}; write it like {kind.example}"
        )
    return size


def _words(heading: str) -> str:
    """Lower case, with ``ElapsedTime_min`` taken apart."""
    return re.sub(r"_|(?<=[a-z]{2})(?=[A-Z])", " ", plain_signs(heading)).lower()


def _heading_size(heading: str, kind: _Kind) -> float | None:
    words = _words(heading)
    if kind is _TIME:
        for pattern, unit in _CLOCK_FORMATS.items():
            if re.search(pattern, words):
                return parse_unit(unit).size
    words = re.sub(r"[()\[\]{}:=]|,(?!\d)|(?<!\d)/", " ", words)
    words = re.sub(r"\b1 ?div\w*|\b(per )?div\w*|^[dt]\b", " ", words)
    words = re.sub(r"\bin (?=[a-z]|\d)(?!x)", "", " ".join(words.split()))
    words = re.sub(r"\b([a-z]+) [x×*] ?(0[.,]\d+|10\^?-\d)$", r"\2 \1", words)
    tokens = words.split()
    for start in range(len(tokens)):
        if size := _size(" ".join(tokens[start:]), kind):
            # A number that was not understood may be a least count, so the unit is unknown.
            before = " ".join(tokens[:start])
            is_label = re.match(r"[1-9]\d* ", " ".join(tokens[start:]))
            return None if is_label or re.search(r"\d", before) else size
    return None


def _rank(heading: str, kind: _Kind) -> int:
    """How surely a heading names a column of this kind; 0 if it does not."""
    words = _words(heading)
    if _OTHER_COLUMN.search(words) or _SEPARATOR.search(words):
        return 0
    if kind is _DIAL and _rank(heading, _TIME):
        return 0
    found = [bool(re.search(pattern, words)) for pattern in kind.headings]
    return len(found) - found.index(True) if any(found) else 0


def _is_numbers(cells: Sequence[str]) -> bool:
    filled = [plain_signs(cell) for cell in cells if cell]
    numeric = [bool(_NUMERIC.match(cell)) for cell in filled]
    return numeric[:2] == [True, True] and not any(map(_SEPARATOR.search, filled))


def _score(cells: Sequence[str]) -> int:
    """A header beats a title that uses the same words, which beats a first row of readings."""
    if _is_numbers(cells):
        return 1
    named = [[cell for cell in cells if _rank(cell, kind)] for kind in (_TIME, _DIAL)]
    if not all(named):
        return 0
    return 2 + sum(
        2 * any(_heading_size(cell, kind) for cell in found)
        + any(len(cell.split()) <= 2 for cell in found)
        for kind, found in zip((_TIME, _DIAL), named, strict=True)
    )


def _headings(table: Table) -> tuple[list[str], list[Row]]:
    """The headings, joined to a row of units if one follows, and the rows under them."""
    headings, rows = list(table.header.cells), list(table.rows)
    if rows and _is_units(rows[0], headings):
        units = rows[0]
        headings = [f"{heading} {units[index]}".strip() for index, heading in enumerate(headings)]
        rows = [row for row in rows if row.cells != units.cells]
    return headings, rows


def _is_units(row: Row, headings: Sequence[str]) -> bool:
    """A least count such as ``0.002 mm`` looks like a reading, but not with no time beside it."""
    time_cells, dial_cells = (
        [row[index] for index, heading in enumerate(headings) if _rank(heading, kind)]
        for kind in (_TIME, _DIAL)
    )
    return not any(map(_NUMERIC.match, time_cells)) and (
        any(_heading_size(cell, _TIME) for cell in time_cells)
        or any(_heading_size(cell, _DIAL) for cell in dial_cells)
    )


def _column(headings: Sequence[str], kind: _Kind, given: float | None, notes: list[str]) -> _Column:
    columns = [
        _Column(kind, index, heading, _heading_size(heading, kind))
        for index, heading in enumerate(headings)
        if _rank(heading, kind)
    ]
    if not columns:
        raise QuizgenError(f"no column is headed '{kind.name}'")

    def merit(column: _Column) -> tuple[bool, int, bool]:
        rank = _rank(column.heading, kind)
        return bool(given or column.size), rank, column.size in (given, None)

    best = max(columns, key=merit)
    if len(tied := [each for each in columns if merit(each) == merit(best)]) > 1:
        names = listed((f"'{each.heading}'" for each in tied), "or")
        raise QuizgenError(f"the {kind.name} could be {names}; keep one, for one load step")
    if len(columns) > 1:
        notes.append(f"the {kind.name} is read from the column '{best.heading}'")
    if given and best.size and given != best.size:
        notes.append(f"{kind.flag} overrides the unit in the heading '{best.heading}'")
    return replace(best, size=given or best.size)


def _unheaded(
    first: Row, time_size: float | None, dial_size: float | None, notes: list[str]
) -> tuple[_Column, _Column]:
    numeric = [i for i, cell in enumerate(first.cells) if _NUMERIC.match(plain_signs(cell))]
    advice = "no header names a time and a dial column; add one such as 'time (min), dial (mm)'"
    if len(numeric) != 2:
        raise QuizgenError(advice)
    if not (time_size and dial_size):
        raise QuizgenError(f"{advice}, or give {_TIME.flag} and {_DIAL.flag}")
    notes.append(f"no header; from line {first.line} the columns are read as time, then dial")
    return _Column(_TIME, numeric[0], "", time_size), _Column(_DIAL, numeric[1], "", dial_size)


def _reading_rows(rows: Sequence[Row], time: _Column, dial: _Column, notes: list[str]) -> list[Row]:
    """Without remarks, times at which the dial was not read, and whatever follows the table."""
    rows = [row for row in rows if row[time.index] or row[dial.index]]
    timed = [row.line for row in rows if _NUMERIC.match(plain_signs(row[time.index]))]
    kept, skipped = [], []
    for row in rows:
        is_footer = not timed or row.line > timed[-1]
        if is_footer or _MISSING.fullmatch(plain_signs(row[dial.index])):
            skipped.append(str(row.line))
        else:
            kept.append(row)
    if not kept:
        raise QuizgenError("there are no readings under the header")
    if skipped:
        shown = skipped if len(skipped) <= 6 else [*skipped[:5], f"{len(skipped) - 5} more"]
        lines = "lines" if len(skipped) > 1 else "line"
        notes.append(f"left out {lines} {listed(shown)}, without a time or a dial reading")
    return kept


def _require_unit(column: _Column, rows: Sequence[Row]) -> None:
    """Unless the cells carry their own, as ``15 s`` and ``0:00:15`` do."""
    kind = column.kind
    if column.size is None and not any(re.search(r":|[^\W\de]", row[column.index]) for row in rows):
        raise QuizgenError(
            f"the heading '{column.heading}' gives no unit that is clear; add one, or give it "
            f"as in {kind.flag} {kind.example}"
        )


def _require_whole_numbers(rows: Sequence[Row], header: Row, file: Path) -> None:
    """Decimal commas in a comma-separated file would split 3,81 into two good-looking cells."""
    for row in rows:
        if any(cell.isdigit() for cell in row.cells[len(header.cells) :]):
            raise QuizgenError(
                f"more numbers than line {header.line} has columns; with decimal commas, "
                "separate the columns by semicolons",
                file,
                f"line {row.line}",
            )


def _decimal_mark(rows: Sequence[Row], column: _Column) -> str | None:
    """The mark that the column's cells prove, which ``3,810`` alone does not."""
    numbers = (_DIGITS.search(row[column.index]) for row in rows)
    marks = {
        found[-1]
        for number in numbers
        if number and not _THOUSANDS.fullmatch(number[0])
        if (found := re.findall("[.,]", number[0])) and found.count(found[-1]) == 1
    }
    return marks.pop() if len(marks) == 1 else None


def _values(rows: Sequence[Row], column: _Column, other: _Column, file: Path) -> tuple[float, ...]:
    mark = _decimal_mark(rows, column) or _decimal_mark(rows, other)
    values = []
    for row in rows:
        with located(file, f"line {row.line}"):
            values.append(_value(plain_signs(row[column.index]), column, mark))
    return tuple(values)


def _value(cell: str, column: _Column, mark: str | None) -> float:
    kind = column.kind
    if kind is _TIME and ":" in cell:
        return _clock_seconds(cell, column)
    if mark and (digits := _DIGITS.search(cell)) and _THOUSANDS.fullmatch(digits[0]):
        cell = cell.replace("," if mark == "." else ".", "", 1).replace(",", ".", 1)
    if column.size and _PLAIN.fullmatch(cell):  # a logger's thousands of rows need no more
        return float(cell) * column.size
    if not cell:
        raise QuizgenError(f"the {kind.name} is missing")
    try:
        amount = read_amount(cell)
    except QuizgenError as error:
        raise QuizgenError(f"cannot read the {kind.name} '{cell}': {error.cause}") from None
    if amount.unit.dimension == kind.dimension:
        return amount.value
    if amount.unit != ONE:
        raise QuizgenError(f"the {kind.name} '{cell}' is not {describe(kind.dimension)}")
    if column.size is None and amount.number:
        raise QuizgenError(f"the {kind.name} '{cell}' has no unit; add one, or give {kind.flag}")
    return amount.value * (column.size or 0)


def _clock_seconds(cell: str, column: _Column) -> float:
    if cell.startswith("1900-01-"):  # how Excel holds h:mm:ss from 24 hours on
        with suppress(ValueError, TypeError):
            return (datetime.datetime.fromisoformat(cell) - _EXCEL_DAY_ZERO).total_seconds()
    found = _CLOCK.fullmatch(cell)
    if found is None:
        raise QuizgenError(f"'{cell}' is not a time since loading, such as 0:02:15")
    days, first, second, third, fraction = found.groups("")
    sixtieths = 60 * int(first) + int(second)
    part = float("0" + fraction.replace(",", "."))
    if third:
        return 86400 * int(days or 0) + 60 * sixtieths + int(third) + part
    if column.size not in (60, 3600):
        raise QuizgenError(
            f"'{cell}' could be h:mm or m:ss; write h:mm:ss, or give {_TIME.flag} h or min"
        )
    return (sixtieths + part) * column.size / 60


def _require_elapsed(
    times: Sequence[float], rows: Sequence[Row], time: _Column, file: Path
) -> None:
    def refuse(index: int, cause: str) -> QuizgenError:
        row = rows[index]
        return QuizgenError(f"the time '{row[time.index]}' {cause}", file, f"line {row.line}")

    if times[0] < 0:
        raise refuse(0, "is before loading; start at zero")
    # Elapsed times start with steps as long as themselves; a clock's steps are far shorter.
    if len(times) > 1 and times[0] > max(600, 10 * (times[1] - times[0])) and times[1] > times[0]:
        raise refuse(0, "looks like a clock reading; give the time since this load went on")
    for index in range(1, len(times)):
        if times[index] == times[index - 1]:
            raise refuse(index, f"repeats line {rows[index - 1].line}; keep one reading")
        if times[index] < times[index - 1]:
            raise refuse(
                index,
                f"is earlier than that on line {rows[index - 1].line}; a file holds one load "
                "step, in order of time",
            )
