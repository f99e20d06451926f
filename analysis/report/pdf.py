"""A report as PDF. Typst receives the report as JSON data, so no user's text is ever read as markup."""

from collections.abc import Iterable, Iterator
from importlib.resources import files
from typing import Any

import msgspec
import typst

from analysis.report.chart import Chart
from analysis.report.document import Block, Choice, Details, Link, Report, SideBySide
from analysis.report.svg import FONT_FOLDERS, chart_svg
from analysis.version import VERSION

TEXT_INCHES = 6.85  # A4 less the template's margins
GUTTER_INCHES = 0.2


def report_pdf(report: Report) -> bytes:
    chapters = [{"title": c.title, "blocks": list(_printed(c.blocks, TEXT_INCHES, 0))} for c in report.chapters]
    data = {"title": report.title, "subtitle": report.subtitle, "version": VERSION, "chapters": chapters}
    return typst.compile(
        (files("analysis.report") / "report.typ").read_bytes(),
        sys_inputs={"report": msgspec.json.encode(data).decode()},
        font_paths=[str(folder) for folder in FONT_FOLDERS],
    )


def _printed(blocks: Iterable[Block], inches: float, depth: int) -> Iterator[Any]:
    """The blocks as the template takes them: charts drawn, and what the page folds away laid out under headings."""
    for block in blocks:
        if isinstance(block, Chart):
            yield {"type": "Chart", "title": block.title, "caption": block.caption, "svg": chart_svg(block, inches)}
        elif isinstance(block, SideBySide):
            half = (inches - GUTTER_INCHES) / 2
            yield {"type": "SideBySide", "cells": [list(_printed([cell], half, depth)) for cell in block.blocks]}
        elif isinstance(block, Details):
            yield {"type": "Heading", "text": block.title, "depth": depth + 1}
            yield from _printed(block.blocks, inches, depth + 1)
        elif isinstance(block, Choice):
            for option in block.options:
                if option.printed:
                    yield {"type": "Heading", "text": option.label, "depth": depth}
                    yield from _printed(option.blocks, inches, depth + 1)
        elif not isinstance(block, Link):
            yield msgspec.to_builtins(block) | {"depth": depth}
