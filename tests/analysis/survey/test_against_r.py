"""An awkward survey, from its file to its figures, against independent.R and R's survey package."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis import SurveyOptions, analyse_survey, read_children
from analysis.children import children_frame
from analysis.growth import who
from analysis.simulation import measurement_at
from tests.needs import need

SIZE = 900
EDGE_AGES = [0, 5.99, 6, 8.99, 9, 23.99, 24, 29.99, 30, 59.99, 60, 60.5, 120, 120.01, 228, 228.01]
# Months, cm and kg: the ends of the tables of weight-for-height, and of the weights that WHO will score.
EDGE_BODIES = [
    *[(0.1, 44.9, 2.4), (0.1, 45, 2.4), (23, 110, 17), (23, 110.1, 17), (25, 64.9, 7), (25, 65, 7), (59, 120, 22)],
    *[(59, 120.1, 22), (np.nan, 86.9, 11), (np.nan, 87, 11), (1, 50, 0.9), (1, 50, 0.8), (50, 99, 58), (50, 99, 58.1)],
]


def awkward_survey(seed):
    """Two strata have one cluster, all reuse cluster numbers, ages pass both references, and each column has gaps."""
    rng = np.random.default_rng(seed)
    months = np.where(rng.random(SIZE) < 0.7, rng.uniform(0, 60, SIZE), rng.uniform(60, 228, SIZE)).round(2)
    months[100:196] = np.repeat(EDGE_AGES, 6)
    boy = rng.random(SIZE) < 0.5
    frame = children_frame(sex=np.where(boy, "male", "female"), age_months=np.minimum(months, 228))
    height = measurement_at("haz", frame, rng.normal(-1.2, 1.8, SIZE))
    weight = measurement_at("baz", frame, np.clip(rng.normal(-0.7, 1.5, SIZE), -6, 2.5)) * (height / 100) ** 2
    stratum = rng.choice(list("ABCDE"), SIZE, p=[0.4, 0.3, 0.2, 0.05, 0.05])
    survey = pd.DataFrame(
        {
            "stratum": stratum,
            "cluster": np.where(stratum < "D", rng.integers(1, 9, SIZE), 1),
            "sampling_weight": rng.lognormal(0, 0.7, SIZE).round(3) * (rng.random(SIZE) > 0.02),
            "district": np.where((stratum == "A") | (stratum == "D"), "North", rng.choice(["South", "West"], SIZE)),
            "sex": np.where(boy, "m", "f"),
            "age_months": months,
            "height": height.round(1),
            "weight": weight.round(1),
            "position": rng.choice(["l", "h"], SIZE),
            "oedema": np.where(rng.random(SIZE) < 0.04, "y", "n"),
            "muac": rng.normal(140, 14, SIZE).round(),
        }
    )
    survey.loc[rng.choice(SIZE, 12), "district"] = "Tiny"
    survey = survey.mask(rng.random(survey.shape) < 0.03)
    survey.loc[: len(EDGE_BODIES) - 1, ["age_months", "height", "weight"]] = EDGE_BODIES
    survey.loc[: len(EDGE_BODIES) - 1, ["position", "oedema", "sex"]] = [None, "n", "f"]
    return survey


def worked_in_r(survey, folder, flags, ages):
    found = shutil.which("Rscript") and not subprocess.call(
        ["Rscript", "-e", "stopifnot(nzchar(system.file(package='survey')))"]
    )
    need(found, "R with its survey package is not installed")
    survey.to_csv(folder / "survey.csv", index=False)
    pd.concat(
        pd.DataFrame(rows.T, columns=list("xlms")).assign(name=name, sex=sex)
        for name, table in who._tables().items()
        for sex, rows in zip("fm", table, strict=True)
    ).to_csv(folder / "lms.csv", index=False)
    subprocess.run(["Rscript", Path(__file__).with_name("independent.R"), folder, flags, *map(str, ages)], check=True)
    return pd.read_csv(folder / "scores.csv"), pd.read_csv(folder / "figures.csv")


@pytest.mark.parametrize(("seed", "flags", "ages"), [(1, "smart", (0, 59)), (2, "who", (60, 228))])
def test_an_awkward_survey(tmp_path, seed, flags, ages):
    scores, figures = worked_in_r(awkward_survey(seed), tmp_path, flags, ages)
    children = read_children(tmp_path / "survey.csv", keep=["district"])
    findings = analyse_survey(children, SurveyOptions(by=("district",), flags=flags, ages=ages))
    pd.testing.assert_frame_equal(findings.children.frame[list(scores)], scores)
    assert len(figures) > 100
    for row in figures.to_dict("records"):
        figure = findings.results.get(*row["name"].split("."), row["by"], row["group"])
        wanted = {name: row[name] for name in figure._fields[4:] if pd.notna(row[name])}
        assert {name: getattr(figure, name) for name in wanted} == pytest.approx(wanted, abs=1e-4), row
