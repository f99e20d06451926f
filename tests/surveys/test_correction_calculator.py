"""The correction calculator and the explainer. Expected figures are those of the two papers."""

from io import BytesIO

import pandas as pd
import pytest
from django.urls import reverse
from pypdf import PdfReader

from tests.surveys.factories import body

TYPED = {"entry": "one", "before": "40,2", "after": "35.5%", "sensitivity": "80", "specificity": "80", "changed": "no"}
PASTED = TYPED | {"entry": "table", "before": "", "sensitivity": "75", "specificity": "75"}
PASTED["table"] = "Programme\tBefore\tAfter\r\n=Sri Lanka\t43.5\t32.7\r\n<b>Candelaria</b>\t29\t21"


def calculate(client, values):
    return client.post(reverse("correction_calculator"), values)


def test_nothing_is_assumed_until_the_user_says(viewer):
    for page in (viewer.get(reverse("correction_calculator")), calculate(viewer, TYPED | {"sensitivity": ""})):
        assert "Fill in the form" in page.text
        assert "note error" not in page.text


def test_lines_1_and_2_of_table_5(viewer):
    changed = TYPED | {"specificity_after": "90"}
    assert "−4.7 points, and the corrected one −7.8" in calculate(viewer, changed).text
    assert "the opposite way" in calculate(viewer, changed | {"changed": "yes"}).text


def test_a_pasted_table_keeps_its_text_plain_and_has_every_programmes_maps(viewer):
    page = calculate(viewer, PASTED).text
    assert "Maps for &lt;b&gt;Candelaria" in page
    assert "cannot produce the observed prevalence" in page
    table = pd.read_csv(BytesIO(body(calculate(viewer, PASTED | {"download": "csv"}))))
    changes = table.query("statistic == 'prevalence_corrected' and group == 'change'").set_index("indicator")
    expected = {"'=Sri Lanka": -21.6, "<b>Candelaria</b>": float("nan")}  # Table 9
    assert changes["estimate"].to_dict() == pytest.approx(expected, nan_ok=True)


def test_the_answer_downloads_as_a_pdf(viewer):
    pdf = PdfReader(BytesIO(body(calculate(viewer, TYPED | {"download": "pdf"}))))
    assert "Understated" in pdf.pages[0].extract_text()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"after": "135"}, "between 0 and 100"),
        ({"children_after": "900"}, "both sample sizes"),
        ({"design_effect": "2"}, "both sample sizes"),
        ({"specificity": "20"}, "tossing a coin"),
        ({"entry": "table", "table": "A,40,30\nB,40,x"}, "Line 2"),
    ],
)
def test_mistakes_are_explained(viewer, changes, message):
    page = calculate(viewer, TYPED | changes).text
    assert message in page
    assert "Step 5" not in page


def test_the_explainer_is_linked_from_the_distribution_tab_and_follows_its_sliders(viewer, survey):
    explainer = reverse("explainer")
    assert f'href="{explainer}"' in viewer.get(reverse("chapter", args=[survey.pk, "distribution"])).text
    assert "finds 15.9%" in viewer.get(explainer).text
    assert "finds 50.0%" in viewer.post(explainer, {"affected": 50, "deficit": 2, "cutoff": -2}).text
    assert "note error" in viewer.post(explainer, {"affected": 500, "deficit": "nan", "cutoff": -2}).text
