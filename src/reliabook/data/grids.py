"""From text or a workbook to a grid of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from .cells import is_number

_SAMPLE = 300  # lines that the guesses look at
_QUOTED = re.compile(r'(?<![^,;|\t\n])(?:"[^"]*")+(?![^,;|\t\n])')
MOST_UNPACKED = 400_000_000


class Grid(NamedTuple):
    """The rows that are not empty, and the number of each in the file, counting from 1."""

    rows: list[list[str]]
    numbers: list[int]
    delimiter: str = ""


def grid_of_text(text: str, delimiter: str | None, decimal: str | None) -> Grid:
    if declared := re.match(r'"?sep=(.)"?\n', text):
        text, delimiter = text[declared.end() - 1 :], delimiter or declared[1]
    if delimiter is None:
        lines = list(islice((line for line in io.StringIO(text) if line.strip()), _SAMPLE))
        lines = _joined(lines)
        delimiter = _delimiter([line for line in lines if line[0] != "#"] or lines, decimal)
    elif not isinstance(delimiter, str) or len(delimiter) != 1:
        raise ValueError(f"delimiter must be one character, not {delimiter!r}")
    if delimiter == " ":
        text = re.sub(r"(?m)^[ \t]+|[ \t]+$", "", text).replace("\t", " ")
    text = (
        re.sub(f'"[ ]+(?=[{re.escape(delimiter)}\n])', '"', text)
        if '" ' in text and delimiter != " "
        else text
    )
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter or "\x1f", skipinitialspace=True, strict=True
    )
    grid, row = Grid([], [], delimiter), 0
    try:
        for cells in reader:
            if "".join(cells).strip():
                grid.rows.append(cells)
                grid.numbers.append(row + 1)
            row = reader.line_num
    except csv.Error as error:
        raise ValueError(
            f"row {row + 1} has a quotation mark that does not pair up ({error})"
        ) from None
    return grid


def _joined(lines: list[str]) -> list[str]:
    """A quoted cell may run over several lines, which must count as one row."""
    text = _QUOTED.sub(lambda cell: cell[0].replace("\n", " "), "".join(lines))
    return list(io.StringIO(text))


def _widths(lines: list[str], delimiter: str) -> list[int]:
    return [
        len(next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True)))
        for line in lines
    ]


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The sign that splits the columns, or "" for a single column."""
    for sign in "\t;|":
        widths = _widths(lines, sign)
        if (
            2 * sum(width > 1 for width in widths) > len(widths)
            or widths[-1:] > [1] < widths[-2:-1]
        ):
            return sign
    stripped = [line.strip() for line in lines]
    first = next((i for i, line in enumerate(stripped) if is_number(line.strip('"'))), len(lines))
    body = stripped[first:]
    if body and 2 * sum(is_number(line.strip('"')) for line in body) > len(stripped) - min(
        first, 5
    ):
        return _one_column_or_two(stripped[:first], body, decimal)
    if 2 * sum(width > 1 for width in _widths(lines, ",")) >= len(lines) and not _spaced(stripped):
        return ","
    return " " if _spaced(stripped) else ""


def _spaced(lines: list[str]) -> bool:
    rows = [line.split() for line in lines]
    numeric = [
        row for row in rows if len(row) > 1 and sum(map(is_number, row)) >= max(len(row) - 1, 2)
    ]
    return 2 * len(numeric) > len(rows) and not any(cell.endswith(",") for cell in numeric[0])


def _one_column_or_two(above: list[str], body: list[str], decimal: str | None) -> str:
    """Lines like 12,5 are one number or two. The header, if any, has to decide."""
    split = [line for line in body if "," in line and line[0] != '"']
    heading = _widths(above[-1:], ",")
    if not split or decimal == "," or heading == [1]:
        return ""
    widths = Counter(_widths(body, ","))
    if (
        heading
        and (", " not in above[-1] or decimal == ".")
        and widths.most_common(1)[0][0] == heading[0]
    ):
        return ","
    if len(widths) > 1 and not (heading and ", " not in above[-1]):
        return ""
    raise ValueError(
        f"a row like {split[0]!r} may be one number or several columns. "
        "Set decimal=',' for a decimal comma, or delimiter=',' for columns"
    )


def grid_of_workbook(raw: bytes, sheet: str | None) -> Grid:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            unpacked = sum(item.file_size for item in archive.infolist())
        if unpacked > MOST_UNPACKED:
            raise ValueError(f"it unpacks to more than {MOST_UNPACKED // 10**6} MB")
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(raw), True, data_only=x) for x in (True, False)
        )
        names = [page.title for page in values.worksheets]
        shown = [page.title for page in values.worksheets if page.sheet_state == "visible"]
        wanted = [name for name in names if name == sheet] if sheet else shown
        grids = {name: _cells(values[name], formulas[name]) for name in wanted}
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError, ValueError) as error:
        raise ValueError(f"the file cannot be read as an xlsx workbook: {error}") from None
    filled = [name for name, grid in grids.items() if grid.rows]
    with_numbers = [n for n in filled if any(is_number(c) for row in grids[n].rows for c in row)]
    if len(with_numbers) == 1 < len(filled):
        filled = with_numbers
        warnings.warn(
            f"Only sheet {filled[0]!r} has numbers, so the others were left out.", stacklevel=4
        )
    if len(filled) > 1 or not grids:
        raise ValueError(f"set sheet to one of {', '.join(map(repr, filled or names))}")
    return grids[filled[0]] if filled else Grid([], [])


def _cells(values: Any, formulas: Any) -> Grid:
    values.reset_dimensions()  # some programs write a wrong size, which would cut rows off
    rows = list(values.iter_rows(values_only=True))
    if any(None in row for row in rows):
        formulas.reset_dimensions()
        for number, (row, written) in enumerate(
            zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1
        ):
            pairs = zip(row, written, strict=True)
            if any(a.value is None and a.data_type == "n" and b.data_type == "f" for a, b in pairs):
                raise ValueError(
                    f"row {number} has a formula with no stored value; open and save it"
                )
    texts = [(list(map(_as_text, row)), number) for number, row in enumerate(rows, 1)]
    kept = [(cells, number) for cells, number in texts if "".join(cells).strip()]
    return Grid([cells for cells, _ in kept], [number for _, number in kept])


class StoredNumber(str):
    """A workbook's own number, spelt with no decimal sign: 2.5 is 25e-1."""


def _as_text(value: Any) -> str:
    if isinstance(value, float):
        sign, digits, exponent = Decimal(repr(value)).as_tuple()
        return StoredNumber(f"{'-' * sign}{''.join(map(str, digits))}e{exponent}")
    return "" if value is None else str(value).removesuffix(" 00:00:00")
