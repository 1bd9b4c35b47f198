"""The load scenarios that run the files in deploy/ for real."""

import subprocess
import sys

import pytest

from loadtest.paths import ROOT


@pytest.mark.parametrize("scenario, programs", [
    ("restart", ["haproxy", "wrk"]),
    ("prometheus", ["haproxy", "prometheus"]),
])
def test_scenario_keeps_its_promises(need, scenario, programs):
    for program in programs:
        need(program)
    assert subprocess.run([sys.executable, "-B", "-m", "loadtest", scenario],
                          cwd=ROOT).returncode == 0
