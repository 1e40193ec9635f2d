"""Reads a reader's own table, as people and spreadsheets save them."""

import re
import warnings
from collections.abc import Collection
from os import PathLike
from pathlib import Path
from typing import BinaryIO

import pandas as pd

from .._inputs import listed, one_of, whole
from .columns import Column
from .decoding import decode
from .grids import Grid, grid_of_text, grid_of_workbook
from .headers import find_header
from .markdown import unwrapped

MOST_BYTES = 200_000_000
_SUMMARY = re.compile("(totals?|sum|summe|mean|average|разом|усього|всього|итого|всего):?", re.I)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_table(
    path: str | PathLike[str] | BinaryIO,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    skip: Collection[int] = (),
    missing: Collection[str] = ("NA", "NaN"),
    text: Collection[str] = (),
) -> pd.DataFrame:
    """A CSV, TSV, Markdown or xlsx file of up to 200 MB, with its columns of numbers as numbers.

    The layout is detected. Where it is ambiguous, the error names the argument that settles it:
    ``header`` is the row of column names (0 for none), ``skip`` lists rows to leave out,
    ``missing`` the words that stand for an empty cell, and ``text`` columns to keep as text.
    Rows count from 1. Empty cells become NaN, and a title above the header gives a warning.

    >>> import io
    >>> read_table(io.BytesIO("force;gap\\n1 250,5;3\\n980;4".encode("utf-16"))).force.tolist()
    [1250.5, 980.0]
    """
    if decimal is not None:
        one_of("decimal", decimal, (".", ","))
    if not isinstance(encoding, str | None):
        raise ValueError(f"encoding must be a name such as 'utf-8', not {encoding!r}")
    grid = _grid(_bytes_of(path), sheet, encoding, delimiter, decimal)
    if left_out := {whole("a row in skip", row, 1) for row in listed("skip", skip)}:
        kept = [i for i, number in enumerate(grid.numbers) if number not in left_out]
        grid = Grid([grid.rows[i] for i in kept], [grid.numbers[i] for i in kept], grid.delimiter)
    if not grid.rows:
        raise ValueError("the file holds no rows")
    gaps, as_text = _words("missing", missing), _words("text", text)
    names, first = _names(grid, header, gaps - {""})
    columns = _columns(names, grid.rows[first:], grid.numbers[first:], gaps, as_text)
    if unknown := as_text - {column.name for column in columns}:
        raise ValueError(
            f"text names {sorted(unknown)}, but the columns are {[c.name for c in columns]}"
        )
    if len(grid.rows) > first + 2 and any(_SUMMARY.fullmatch(c.strip()) for c in grid.rows[-1]):
        last = grid.numbers[-1]
        note = (
            f"Row {last} looks like a summary, and was read as data. To omit it, set skip=[{last}]."
        )
        warnings.warn(note, stacklevel=2)
    signs = {sign for column in columns for sign in column.signs}
    return pd.DataFrame({c.name: c.values(decimal, signs, grid.delimiter) for c in columns})


def _words(name: str, given: Collection[str]) -> set[str]:
    words = listed(name, given)
    if not all(isinstance(word, str) for word in words):
        raise ValueError(f"{name} must list words in quotes, as the file has them, not {given!r}")
    return set(words)


def _bytes_of(path: str | PathLike[str] | BinaryIO) -> bytes:
    if isinstance(path, str | PathLike):
        file = Path(path).expanduser()
        if file.stat().st_size <= MOST_BYTES:
            with file.open("rb") as stream:
                return _bytes_of(stream)
    else:
        raw = path.read(MOST_BYTES + 1) if hasattr(path, "read") else None
        if not isinstance(raw, bytes):
            raise ValueError("path must be a file's name, or a file opened in binary mode")
        if len(raw) <= MOST_BYTES:
            return raw
    raise ValueError(f"the file is larger than the limit of {MOST_BYTES // 10**6} MB; split it")


def _grid(
    raw: bytes, sheet: str | None, encoding: str | None, delimiter: str | None, decimal: str | None
) -> Grid:
    if raw.startswith(_OLD_EXCEL):
        raise ValueError(
            "this is an old .xls or a password-protected workbook; save it as plain xlsx"
        )
    if raw.startswith(b"PK\x03\x04"):
        if encoding or delimiter:
            raise ValueError("encoding and delimiter do not apply to a workbook")
        return grid_of_workbook(raw, sheet)
    if sheet is not None:
        raise ValueError("sheet applies only to a workbook, and this is a text file")
    text, left_out = unwrapped(decode(raw, encoding))
    if left_out:
        words = " / ".join(left_out)[:200]
        warnings.warn(f"Outside the Markdown table, and left out: {words!r}.", stacklevel=3)
    return grid_of_text(text, delimiter, decimal)


def _names(grid: Grid, header: int | None, missing: set[str]) -> tuple[list[str] | None, int]:
    """The column names, if any, and the position of the first row of data."""
    if header is not None:
        if whole("header", header) == 0:
            return None, 0
        if header not in grid.numbers:
            raise ValueError(f"header is row {header}, which is empty or beyond the file")
        return grid.rows[grid.numbers.index(header)], grid.numbers.index(header) + 1
    position, first = find_header(grid, missing)
    notes = []
    if title := grid.rows[: first if position is None else position]:
        words = " / ".join(" ".join(row).strip() for row in title)
        notes.append(f"Taken as a title, and left out: {words[:200]!r}.")
    if position is None:
        notes.append("No header was found, so the columns are numbered.")
    if notes:
        warnings.warn(f"{' '.join(notes)} Set header to confirm or correct this.", stacklevel=3)
    return None if position is None else grid.rows[position], first


def _columns(
    names: list[str] | None,
    rows: list[list[str]],
    numbers: list[int],
    missing: set[str],
    text: set[str],
) -> list[Column]:
    lengths = set(map(len, rows))
    width = max([len(names or []), *lengths])
    if lengths - {width}:
        rows = [row + [""] * (width - len(row)) for row in rows]
    columns: dict[str, Column] = {}
    for i in range(width):
        cells = [row[i] for row in rows]
        name = " ".join(names[i].split()) if names and i < len(names) else ""
        if not name and not "".join(cells).strip():
            continue
        if names and i >= len(names):
            row = next(number for number, cell in zip(numbers, cells, strict=True) if cell.strip())
            raise ValueError(
                f"row {row} has more cells than the header's {len(names)}. A cell may hold the "
                "delimiter without quotes; otherwise set delimiter or header"
            )
        name = name or f"column {i + 1}"
        while name in columns:
            name += f" ({i + 1})"
        columns[name] = Column(name, cells, numbers, missing, name in text)
    return list(columns.values())
