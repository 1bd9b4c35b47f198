"""Where the project's files and the programs are."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DEPLOY = ROOT / "deploy"
BUILD = Path(os.environ.get("HUFF_BUILD_DIR") or ROOT / "build").resolve()
CORPUS = Path(os.environ.get("HUFF_TEST_DATA") or ROOT.parent / "shared") / "corpus"


def find_program(name: str) -> str:
    """Looks where `unpack_servers` in scripts/setup.sh does."""
    unpacked = ROOT / "build/servers/usr"
    folders = [*os.get_exec_path(), "/usr/sbin", f"{unpacked}/bin", f"{unpacked}/sbin"]
    if program := shutil.which(name, path=os.pathsep.join(folders)):
        return program
    raise FileNotFoundError(f"{name} is not installed; ./run installs what each command needs")


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="huff-loadtest-") as name:
        yield Path(name)
