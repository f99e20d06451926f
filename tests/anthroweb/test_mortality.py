import pandas as pd
import pytest
from pypdf import PdfReader

from analysis.mortality.simulate import CENTRES, simulate_admissions
from anthroweb.cli import main
from tests.analysis.mortality.registers import analysed

REGISTER = simulate_admissions(7, CENTRES[:3])


def run(tmp_path, register, *options):
    register.to_csv(tmp_path / "register.csv", index=False)
    return main(["mortality", str(tmp_path / "register.csv"), "--out", str(tmp_path / "out"), *options])


def written(tmp_path, name):
    return pd.read_csv(tmp_path / "out" / name, encoding="utf-8-sig")


def test_a_register_gives_the_librarys_figures_a_risk_for_each_child_and_a_pdf(tmp_path, capsys):
    assert run(tmp_path, REGISTER) == 0
    assert "Observed ÷ expected" in capsys.readouterr().out
    estimates = [figure.estimate for figure in analysed(REGISTER).results]
    assert written(tmp_path, "results.csv")["estimate"].tolist() == pytest.approx(estimates, nan_ok=True)
    assert written(tmp_path, "children.csv")["risk_percent"].count() == len(REGISTER)
    first_page = PdfReader(tmp_path / "out/report.pdf").pages[0].extract_text()
    assert "Funnel plot" in first_page


def test_a_column_headed_died_needs_no_explaining(tmp_path):
    known = REGISTER[REGISTER["outcome"] != "defaulted"]
    register = known.assign(died=(known["outcome"] == "died").astype(int)).drop(columns="outcome")
    assert run(tmp_path, register, "--no-pdf") == 0
    assert (written(tmp_path, "children.csv")["outcome"] == "died").sum() == register["died"].sum()


def test_the_ages_can_be_chosen(tmp_path):
    assert run(tmp_path, REGISTER, "--ages", "6-23", "--no-pdf") == 0
    children = written(tmp_path, "children.csv")
    assert ((children["left_out"] == "Older than 23 months") == (REGISTER["age_months"] > 23)).all()


def test_a_file_with_no_outcome_names_the_option_that_settles_it(tmp_path, capsys):
    assert run(tmp_path, REGISTER.drop(columns="outcome")) == 2
    assert "--map outcome=" in capsys.readouterr().err
