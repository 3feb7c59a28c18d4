"""CSV, TSV and xlsx files as rows of text."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path

from quizgen.errors import QuizgenError
from quizgen.files.text import LARGEST_FILE_MB, decode, read_bytes

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 30
_UNPACKED_LIMIT = 4 * LARGEST_FILE_MB * 2**20
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    header: Row
    rows: Sequence[Row]
    notices: Sequence[str]


def heading_key(heading: str) -> str:
    """A heading without its case, spaces and punctuation: ``Roll No.`` is ``rollno``."""
    return re.sub(r"[\W_]", "", heading.casefold())


def read_table(
    path: Path,
    score: Callable[[Sequence[str]], int],
    expected: str,
    encoding: str | None = None,
    most_rows: int = 200_000,
) -> Table:
    """The rows under the header, which is the row that `score` rates highest above zero.

    Sheets of a workbook with that same header are read as one. `expected` describes the header.
    """
    data, notice = read_bytes(path), ""
    data = _unzipped(data, path)
    if data.startswith(b"PK"):
        readings = _sheets(data, path, most_rows)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise QuizgenError("old or protected Excel files cannot be read; save as .xlsx", path)
    else:
        text, notice = decode(data, path, encoding)
        if text.count("\n") > most_rows:
            raise _too_many(most_rows, path)
        readings = _separated(text, path, score)
    headers = [
        (score(row.cells), rows, index)
        for rows in readings
        for index, row in enumerate(rows[:_HEADER_WITHIN])
    ]
    best, rows, index = max(headers, key=lambda found: found[0], default=(0, [], 0))
    if not best:
        raise QuizgenError(f"found no header row with {expected}", path)
    header = rows[index]
    body = [row for row in rows[index + 1 :] if _has_data(row, header)]
    notices = [notice] if notice else []
    for other, start in {
        id(r): (r, i) for found, r, i in reversed(headers) if found == best
    }.values():
        if other is not rows and other[start].cells == header.cells:
            body += [row for row in other[start + 1 :] if _has_data(row, header)]
            notices.append(f"{path}: another sheet has the same columns, and was read too")
        elif other is not rows:
            notices.append(f"{path}: another sheet has other columns, and was not read")
    return Table(header, body, notices)


def _unzipped(data: bytes, path: Path) -> bytes:
    """Google Forms hands over its CSV inside a zip."""
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > _UNPACKED_LIMIT:
            raise QuizgenError("the file is too large when unpacked", path)
        if len(members) == 1 and members[0].filename.lower().endswith(".csv"):
            return archive.read(members[0])
    return data


def _too_many(most_rows: int, path: Path) -> QuizgenError:
    return QuizgenError(f"the file has more than the limit of {most_rows} rows", path)


def _has_data(row: Row, header: Row) -> bool:
    """Not a repeated header, nor a rule of dashes."""
    return row.cells != header.cells and any(map(heading_key, row.cells))


def _row(line: int, cells: Iterable[str]) -> Row:
    return Row(line, [clean_cell(cell) for cell in cells])


def clean_cell(cell: str) -> str:
    """Without stray spaces, or the marks that make a spreadsheet keep it as text: 'x and ="x"."""
    cell = cell.translate(_INVISIBLE).strip()
    if found := re.fullmatch(r'="([^"]*)"', cell):
        return found[1]
    return cell[1:] if re.match(r"'[=+\-@\d]", cell) else cell


def _separated(text: str, path: Path, score: Callable[[Sequence[str]], int]) -> list[list[Row]]:
    def rows(separator: str) -> Iterator[Row]:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            yield from (row for cells in reader if any((row := _row(reader.line_num, cells)).cells))
        except csv.Error as error:
            raise QuizgenError(str(error), path, f"line {reader.line_num}") from None

    def best_header(separator: str) -> int:
        return max((score(row.cells) for row in islice(rows(separator), _HEADER_WITHIN)), default=0)

    # One huge cell is an unreadable answer, not a broken file.
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    return [list(rows(max([each for each in _SEPARATORS if each in text] or ",", key=best_header)))]


def _sheets(data: bytes, path: Path, most_rows: int) -> list[list[Row]]:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in workbook.worksheets:
                sheet.reset_dimensions()
                rows = (
                    _row(line, (_cell_text(cell.value, cell.number_format) for cell in cells))
                    for line, cells in enumerate(sheet.iter_rows(), start=1)
                )
                sheets.append(list(islice((row for row in rows if any(row.cells)), most_rows + 1)))
                if len(sheets[-1]) > most_rows:
                    raise _too_many(most_rows, path)
            return sheets
    except (zipfile.BadZipFile, KeyError, ValueError, OSError, SyntaxError):
        raise QuizgenError("this is not a readable .xlsx workbook", path) from None


def _cell_text(value: object, number_format: str | None) -> str:
    """What the user sees in the cell, but with every digit."""
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    number = Decimal(f"{value:.15g}")
    if "%" in (number_format or ""):
        return f"{number.scaleb(2):f} %"
    return f"{number:f}".zfill(len(number_format or "") if set(number_format or "") == {"0"} else 0)
