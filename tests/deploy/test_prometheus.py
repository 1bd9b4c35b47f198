import re
from pathlib import Path

from loadtest.clients.connection import get
from loadtest.paths import DEPLOY
from loadtest.programs.huffd import Huffd
from loadtest.programs.prometheus import configure


def test_promtool_accepts_the_configuration(tool, tmp_path):
    result = tool("promtool", "check", "config", configure(tmp_path, "", {}))
    assert "2 rule files found" in result.stdout


def test_rules_give_the_expected_values_and_alerts(tool):
    result = tool("promtool", "test", "rules", Path(__file__).with_name("rules_test.yml"))
    assert "SUCCESS" in result.stdout


def test_rules_use_only_metrics_that_huffd_has(tmp_path):
    (tmp_path / "any.dict").write_text("any")
    rules = "".join(path.read_text() for path in DEPLOY.glob("prometheus/*.yml"))
    used = set(re.findall(r"(?<![:\w])(?:huffd|process)_\w+", rules))
    with Huffd("--dictionary-dir", tmp_path, "--archive-dir", tmp_path / ".archives") as server:
        exported = set(re.findall(r"^\w+", get(server.port, "/metrics"), re.MULTILINE))
    assert used and used <= exported
