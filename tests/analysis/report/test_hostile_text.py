"""A survey whose groups, IDs and title are markup or formulas: each must come out as the text that was typed."""

import csv
import html
import io

import numpy as np
import openpyxl
import pytest
from pypdf import PdfReader

from analysis.report.audience import TEAM
from analysis.report.chart import Axis, Chart, Line, Points, Rule, category_axis
from analysis.report.csv_files import child_files, csv_cell, results_frame, write_csv
from analysis.report.document import Card, Cards, Chapter, Facts, Heading, Note, Report, Table, Text
from analysis.report.pdf import report_pdf
from analysis.report.plotly_figure import plotly_figure
from analysis.survey.workbook import survey_workbook
from tests.analysis.survey.made_up import analysed

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@A1", "\t=A1"]
MARKUP = ["<b>bold</b>", "<a href='x'>&amp;</a>", "#panic()", "*a* _b_ ]", "$\\frac{$", "$x^2$", "_hidden", "%{x}"]
HOSTILE = [*FORMULAS, *MARKUP, "two\nlines", 'a,"b"', "<r><t>x</t></r>", "{=A1}", "http://example.org"]


@pytest.fixture(scope="module")
def findings():
    names = np.repeat(HOSTILE, 3)
    return analysed({"haz": np.linspace(-4, -1, len(names)), "district": names, "id": names}, by=("district",))


def chart(text):
    marks = [Line(text, [0, 1], [0, 1]), Points("", [0], [0], labels=[text], labelled=True), Rule("x", 0.5, text)]
    return Chart("", Axis(text), category_axis([text], text), marks, height=160)


def rows_of(frame):
    file = io.BytesIO()
    write_csv(frame, file)
    assert file.getvalue().startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(file.getvalue().decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", HOSTILE)
def test_plotly_labels(text):
    figure = plotly_figure(chart(text))
    layout, (line, points) = figure["layout"], figure["data"]
    labels = [line["name"], *points["text"], *layout["yaxis"]["ticktext"], layout["xaxis"]["title"]["text"]]
    for label in [*labels, layout["shapes"][0]["label"]["text"]]:
        assert not any(markup in label for markup in ("<", "$", "%{", "\n"))
        assert html.unescape(label).split() == text.split()


@pytest.mark.parametrize("text", [*MARKUP, "two\nlines"])
def test_pdf(text):
    blocks = [Heading(text), Text(text), Note(text), Facts([("", text)]), Cards([Card(text, "")])]
    blocks += [Table(text, [text], [[text]], text), chart(text)]
    (page,) = PdfReader(io.BytesIO(report_pdf(Report(text, text, [Chapter("a", text, blocks)])))).pages
    # The title, subtitle, chapter and footer; five blocks; four places in the table, and six in the chart.
    assert "".join(page.extract_text().split()).count("".join(text.split())) == 4 + 5 + 4 + 6


def test_pdf_takes_control_characters_and_other_scripts():
    text = "a\x00\x1b\ufffe کابل 北京 " + "W" * 200
    report = Report(text, "", [Chapter("a", "Summary", [Table("", ["x"], [[text]]), chart(text)])])
    assert "Summary" in PdfReader(io.BytesIO(report_pdf(report))).pages[0].extract_text()


def test_csv(findings):
    safe = {"'" + text if text in FORMULAS else text for text in HOSTILE}
    children = rows_of(dict(child_files(findings))["children.csv"])
    assert {child["id"] for child in children} == {child["district"] for child in children} == safe
    assert children[0]["haz"] == "-4"
    assert {row["group"] for row in rows_of(results_frame(findings.results)) if row["by"] == "district"} == safe


@pytest.mark.parametrize("number", ["-1.5", "-3", "+2", "-1e-3", "-.5"])
def test_a_negative_number_in_the_files_own_text_stays_a_number(number):
    assert csv_cell(number) == number


def test_workbook(findings):
    book = openpyxl.load_workbook(io.BytesIO(survey_workbook(findings.report(TEAM), findings.results)))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert not any(cell.hyperlink for cell in cells)
    assert {*HOSTILE} <= {cell.value for cell in book["Height-for-age"]["A"]}
    assert pytest.approx(-2.5) in [cell.value for cell in cells if cell.data_type == "n"]
