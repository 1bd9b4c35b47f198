"""The npm package's command."""

import os
import signal
import subprocess
import time

import pytest

from agreement import MIB, huff_encode, log_lines, run

DATA = log_lines(MIB + 999)


@pytest.fixture
def command(project):
    return project / "node_modules/.bin/huffd"


@pytest.fixture
def huffd(command, tmp_path):
    def call(*arguments, status=0, **options):
        result = subprocess.run([command, *arguments], cwd=tmp_path, capture_output=True,
                                timeout=60, **options)
        assert result.returncode == status and bool(result.stderr) == bool(status), result.stderr
        return result
    return call


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_npx_restores_a_file_with_its_time_and_permissions(project, tmp_path):
    packed = tmp_path / "a.huff"
    packed.write_bytes(huff_encode(DATA))
    packed.chmod(0o640)
    os.utime(packed, (1_000_000, 1_000_000))
    run("npx", "--offline", "--no-install", "huffd", "-d", packed, cwd=project)
    assert files_in(tmp_path) == {"a": DATA, "a.huff": huff_encode(DATA)}
    restored = (tmp_path / "a").stat()
    assert (restored.st_mode & 0o777, restored.st_mtime) == (0o640, 1_000_000)


def test_writes_the_bytes_of_huff_to_files_and_pipes(huffd, tmp_path):
    (tmp_path / "a").write_bytes(DATA)
    huffd("a")
    assert (tmp_path / "a.huff").read_bytes() == huffd("-c", "a").stdout == huff_encode(DATA)
    assert huffd("-dc", "a.huff", "a.huff").stdout == 2 * DATA
    patch = huffd("--level", "1", "-D", "a", input=DATA[9:]).stdout
    assert patch == huff_encode(DATA[9:], "-1", "-D", tmp_path / "a")
    assert huffd("-dD", "a", input=patch).stdout == DATA[9:]


def test_overwrites_only_if_forced_and_only_with_a_whole_result(huffd, tmp_path):
    files = {"a": b"precious", "a.huff": huff_encode(DATA)[:-1]}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    assert b"a already exists" in huffd("-d", "a.huff", status=1).stderr
    assert b"cut off" in huffd("-df", "a.huff", status=1).stderr
    assert files_in(tmp_path) == files
    (tmp_path / "a.huff").write_bytes(huff_encode(DATA))
    huffd("-df", "a.huff")
    assert (tmp_path / "a").read_bytes() == DATA


def test_goes_on_after_a_bad_file_and_gives_what_verified(huffd, tmp_path):
    (tmp_path / "cut").write_bytes(huff_encode(DATA)[:-1])
    (tmp_path / "whole").write_bytes(huff_encode(b"end"))
    result = huffd("-dc", "missing", "cut", "whole", status=1)
    assert result.stdout == DATA + b"end"
    assert b"huffd: missing: " in result.stderr and b"huffd: cut: " in result.stderr


@pytest.mark.parametrize("arguments, status, cause", [
    (["-d", "a.gz"], 1, b"does not end in .huff"), (["a.gz"], 1, b"compressed already"),
    (["-cD", "a.gz"], 1, b"empty"), (["--port"], 2, b"--port"), (["--level=x"], 2, b"0 to 9")])
def test_names_what_it_refuses(huffd, tmp_path, arguments, status, cause):
    (tmp_path / "a.gz").touch()
    assert cause in huffd(*arguments, status=status).stderr
    assert files_in(tmp_path) == {"a.gz": b""}


def test_a_full_disk_is_an_error(command):
    with open("/dev/full", "wb") as full:
        result = subprocess.run([command], input=DATA, stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 1 and b"no space" in result.stderr


def test_a_signal_leaves_no_partial_file(command, tmp_path):
    os.mkfifo(tmp_path / "a.huff")
    with subprocess.Popen([command, "-d", tmp_path / "a.huff"]) as process:
        with open(tmp_path / "a.huff", "wb") as pipe:
            pipe.write(huff_encode(DATA))
            pipe.flush()
            while not any(path.stat().st_size for path in tmp_path.glob(".huffd-*")):
                time.sleep(0.01)
            process.terminate()
            assert process.wait(60) == -signal.SIGTERM
    assert os.listdir(tmp_path) == ["a.huff"]


def test_decodes_what_the_library_wrote_with_an_empty_dictionary(huffd, project, tmp_path):
    (tmp_path / "empty").touch()
    packed = run("node", "--input-type=module", cwd=project, input=b"""
        import { encode, loadDictionary } from "huffd";
        const dictionary = await loadDictionary(new ArrayBuffer(0));
        process.stdout.write(await encode(Buffer.from("data"), { dictionary }));""")
    assert huffd("-dD", "empty", input=packed).stdout == b"data"
