"""The worked example of docs/api.md, run as it is printed."""

import json
import re
import shutil
import subprocess

from tests.needs import need
from tests.resilience.client import SURVEY
from tests.resilience.compose import CHECKOUT


def test_the_example_goes_from_a_file_to_a_report(embedded, tmp_path):
    need(shutil.which("curl") and shutil.which("jq"), "curl or jq is not on the PATH")
    (script,) = re.findall(r"```sh\n(.*?)```", (CHECKOUT / "docs" / "api.md").read_text(), re.DOTALL)
    (tmp_path / "survey.csv").write_bytes(SURVEY)
    given = embedded.environment | {"API": f"{embedded.url}/api/v1", "TOKEN": embedded.user.token}
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=given, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    stunting = json.loads(done.stdout[done.stdout.rindex("{") :])
    assert stunting["statistic"] == "below_2" and stunting["low"] < stunting["estimate"] < stunting["high"]
