"""`scripts/demo`, past its installing."""

import subprocess
import sys

import pytest

from gridlife.server.embedded.ports import free_port
from tests.support.paths import ROOT
from tests.support.stack import clean_environment

pytestmark = pytest.mark.slow

DEMO = ROOT / "scripts" / "demo.py"


def test_the_demo_prints_the_comparison_and_ends_with_the_decision_sheet(tmp_path):
    command = [sys.executable, DEMO, "--exit", f"--port={free_port()}"]
    env = clean_environment(TMPDIR=str(tmp_path))
    demo = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert demo.returncode == 0, demo.stderr

    thesis, condition = (
        [int(total.replace(",", "")) for total in line.split()[1:]]
        for line in demo.stdout.splitlines()
        if line.startswith("  total")
    )
    # The worked case's exact expectations: baseline, repair and renew.
    assert thesis == pytest.approx([1_356_250, 1_249_835, 1_128_318], rel=0.002)
    # The explanation holds only while upkeep is cheaper than letting the line fail.
    assert condition[0] < thesis[0]
    assert "Why they differ" in demo.stdout
    assert "Recommended: renew" in demo.stdout
    [report] = tmp_path.iterdir()
    assert demo.stdout.splitlines()[-1] == f"The decision sheet is in {report}"
    sheet = report.read_text(encoding="utf-8")
    assert "<title>Decision sheet: Skråstadvarden</title>" in sheet
    assert "demo approver" in sheet
    assert "The risk analysis is illustrative" in sheet
