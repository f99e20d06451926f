import pandas as pd
import pytest

from analysis.screening.own import screening_template
from analysis.screening.simulate import simulate_screening
from anthroweb.cli import main

BUILT_IN = ["--healthy", "dutch1997", "--disease", "turner"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "girl.csv").write_text("id,sex,age_months,height\nA,f,72,109\nB,f,72,100\nC,m,72,100\n")
    return tmp_path


def test_the_papers_girl_from_file_to_file(folder, capsys):
    assert main(["screen", "girl.csv", "--out", "out", "--no-pdf", *BUILT_IN]) == 0
    children = pd.read_csv("out/children.csv")
    assert children.loc[0, ["sds", "llr", "probability"]].tolist() == pytest.approx([-1.94, 1.48, 0.00176], rel=0.003)
    assert pd.read_csv("out/referrals.csv")["id"].tolist() == ["B"]
    assert len(pd.read_csv("out/referral_table.csv")) == 26
    assert "has no boys" in capsys.readouterr().out


def test_several_diseases_with_a_reference_of_the_users_own_and_a_pdf(folder):
    simulate_screening(40, 12).to_csv("visits.csv", index=False)
    screening_template().eval("mean = mean + 2").to_csv("Milder.csv", index=False)
    more = ["--disease", "Milder.csv", "--prevalence", "1/2500", "--prevalence", "0.1%"]
    assert main(["screen", "visits.csv", "--out", "out", *BUILT_IN, *more]) == 0
    children = pd.read_csv("out/children.csv")
    assert children["probability"].tolist() == pytest.approx(
        children["probability_turner_syndrome"] + children["probability_milder"]
    )
    assert (folder / "out/report.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--disease", "noonan"], "neither a file nor one of the references"),
        (["--disease", "faulty.csv"], "faulty.csv: Row 3 of the reference"),
        (["--prevalence", "2500"], "is not a prevalence"),
        (["--prevalence", "1%", "--prevalence", "2%"], "one prevalence for each disease"),
        (["--sds-limit", "2.5"], "--sds-limit"),
    ],
)
def test_faulty_options_exit_2_and_write_nothing(folder, capsys, options, words):
    (folder / "faulty.csv").write_text("sex,age_months,mean,sd\nf,72,104,4\nf,84,110,0\n")
    assert main(["screen", "girl.csv", "--out", "out", *BUILT_IN, *options]) == 2
    assert words in capsys.readouterr().err
    assert not (folder / "out").exists()
