"""nginx, which answers /encode with a fixed reply and serves /file with gzip level 1."""

from collections.abc import Sequence
from pathlib import Path
from string import Template

from loadtest.paths import find_program
from loadtest.programs.process import Server


class Nginx(Server):
    def __init__(self, file: bytes, cpu: int) -> None:
        super().__init__(cpu)
        template = Template(Path(__file__).with_name("nginx.conf").read_text())
        (self.folder / "nginx.conf").write_text(template.substitute(address=self.address))
        (self.folder / "file").write_bytes(file)

    def command(self) -> Sequence[object]:
        return [find_program("nginx"), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"]
