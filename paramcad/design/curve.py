"""An engine's curve, from CSV or spreadsheet text as dynos and people write it."""

import csv
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, pi
from pathlib import Path
from typing import Any

from paramcad.design import units
from paramcad.design.drive import MOST_POINTS
from paramcad.design.fields import plain_key
from paramcad.design.files import read_text
from paramcad.design.units import POWER, SPEED, TORQUE, Dimension
from paramcad.errors import DesignError

LARGEST_FILE = 1024 * 1024
_SEPARATORS = (";", "\t", "|", ",", " ")
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' _\xa0\u202f]*(?:e[-+]?\d+)?", re.I)
_LOSSES = re.compile(r"drag|motoring|friction|loss|verlust|schlepp|perda", re.I)
_NAMES = {
    SPEED: re.compile(r"rpm|speed|rev|drehzahl|rota|r[ée]gime|giri|^n\b", re.I),
    TORQUE: re.compile(r"tor?q|moment|couple|coppia|bin[áa]rio", re.I),
    POWER: re.compile(r"power|leistung|pot[êe]n|puissance", re.I),
}
Row = tuple[int, list[str]]  # its line, and its cells


@dataclass(frozen=True)
class _Column:
    index: int
    heading: str
    dimension: Dimension | None
    unit: str


def with_curve_read(written: dict[str, Any], folder: Path) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The design with a named file replaced by its points, and what had to be assumed."""
    table = next((value for name, value in written.items() if plain_key(name) == "input"), None)
    if not isinstance(table, dict):
        return written, ()
    keys = {plain_key(name): name for name in table}
    if not isinstance(name := table.get(keys.get("torque_curve")), str | Path):
        return written, ()
    stated, chosen = (_two(table.pop(keys.get(key), None), key) for key in ("curve_units", "curve_columns"))
    try:
        path = folder / str(name).strip().replace("\\", "/")
        text, notices = read_text(path, LARGEST_FILE, "a CSV file", "its path is taken from the design file's folder")
        points = _thinned(_points(text, stated, chosen))
    except DesignError as error:
        raise DesignError(f"{name}: {error.message}", "input.torque_curve") from None
    # Four decimals, because three would read as a thousands separator.
    table[keys["torque_curve"]] = [
        [f"{speed * 30 / pi:.4f} rpm".replace(".0000", ""), f"{torque / 1000:.9g} N*m"] for speed, torque in points
    ]
    return written, tuple(f"{name}: {notice}" for notice in notices)


def _two(given: Any, key: str) -> list[str]:
    if given is not None and (not isinstance(given, list | tuple) or len(given) != 2):
        raise DesignError("two are needed: the speed's, then the torque's or the power's", f"input.{key}")
    return [str(each).strip() for each in given or ()]


def _points(text: str, stated: Sequence[str], chosen: Sequence[str]) -> dict[float, float]:
    """Torque by speed."""
    rows = _rows(unicodedata.normalize("NFKC", text))
    start = next((i for i, (_, cells) in enumerate(rows) if _is_data(cells)), None)
    if start is None:
        raise DesignError("no row has two numbers; give a speed and a torque or a power on each")
    while start > 1 and len(rows[start - 1][1]) == len(rows[start][1]) and _NUMBER.fullmatch(rows[start - 1][1][0]):
        start -= 1  # a row with a spoilt cell is not a header
    width = len(first := rows[start][1])
    headers = [
        cells for _, cells in rows[max(start - 2, 0) : start] if sum(map(bool, cells)) >= min(sum(map(bool, first)), 2)
    ]
    headings = [" ".join(cells[i].strip("-") for cells in headers if i < len(cells)).strip() for i in range(width)]
    columns = [
        _Column(
            i,
            heading,
            *max(_unit_in(heading), _unit_in(_NUMBER.sub("", first[i], 1)), key=lambda found: bool(found[0])),
        )
        for i, heading in enumerate(headings)
        if first[i] or heading
    ]
    data = [cells for _, cells in rows[start:] if _is_data(cells)]
    driving = [
        c
        for c in columns
        if any(c.index < len(cells) and re.match(r"\+?[0.,]*[1-9](?!.*-$)", cells[c.index]) for cells in data)
    ]
    speed, load = _pick(columns if chosen or len(driving) < 2 else driving, stated, chosen)
    points: dict[float, float] = {}
    for line, cells in rows[start:]:
        texts = [cells[each.index] if each.index < len(cells) else "" for each in (speed, load)]
        if not all(texts) or not (_NUMBER.match(texts[0]) or (_NUMBER.match(texts[1]) and re.search(r"\d", texts[0]))):
            continue  # a gap, a repeated header or a summary
        if len(cells) > max([width, *map(len, headers)]) and any(cells[width:]) and _NUMBER.fullmatch(cells[-1]):
            raise DesignError(
                f"line {line} has more columns than the others; with decimal commas, part them by semicolons"
            )
        at, size = (_value(cell, column, line) for cell, column in zip(texts, (speed, load), strict=True))
        if at > 0:
            points[at] = max(points.get(at, 0), size / at if load.dimension is POWER else size)
    if headers and width > max(map(len, headers)) and all(map(_NUMBER.fullmatch, first)):
        raise DesignError("the rows have more columns than the header; with decimal commas, part them by semicolons")
    if not any(points.values()):
        raise DesignError("it has no torque at any speed; give the curve at full load")
    return points


def _rows(text: str) -> list[Row]:
    """Parted by whichever separator leaves the most numbers."""
    lines = [(number, line.strip(" ")) for number, line in enumerate(text.split("\n"), 1) if line.strip()]

    def parted(separator: str, some: Sequence[tuple[int, str]]) -> list[Row]:
        rows = []
        for number, line in some:
            if separator == " ":
                cells = (
                    re.split(r"\s+(?![(\[])", line)
                    if _NUMBER.match(line) or "  " not in line
                    else re.split(r"\s{2,}", line)
                )
            else:
                cells = next(csv.reader([line[:4000]], delimiter=separator, skipinitialspace=True))
            cells = [cell.strip().lstrip("#%").strip() for cell in cells] if not _commented_data(line) else []
            while cells and not cells[-1]:
                cells.pop()
            rows += [(number, cells)] * bool(cells)
        return rows

    return parted(
        max(_SEPARATORS, key=lambda each: sum(_is_data(cells) for _, cells in parted(each, lines[:300]))), lines
    )


def _commented_data(line: str) -> bool:
    return bool(re.match(r"[#%]\s*\d", line))


def _is_data(cells: Sequence[str]) -> bool:
    numbers = [
        cell
        for cell in cells
        if (found := _NUMBER.match(cell)) and (found.end() == len(cell) or _unit_in(cell[found.end() :])[0])
    ]
    return len(numbers) >= 2 and (2 * len(numbers) >= sum(map(bool, cells)))


def _dimension_of(unit: str) -> Dimension | None:
    for dimension in _NAMES:
        try:
            units.quantity(f"1 {unit}", dimension)
        except ValueError:
            continue
        return dimension
    return None


def _unit_in(heading: str) -> tuple[Dimension | None, str]:
    """In brackets, or as its last words."""
    if re.search(r"[x×*/]\s*10+\b|\b10+\s*[x×r]", heading, re.I):
        return None, ""  # a scaled axis: its unit alone would mislead
    words = re.split(r"[\s_,:]+", re.sub(r"[()\[\]<>{}]", " ", heading[:80]).strip())
    tails = [" ".join(words[-count:]) for count in (2, 1)]
    guesses = [*re.findall(r"[(\[{]([^)\]}]{1,20})", heading), *tails, tails[1].partition("/")[2]]
    return next(
        (
            (found, unit)
            for unit in guesses
            if (unit and not unit[0].isdigit()) or unit.startswith("1/")
            if (found := _dimension_of(unit))
        ),
        (None, ""),
    )


def _pick(columns: Sequence[_Column], stated: Sequence[str], chosen: Sequence[str]) -> tuple[_Column, _Column]:
    kinds = [_dimension_of(unit) for unit in stated]
    if stated and (kinds[0] is not SPEED or kinds[1] not in (TORQUE, POWER)):
        raise DesignError('curve_units must be a speed, then a torque or a power, such as ["rpm", "N*m"]')
    listing = ", ".join(f'"{each.heading[:40]}"' if each.heading else str(each.index + 1) for each in columns[:12])
    picked = []
    for role, wanted in enumerate(((SPEED,), (kinds[1],) if stated else (TORQUE, POWER))):
        if chosen:
            fitting = [c for c in columns if chosen[role].lower() in (c.heading.lower(), str(c.index + 1))]
            fitting = fitting or [c for c in columns if chosen[role].lower() in c.heading.lower()]
        else:
            usable = [each for each in columns if not _LOSSES.search(each.heading)]
            by_unit = ([each for each in usable if each.dimension is kind] for kind in wanted)
            by_name = (
                [each for each in usable if not each.dimension and kind and _NAMES[kind].search(each.heading)]
                for kind in wanted
            )
            bare = (
                [columns[role]]
                if len(columns) == 2
                and not any(_NAMES[k].search(columns[role].heading) for k in _NAMES if k is not SPEED or role)
                else []
            )
            fitting = next(filter(None, [*by_unit, *by_name]), bare)
        what = ("the speed", "the torque or the power")[role]
        if len(fitting) != 1:
            raise DesignError(f"it is not clear which column is {what}; name two of {listing} in input.curve_columns")
        column = fitting[0]
        if not column.dimension and not stated:
            raise DesignError(
                f'{what} has no unit in the header; add one, or state input.curve_units, as ["rpm", "N*m"]'
            )
        if not column.dimension:
            column = _Column(column.index, column.heading, kinds[role], stated[role])
        if column.dimension not in wanted or (
            stated
            and column.dimension
            and abs(_scale(column) / units.quantity(f"1 {stated[role]}", column.dimension) - 1) > 1e-9
        ):
            raise DesignError(
                f'"{column.heading}" does not suit {what} as stated; correct curve_units or curve_columns'
            )
        picked.append(column)
    return picked[0], picked[1]


def _scale(column: _Column) -> float:
    assert column.dimension
    return units.quantity(f"1 {column.unit}", column.dimension)


def _value(cell: str, column: _Column, line: int) -> float:
    """A negative load, as a dyno logs at the ends of a run, is none."""
    assert column.dimension
    try:
        return max(units.quantity(f"{cell} {column.unit}" if _NUMBER.fullmatch(cell) else cell, column.dimension), 0)
    except ValueError as error:
        raise DesignError(f"line {line}: {error}") from None


def _thinned(by_speed: dict[float, float]) -> list[tuple[float, float]]:
    points = sorted(by_speed.items())
    step = ceil(len(points) / (MOST_POINTS - 3)) if len(points) > MOST_POINTS else 1
    peaks = (max(points[i : i + step], key=lambda p: p[1]) for i in range(0, len(points), step))
    return sorted({points[0], points[-1], max(points, key=lambda p: p[0] * p[1]), *peaks})
