"""The package as its users get it: installed from git, typed, and as a codec of Zarr."""

import json
import shutil
import sys

import numpy
import pytest
import zarr

from agreement import manual_examples, run
from loadtest.paths import BUILD, ROOT


@pytest.mark.parametrize("example, output", zip(manual_examples("python"),
                                                ["oatmeal", "1234.56", "oatmeal"], strict=True),
                         ids=["buffers", "zarr", "service"])
def test_the_manuals_examples_run(python, service, example, output):
    assert output in python(example, HUFFD_URL=service)


def test_has_the_version_of_the_programs(huff, site):
    assert run(BUILD / "huff", "--version").split()[-1].decode() == huff.__version__
    assert (site / f"huff-{huff.__version__}.dist-info").is_dir()


@pytest.mark.parametrize("order", "CF")
def test_zarr_finds_the_codec_by_its_id(huff, python, tmp_path, order):
    values = (numpy.arange(90_000) / 100).reshape(300, 300)
    stored = zarr.array(values, chunks=(100, 70), order=order, compressor=huff.Codec(level=2),
                        store=str(tmp_path / "array"))
    assert stored.nbytes_stored < stored.nbytes
    numpy.save(tmp_path / "values.npy", values)
    assert python("""if True:
        import numpy, zarr
        stored = zarr.open("array")
        print(stored.compressor.level, (stored[:] == numpy.load("values.npy")).all())
        """) == "2 True\n"


def test_the_codec_fills_a_buffer_and_checks_its_options(huff):
    codec, out = huff.Codec(), bytearray(4)
    codec.decode(codec.encode(b"data"), out)
    assert out == b"data"
    with pytest.raises(huff.Error, match="4 bytes"):
        codec.decode(codec.encode(b"more data"), out)
    with pytest.raises(huff.Error, match="level"):
        huff.Codec(level=10)


def test_the_codecs_configuration_is_json(huff):
    codec = huff.Codec(level=numpy.int64(3), element=numpy.uint8(4))
    assert json.loads(json.dumps(codec.get_config())) == {"id": "huff", "level": 3, "element": 4}


def test_needs_numcodecs_only_for_the_codec(python):
    assert python("import huff, sys; print('numcodecs' in sys.modules)") == "False\n"


def test_type_checkers_see_its_types(python, tmp_path):
    (tmp_path / "user.py").write_text("import huff\n"
                                      "reveal_type(huff.decode(bytearray(), max_size=1))\n"
                                      "huff.encode('text')\n"
                                      "import pickle, tarfile\n"
                                      "tarfile.open(fileobj=huff.open('file'))\n"
                                      "pickle.dump(1, huff.open('file', 'wb'))\n")
    report = python("import mypy.api; print(mypy.api.run(['user.py'])[0])")
    assert 'Revealed type is "builtins.bytes"' in report
    assert "user.py:3: error" in report and "Found 1 error" in report


def test_installs_from_git_into_a_new_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("CMAKE_BUILD_TYPE", "None")  # Unoptimised, it compiles in half the time.
    # A repository of its own has the files as they are now, committed or not.
    repository = tmp_path / "repository"
    for folder in ("bindings", "cmake", "core"):
        shutil.copytree(ROOT / folder, repository / folder)
    for file in (".gitignore", "CMakeLists.txt", "MANIFEST.in", "pyproject.toml", "setup.py"):
        shutil.copy(ROOT / file, repository)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@test.invalid"]
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--message=Test")

    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    run(python, "-m", "pip", "install", "--no-build-isolation", "--no-index",
        f"git+{repository.as_uri()}")
    shutil.rmtree(repository)
    assert b"oatmeal" in run(python, "-c", manual_examples("python")[0], cwd=tmp_path)
