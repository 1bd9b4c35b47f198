"""An output file appears whole or not at all, with the right permissions."""

import os
import resource
import signal
import stat

import pytest

from harness.inputs import FORMATS, MIB, noise, skewed


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def make_file(path, content, mode=0o644):
    path.write_bytes(content)
    path.chmod(mode)
    return path


def start_encoding_halfway(huff, **options):
    """Returns a huff that has read more than a pipe holds, so its output file is open."""
    process = huff.start("encode", "-o", "out", **options)
    process.stdin.write(noise(2 * MIB))
    process.stdin.flush()
    return process


@pytest.mark.parametrize("format_name", ["native", "postorder"])
@pytest.mark.parametrize("mode", [0o400, 0o666, 0o6751])
def test_permissions_travel_inside_the_data(huff, tmp_path, format_name, mode):
    make_file(tmp_path / "plain", b"text", mode)
    huff("encode", "-i", "plain", "-o", "packed", "--format", format_name, umask=0o077)
    assert mode_of(tmp_path / "packed") == mode & 0o777
    huff("decode", "-o", "back", data=huff.files()["packed"], umask=0o077)
    assert mode_of(tmp_path / "back") == mode & 0o777


@pytest.mark.parametrize("format_name", FORMATS)
def test_a_private_input_gives_a_private_output(huff, tmp_path, format_name):
    with make_file(tmp_path / "plain", b"secret", 0o600).open() as plain:
        huff("encode", "-o", "packed", "--format", format_name, stdin=plain, umask=0)
    assert mode_of(tmp_path / "packed") == 0o600


def test_postorder_records_a_plain_mode_for_a_pipe(huff):
    assert huff("encode", "--format", "postorder")[4:6] == (0o100644).to_bytes(2, "little")


def test_without_recorded_permissions_the_umask_or_the_old_file_decides(huff, tmp_path):
    huff("encode", "-o", "new", umask=0o027)
    assert mode_of(tmp_path / "new") == 0o640
    old = make_file(tmp_path / "old", b"old", 0o604)
    huff("decode", "-o", "old", data=huff("encode", data=b"new"), umask=0o027)
    assert (old.read_bytes(), mode_of(old)) == (b"new", 0o604)


@pytest.mark.parametrize("arguments", [[], ["-o", "/dev/stdout"]])
def test_standard_output_is_appended_to_and_keeps_its_permissions(huff, tmp_path, arguments):
    make_file(tmp_path / "plain", b"text", 0o700)
    packed = huff("encode", "-i", "plain")
    log = make_file(tmp_path / "log", b"earlier ")
    with log.open("ab") as output:
        huff("decode", *arguments, data=packed, stdout=output)
    assert (log.read_bytes(), mode_of(log)) == (b"earlier text", 0o644)


def test_a_fifo_is_written_in_place(huff, tmp_path):
    make_file(tmp_path / "plain", b"text", 0o700)
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo, 0o600)
    process = huff.start("encode", "-i", "plain", "-o", "fifo")
    assert huff("decode", data=fifo.read_bytes()) == b"text"
    assert process.wait() == 0
    assert fifo.is_fifo() and mode_of(fifo) == 0o600


@pytest.mark.parametrize("target_exists", [True, False])
def test_symbolic_links_are_followed_and_kept(huff, tmp_path, target_exists):
    (tmp_path / "folder").mkdir()
    (tmp_path / "first").symlink_to("folder/second")
    (tmp_path / "folder/second").symlink_to("target")
    if target_exists:
        make_file(tmp_path / "folder/target", b"old")
    huff("encode", "-o", "first", data=b"new")
    assert (tmp_path / "first").is_symlink() and (tmp_path / "folder/second").is_symlink()
    assert huff("decode", "-i", "folder/target") == b"new"


def test_a_loop_of_links_is_an_error(huff, tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    assert "symbolic links" in huff.run("encode", "-o", "loop", status=1)[1]


def test_replaces_a_file_with_the_longest_name(huff, tmp_path):
    make_file(tmp_path / ("n" * 255), b"old")
    huff("encode", "-o", "n" * 255, "--format", "counts")
    assert huff.files() == {"n" * 255: b""}


def test_a_file_may_be_its_own_output(huff, tmp_path):
    make_file(tmp_path / "file", skewed(MIB))
    huff("encode", "-i", "file", "-o", "file")
    assert len(huff.files()["file"]) < MIB
    huff("decode", "-i", "file", "-o", "file")
    assert huff.files() == {"file": skewed(MIB)}


def test_refuses_to_append_to_its_own_input(huff, tmp_path):
    with make_file(tmp_path / "file", b"text").open("ab") as output:
        assert "is the input file" in huff.run("encode", "-i", "file", stdout=output, status=2)[1]
    assert huff.files() == {"file": b"text"}


@pytest.fixture(params=[{}, {"out": b"precious"}], ids=["new", "existing"])
def before(request, tmp_path):
    """The files in the folder, which a failure must leave as they are."""
    for name, content in request.param.items():
        make_file(tmp_path / name, content)
    return request.param


def test_bad_data_changes_nothing(huff, before):
    packed = huff("encode", data=skewed(3 * MIB))
    assert "cut off" in huff.run("decode", "-o", "out", data=packed[:-1], status=1)[1]
    assert huff.files() == before


def test_a_refused_write_changes_nothing(huff, before):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (MIB, MIB))

    _, messages = huff.run("encode", "-o", "out", data=noise(2 * MIB), status=1,
                           preexec_fn=limit_file_size)
    assert "cannot write out: File too large" in messages
    assert huff.files() == before


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_changes_nothing(huff, before, number):
    process = start_encoding_halfway(huff, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    process.send_signal(number)
    assert process.wait() == -number
    assert huff.files() == before


def test_kill_9_changes_nothing(huff, tmp_path, before):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no nameless files")
    process = start_encoding_halfway(huff)
    process.kill()
    process.wait()
    assert huff.files() == before


def test_survives_a_hangup_under_nohup(huff):
    process = start_encoding_halfway(
        huff, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    process.send_signal(signal.SIGHUP)
    process.communicate()
    assert huff("decode", "-i", "out") == noise(2 * MIB)
