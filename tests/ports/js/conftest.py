import json
import shutil
from pathlib import Path

import pytest

from agreement import run
from loadtest.paths import ROOT


@pytest.fixture(scope="session")
def package():
    [file] = (ROOT / "build/dist").glob("huffd-*.tgz")
    return file


@pytest.fixture(scope="session")
def project(package, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "package.json").write_text(json.dumps({"type": "module"}))
    run("npm", "install", "--offline", "--no-audit", "--no-fund", package, cwd=folder)
    for script in Path(__file__).parent.glob("*.js"):
        shutil.copy(script, folder)
    return folder
