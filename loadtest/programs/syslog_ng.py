"""syslog-ng, which follows a file and sends its lines by the recipe in docs/archives.md."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from loadtest.paths import ROOT, find_program
from loadtest.programs.process import Process


def recipe(shipper: str) -> str:
    """The block of docs/archives.md whose first line is a comment with that name."""
    blocks = (ROOT / "docs/archives.md").read_text().split("```")[1::2]
    [block] = [block.split("\n", 1)[1] for block in blocks if f"\n# {shipper}" in block]
    return block


class SyslogNg(Process):
    def __init__(self, address: str, token: str) -> None:
        super().__init__()
        self._program = Path(find_program("syslog-ng"))
        self._libraries = self._program.parents[1] / "lib/syslog-ng"
        self._source = self.folder / "source.log"
        self._source.touch()
        (self.folder / "conf").write_text(
            "@version: current\n"
            f'source s_src {{ file("{self._source}" flags(no-parse) follow-freq(0.05)); }};\n'
            + recipe("syslog-ng").replace("huffd:8080", address).replace("TOKEN", token))

    def command(self) -> Sequence[object]:
        [modules] = self._libraries.glob("[0-9]*")
        return [self._program, "--foreground", "--stderr", "--no-caps", f"--module-path={modules}",
                *(f"--{flag}={self.folder / name}" for flag, name in [
                    ("cfgfile", "conf"), ("persist-file", "persist"), ("pidfile", "pid"),
                    ("control", "control")])]

    def variables(self) -> Mapping[str, str]:
        return {"LD_LIBRARY_PATH": str(self._libraries)}

    def write_numbered(self, numbers: range) -> None:
        with self._source.open("a") as source:
            source.writelines(f"order {number} was paid\n" for number in numbers)
