"""Users' text stays text. The library's own tests cover charts and files in depth; these follow it through the app."""

import csv
import re
from io import BytesIO, StringIO

import openpyxl
import pytest
from django.urls import reverse
from pypdf import PdfReader

from analysis.simulation import simulate_survey
from analysis.survey.options import SurveyOptions
from surveys.actions.analyses import describe_analysis
from surveys.actions.projects import describe_project
from surveys.actions.sharing import publish_dashboard
from tests.surveys.factories import analysed, body

MARKUP = '=1+1<img src=x onerror="go()">#panic("x") $\\frac{$ {{7|add:7}}'


@pytest.fixture
def survey(access):
    table = simulate_survey(9, 12).replace({"district": {"Hills": MARKUP}}).astype({"id": str})
    table.loc[0, "id"] = MARKUP
    survey = analysed(access, table.rename(columns={"district": "<img>"}), options=SurveyOptions(by=("<img>",)))
    describe_analysis(access, survey, f"{MARKUP}\r\nSet-Cookie: a=b", MARKUP)
    describe_project(access, MARKUP, MARKUP)
    return survey


def test_no_page_holds_markup_or_inline_script_and_all_forbid_it(access, owner, survey):
    chapters = owner.get(survey.get_absolute_url()).context["outline"].chapters
    paths = [reverse("chapter", args=[survey.pk, slug]) for slug in chapters]
    paths += [reverse(r, args=[survey.pk]) for r in ("children", "mapping", "options", "details", "delete_analysis")]
    paths += [reverse(r, args=[access.project.pk]) for r in ("dashboard", "sharing", "activity", "delete_project")]
    for path in ["/", publish_dashboard(access, 0, MARKUP).get_absolute_url(), *paths]:
        page = owner.get(path)
        assert "&lt;img src=x" in page.text, path
        assert not re.search(r"<img>|<img src=x|<script(?![^>]* src=)", page.text), path
        assert "script-src 'self';" in page["Content-Security-Policy"]


def test_downloads_hold_no_formula_and_their_headers_no_line_break(access, owner, survey):
    paths = {name: reverse("download", args=[survey.pk, name]) for name in ("results.csv", "children.csv")}
    for path in [*paths.values(), reverse("dashboard_file", args=[access.project.pk, "csv"])]:
        response = owner.get(path)
        cells = [cell for row in csv.reader(StringIO(body(response).decode("utf-8-sig"))) for cell in row]
        assert any(cell.startswith("'=1+1") for cell in cells)
        assert not any(cell.startswith(("=", "'-")) for cell in cells)
        assert re.fullmatch(r'attachment; filename="[^"\r\n<>\\]+\.csv"', response["Content-Disposition"])
    workbook = openpyxl.load_workbook(BytesIO(body(owner.get(reverse("download", args=[survey.pk, "results.xlsx"])))))
    cells = [cell for sheet in workbook for row in sheet for cell in row]
    assert any(cell.value == MARKUP for cell in cells)
    assert not any(cell.data_type == "f" for cell in cells)


def test_pdfs_print_markup_as_it_was_typed(access, owner, survey):
    dashboard = reverse("dashboard_file", args=[access.project.pk, "pdf"])
    for path in (dashboard, reverse("download", args=[survey.pk, "report.pdf"])):
        text = PdfReader(BytesIO(body(owner.get(path)))).pages[0].extract_text()
        assert "".join(MARKUP.split()) in "".join(text.split())
