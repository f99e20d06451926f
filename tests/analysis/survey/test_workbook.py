from io import BytesIO

import pandas as pd
import pytest

from analysis.report.audience import TEAM
from analysis.survey.workbook import survey_workbook
from tests.analysis.survey.made_up import analysed, simulated_columns


def sheets_of(findings):
    return pd.read_excel(BytesIO(survey_workbook(findings.report(TEAM), findings.results)), None, engine="calamine")


@pytest.fixture(scope="module")
def findings():
    return analysed(simulated_columns(), by=("district",))


def test_the_table_has_the_names_of_whos_package(findings):
    table = sheets_of(findings)["WHO anthro"].set_index("Group")
    assert list(table.columns[:7]) == ["HAZ_pop", "HAZ_unwpop", "HA_3_r", "HA_3_se", "HA_3_ll", "HA_3_ul", "HA_2_r"]
    assert table.shape == (21 + 3, 4 * 31 + 10)
    for row, column, key, field in [
        ("All", "HA_2_r", ("haz", "below_2"), "estimate"),
        ("All", "WH2_ll", ("whz", "above_2"), "low"),
        ("All", "BMI_stdev", ("baz", "sd"), "estimate"),
        ("All", "HA_2_WH_2_ul", ("haz_whz", "stunted_wasted"), "high"),
        ("Sex: Female", "WAZ_unwpop", ("waz", "below_2", "sex", "female"), "n"),
        ("Age + sex: 12-23 mo.Male", "WA_se", ("waz", "mean", "age_group_sex", "12-23 male"), "se"),
        ("Geographical region: Hills", "HA_r", ("haz", "mean", "district", "Hills"), "estimate"),
    ]:
        assert table.loc[row, column] == pytest.approx(getattr(findings.results.get(*key), field))
    empty = table.loc["Age group: 00-05 mo"].dropna()
    assert empty.to_dict() == {name: 0 for name in table.columns if name.endswith("pop")}


def test_every_figure_is_in_it(findings):
    estimates = sheets_of(findings)["All results"]["estimate"].tolist()
    assert estimates == pytest.approx([figure.estimate for figure in findings.results], nan_ok=True)


def test_only_muac():
    assert list(sheets_of(analysed({"muac": range(100, 160)}))) == ["Summary", "GAM by MUAC", "All results"]
