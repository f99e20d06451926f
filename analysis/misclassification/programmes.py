"""Programmes known only by the prevalences in their reports: typed in, or pasted from a spreadsheet."""

import csv
import re
from math import isfinite

from msgspec import Struct

from analysis.errors import InputError

MOST_PROGRAMMES = 100
LAYOUT = "Each line needs a name, the percentage before and the percentage after. It may add the two sample sizes"
LAYOUT += " and then a design effect. Paste them from a spreadsheet, or put semicolons between them."


class Programme(Struct, frozen=True):
    name: str
    before: float  # percentages
    after: float
    children: tuple[int, int] | None = None  # before and after; without them there are no intervals
    design_effect: float | None = None

    def __post_init__(self) -> None:
        if not (0 <= self.before <= 100 and 0 <= self.after <= 100):
            raise InputError("A prevalence is a percentage between 0 and 100.")
        if self.children and not 1 <= min(self.children) <= max(self.children) <= 1e9:
            raise InputError("A sample has at least one child, and at most a thousand million.")
        if self.design_effect is not None and not 0.1 <= self.design_effect <= 100:
            raise InputError("A design effect lies between 0.1 and 100, and is usually between 1 and 3.")


def parse_programmes(text: str) -> list[Programme]:
    """Cells are parted by tabs, semicolons, commas or wide gaps. A first line with no figures is the headings."""
    if not re.search(r"[\t;]|, |\D,|,\D", text):  # any comma is within a number
        text = re.sub(r"(?<=\S) {2,}(?=\S)", "\t", text)
    delimiter = next((mark for mark in "\t;" if mark in text), ",")
    programmes: list[Programme] = []
    lines = [(place, line) for place, line in enumerate(text.splitlines(), 1) if line.strip(f" {delimiter}")]
    for place, line in lines:
        try:
            name, *cells = (cell.strip() for cell in next(csv.reader([line], delimiter=delimiter)))
            if place == lines[0][0] and cells and not any(map(_is_figure, cells)):
                _check_headings(cells)
                continue
            if delimiter == "," and len(cells) == 4 and re.fullmatch(r"\d{1,2}%?", cells[3]):
                raise InputError("This looks like figures with decimal commas. Part the cells with semicolons.")
            programmes.append(read_programme(name or f"Line {place}", cells))
        except (InputError, csv.Error) as error:
            raise InputError(f"Line {place}: {error}") from None
    if not 0 < len(programmes) <= MOST_PROGRAMMES:
        raise InputError(f"Paste between 1 and {MOST_PROGRAMMES} programmes. {LAYOUT}")
    return programmes


def _is_figure(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[\d.,\s]+%?", cell))


def _check_headings(cells: list[str]) -> None:
    """Columns go by position, so headings that say otherwise must not pass in silence."""
    first, second = (cell.casefold() for cell in [*cells, ""][:2])
    if re.search("after|endline", first) or re.search(r"before|baseline|\bn\b|sample|size", second):
        raise InputError(f"The columns seem to be in another order. {LAYOUT}")


def read_programme(name: str, cells: list[str]) -> Programme:
    """The cells are the two prevalences, and may go on to the two sample sizes and the design effect."""
    while cells and not cells[-1]:
        cells.pop()
    if not 2 <= len(cells) <= 5:
        raise InputError(LAYOUT)
    if cells[2:] and not (cells[3:] and all(cells[2:4])):
        raise InputError("Give both sample sizes or neither. A design effect needs them too.")
    children = (_children(cells[2]), _children(cells[3])) if cells[2:] else None
    return Programme(name, _decimal(cells[0]), _decimal(cells[1]), children, _decimal(cells[4]) if cells[4:] else None)


def _decimal(cell: str) -> float:
    try:
        value = float(cell.removesuffix("%").replace(",", "."))
    except ValueError:
        value = float("nan")
    if not isfinite(value):
        raise InputError(f'"{cell}" is not a number.')
    return value


def _children(cell: str) -> int:
    if not re.fullmatch(r"\d{1,10}|\d{1,3}([,.\s]\d{3}){1,3}", cell):
        raise InputError(f'"{cell}" is not a number of children.')
    return int(re.sub(r"\D", "", cell))
