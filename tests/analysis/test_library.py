import re
import subprocess
import sys
from pathlib import Path

import pandas as pd

import analysis
from analysis.simulation import simulate_survey

PAGE = (Path(__file__).parents[2] / "docs/library.md").read_text(encoding="utf-8")


def test_the_example_in_the_docs_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    simulate_survey(12, 20).to_csv("survey.csv", index=False)
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    assert re.fullmatch(r"Stunting: .* to .*\n(GAM in \w+: [\d.]+%\n){3}", capsys.readouterr().out)
    assert len(names["scores"]) == 240
    assert pd.DataFrame(names["findings"].results)["estimate"].notna().any()
    assert Path("report.pdf").read_bytes().startswith(b"%PDF")


def test_every_public_name_exists_and_is_documented():
    for name in analysis.__all__:
        assert getattr(analysis, name)
        assert f"`{name}" in PAGE


def test_importing_the_package_loads_nothing():
    code = "import analysis, sys; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
