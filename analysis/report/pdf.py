"""A report as PDF. Typst receives the report as JSON data, so no user's text is ever read as markup."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import msgspec
import typst

from analysis.report.chart import Chart
from analysis.report.document import MEANING, Block, Choice, Details, Heading, Link, Report, SideBySide, Table
from analysis.report.svg import FONT_FOLDERS, chart_svg
from analysis.version import VERSION

TEXT_INCHES = 6.85  # A4 less the template's margins
GUTTER_INCHES = 0.2
FLOATS_FROM_PIXELS = 500  # what follows so tall a chart may come before it, rather than leave half a page empty


def report_pdf(report: Report) -> bytes:
    chapters = [{"title": c.title, "blocks": _said_once(_printed(c.blocks, TEXT_INCHES, 0))} for c in report.chapters]
    data = {"title": report.title, "subtitle": report.subtitle, "version": VERSION, "chapters": chapters}
    return typst.compile(
        (files("analysis.report") / "report.typ").read_bytes(),
        sys_inputs={"report": msgspec.json.encode(data).decode()},
        font_paths=_fonts(),
    )


@cache
def _fonts() -> typst.Fonts:
    """Ours, and the system's for other scripts. Finding them takes a moment, so it is done once."""
    return typst.Fonts(font_paths=list(FONT_FOLDERS))


def _printed(blocks: Sequence[Block], inches: float, depth: int) -> Iterator[Any]:
    """The blocks as the template takes them: charts drawn, and what the page folds away laid out under headings."""
    inner = depth  # a heading puts what follows it one level down
    for place, block in enumerate(blocks):
        if isinstance(block, Heading):
            yield {"type": "Heading", "text": block.text, "depth": depth}
            inner = depth + 1
        elif isinstance(block, Chart):
            floats = block.height >= FLOATS_FROM_PIXELS and inches == TEXT_INCHES
            drawn = {"svg": chart_svg(block, inches), "floats": floats}
            yield {"type": "Chart", "title": block.title, "caption": block.caption} | drawn
        elif isinstance(block, SideBySide):
            half = (inches - GUTTER_INCHES) / 2
            yield {"type": "SideBySide", "cells": [list(_printed([cell], half, depth)) for cell in block.blocks]}
        elif isinstance(block, Details):
            if block.printed:
                yield {"type": "Heading", "text": block.title, "depth": max(inner, 1)}
                yield from _printed(block.blocks, inches, max(inner, 1) + 1)
        elif isinstance(block, Choice):
            for option in block.options:
                if option.printed:
                    if not _names_itself(option.blocks, option.label):
                        yield {"type": "Heading", "text": option.label, "depth": inner}
                    yield from _printed(option.blocks, inches, inner + 1)
        elif not isinstance(block, Link):
            opens = place == 0 or isinstance(blocks[place - 1], Heading)
            yield msgspec.to_builtins(block) | {"leads": opens and place + 1 < len(blocks)}  # stays with the next block


def _said_once(blocks: Iterable[Any]) -> list[Any]:
    """Each option of a choice explains itself on the page. In print they follow one another, and once is enough."""
    kept, said = [], set()
    for block in blocks:
        if block["type"] == "Note" and block.get("title") == MEANING:
            if block["text"] in said:
                continue
            said.add(block["text"])
        kept.append(block)
    return kept


def _names_itself(blocks: Sequence[Block], label: str) -> bool:
    return len(blocks) == 1 and isinstance(blocks[0], Table | Chart) and blocks[0].title.startswith(label)
