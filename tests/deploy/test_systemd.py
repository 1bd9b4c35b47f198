import re
import shlex
import shutil

from loadtest.paths import BUILD, DEPLOY
from loadtest.programs.huffd import Huffd
from loadtest.programs.process import eventually

UNIT = DEPLOY / "systemd/huffd.service"


def test_systemd_has_no_complaint_about_the_unit(tool, tmp_path):
    # The check wants the program in a standard folder, so it gets a root of its own.
    for file, folder in [(BUILD / "huffd", "usr/bin"), (UNIT, "usr/lib/systemd/system")]:
        (tmp_path / folder).mkdir(parents=True)
        shutil.copy(file, tmp_path / folder)
    result = tool("systemd-analyze", "verify", f"--root={tmp_path}", "--recursive-errors=no",
                  UNIT.name)
    assert result.stdout + result.stderr == ""


def test_the_reload_command_makes_huffd_reload(tool):
    command = shlex.split(re.search(r"^ExecReload=-?(.*)", UNIT.read_text(), re.MULTILINE)[1])
    with Huffd("--log-level", "info") as server:
        tool(*command, MAINPID=str(server.child.pid))
        assert eventually(lambda: "reloading" in server.log())


def test_unit_is_hardened(tool):
    result = tool("systemd-analyze", "security", "--offline=true", UNIT)
    # From 0 to 10. A unit with no protection has 9.6.
    assert float(re.search(r"Overall exposure level .*: (\d+\.\d)", result.stdout)[1]) < 1.5
