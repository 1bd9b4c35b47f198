"""No mix of flags and failures loses a file."""

import gzip
import os
import re
import resource
import shutil
import signal
import subprocess

import pytest

from harness.inputs import MIB, noise

# Without /proc, an unfinished file needs a name.
WITHOUT_NAMELESS_FILES = ["-e", "inject=?access,faccessat:error=ENOENT"]


def test_rm_removes_the_input_and_k_takes_it_back(huff):
    huff.add_files({"a": b"text"})
    huff("--rm", "-k", "a")
    assert set(huff.files()) == {"a", "a.huff"}
    huff("-k", "--rm", "-f", "a")
    huff("decode", "--rm", "-i", "a.huff", "-o", "b")
    assert huff.files() == {"b": b"text"}


def test_the_output_and_its_folder_are_synced_before_the_input_goes(huff, strace, tmp_path):
    huff.add_files({"a": b"text"})
    log = strace("-e", "trace=fsync,linkat,?unlink,unlinkat")
    huff("--rm", "a")
    assert re.fullmatch(rf'.*fsync.*linkat.*"a.huff".*fsync\(\d+<{re.escape(str(tmp_path))}>\)'
                        r'.*unlink[^\n]*"a"[^\n]*\n', log.read_text(), re.DOTALL)


@pytest.mark.parametrize("fault", ["error=EIO", "signal=SIGINT"])
@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_failure_or_ctrl_c_in_any_sync_keeps_the_input(huff, strace, fault, number):
    huff.add_files({"a": b"text"})
    strace("-e", f"inject=fsync:{fault}:when={number}")
    huff.run("--rm", "a", status=1 if fault == "error=EIO" else -signal.SIGINT,
             preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    assert huff.files()["a"] == b"text"


@pytest.mark.parametrize("error", ["EINVAL", "EOPNOTSUPP", "ENOSYS"])
def test_rm_goes_on_where_the_file_system_cannot_sync(huff, strace, error):
    huff.add_files({"a": b"text"})
    strace("-e", f"inject=fsync:error={error}")
    huff("--rm", "a")
    assert set(huff.files()) == {"a.huff"} and huff("-dc", "a.huff") == b"text"


@pytest.mark.parametrize("number", [signal.SIGPIPE, signal.SIGXCPU], ids=lambda each: each.name)
def test_other_fatal_signals_leave_no_hidden_file(huff, strace, number):
    before = huff.add_files({"a": b"text"})
    strace("-e", f"inject=write:signal={number.name}", *WITHOUT_NAMELESS_FILES)
    huff.run("a", status=-number,
             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)))
    assert huff.files() == before


@pytest.mark.parametrize("staging", [[], WITHOUT_NAMELESS_FILES], ids=["nameless", "hidden"])
def test_ctrl_c_while_writing_changes_nothing(huff, strace, staging):
    before = huff.add_files({"a": noise(8 * MIB), "a.huff": b"old"})
    strace("-e", "inject=write:signal=SIGINT:when=2", *staging)
    huff.run("-f", "--rm", "-T2", "a", status=-signal.SIGINT,
             preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    assert huff.files() == before


@pytest.mark.parametrize("staging", [[], WITHOUT_NAMELESS_FILES], ids=["nameless", "hidden"])
def test_an_output_that_appears_after_the_check_is_not_replaced(huff, strace, tmp_path, staging):
    before = huff.add_files({"a": b"text", "a.huff": b"precious"})
    strace("-P", "a.huff", "-P", "/proc/self/fd/", "-e", "inject=%%stat:error=ENOENT", *staging)
    assert "cannot create a.huff: File exists" in huff.run("--rm", "a", status=1)[1]
    assert huff.files() == before


def test_an_input_that_grows_meanwhile_is_kept(huff, strace, tmp_path):
    huff.add_files({"a": b"text"})
    log = strace("-e", "inject=linkat:signal=SIGSTOP")
    process = huff.start("--rm", "a")
    while "stopped by SIGSTOP" not in log.read_text():
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.01)
    huff.add_files({"a": b"text and more"})
    os.kill(int(log.read_text().split()[0]), signal.SIGCONT)
    assert b"changed while it was read" in process.communicate()[1]
    assert (process.returncode, huff.files()["a"]) == (1, b"text and more")


def test_an_output_that_does_not_decode_to_its_input_costs_nothing(huff, strace):
    before = huff.add_files({"a": noise(MIB)})
    strace("-e", "inject=write:retval=1:when=1")  # The first byte goes missing.
    for output in ([], ["-o", "a"]):
        assert "does not decode" in huff.run("--rm", "a", *output, status=1)[1]
        assert huff.files() == before


def test_a_log_that_is_still_open_is_kept(huff, tmp_path):
    with open(tmp_path / "a", "ab", buffering=0) as log:
        log.write(b"one ")
        assert "open for writing" in huff.run("--rm", "a", status=1)[1]
        log.write(b"two")
    assert huff.files()["a"] == b"one two"


def test_a_signal_leaves_no_hidden_file_of_any_thread(huff, strace):
    before = huff.add_files({f"d/{name}": noise(MIB) for name in "abcdef"})
    strace("-e", "inject=write:signal=SIGTERM", *WITHOUT_NAMELESS_FILES)
    huff.run("-r", "-T3", "d", status=-signal.SIGTERM)
    assert huff.files() == before


def test_a_refused_write_keeps_that_input_and_spares_the_others(huff):
    before = huff.add_files({"large": noise(2 * MIB), "large.huff": b"old", "small": b"text"})
    huff.run("-f", "--rm", "large", "small", status=1,
             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (MIB, MIB)))
    assert huff("-dc", "small.huff") == before.pop("small")
    assert huff.files() == before | {"small.huff": huff.files()["small.huff"]}


def test_a_full_disk_keeps_the_input(huff, tmp_path):
    mount = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=1m none disk && exec "$@"', "-"]
    (tmp_path / "disk").mkdir()
    if not shutil.which("unshare") or subprocess.run([*mount, "true"], cwd=tmp_path).returncode:
        pytest.skip("no file system can be mounted here")
    before = huff.add_files({"a": noise(2 * MIB)})
    huff.launcher = mount
    assert "No space left" in huff.run("--rm", "a", "-o", "disk/a.huff", status=1)[1]
    assert huff.files() == before


def test_only_f_replaces_a_derived_name(huff, tmp_path):
    before = huff.add_files({"a": b"text", "a.huff": b"old"})
    (tmp_path / "a.huff").chmod(0o444)
    assert "a.huff already exists" in huff.run("--rm", "a", status=1)[1]
    assert huff.files() == before
    huff("-f", "a")
    assert huff("-dc", "a.huff") == b"text"


@pytest.mark.parametrize("target", ["a", "other", "absent"])
def test_nothing_is_written_through_a_link_at_a_derived_name(huff, tmp_path, target):
    before = huff.add_files({"a": b"text", "other": b"precious"})
    (tmp_path / "a.huff").symlink_to(target)
    assert "already exists" in huff.run("a", status=1)[1]
    huff("-f", "a")
    assert huff("-dc", "a.huff") == b"text"
    (tmp_path / "a.huff").unlink()
    assert huff.files() == before


def test_rm_takes_one_name_of_a_hard_link(huff, tmp_path):
    huff.add_files({"a": b"text"})
    os.link(tmp_path / "a", tmp_path / "b")
    os.link(tmp_path / "a", tmp_path / "c")
    huff("--rm", "a", "b")
    assert set(huff.files()) == {"a.huff", "b.huff", "c"} and huff.files()["c"] == b"text"


@pytest.mark.parametrize("arguments", [
    ["link"], ["-c", "a"], ["-o", "/dev/null", "a"], ["-o", "/dev/stdout", "a"],
    ["-o", "both", "a", "b"]])
def test_rm_keeps_what_no_file_of_its_own_replaces(huff, tmp_path, arguments):
    huff.add_files({"a": b"one", "b": b"two"})
    (tmp_path / "link").symlink_to("a")
    before = huff.files()
    assert "is kept" in huff.run("--rm", *arguments)[1]
    huff("--rm", "-qf", *arguments)
    assert before.items() <= huff.files().items()


@pytest.mark.parametrize("output", ["a", "./a", "link"])
def test_rm_spares_an_input_that_has_become_the_output(huff, tmp_path, output):
    huff.add_files({"a": b"text"})
    (tmp_path / "link").symlink_to("a")
    huff("--rm", "a", "-o", output)
    assert huff("-dc", "a") == b"text"


def test_f_replaces_no_output_of_the_same_command(huff):
    second = gzip.compress(b"two")
    huff.add_files({"d/a.gz": gzip.compress(b"one"), "d/a.huff": second})
    assert "not replaced" in huff.run("-drf", "--rm", "d", status=1)[1]
    assert huff.files() == {"d/a": b"one", "d/a.huff": second}


def test_f_replaces_no_input_of_the_same_command(huff):
    huff.add_files({"a": b"one", "a.huff": b"two"})
    assert "not replaced" in huff.run("-f", "--rm", "a", "a.huff", status=1)[1]
    assert huff.files()["a"] == b"one" and huff("-dc", "a.huff.huff") == b"two"


def test_bad_inputs_do_not_stop_the_good_ones(huff):
    packed = huff(data=b"text")
    huff.add_files({"a.huff": packed, "cut.huff": packed[:-1], "d/x": b"", "z.huff": packed})
    messages = huff.run("-d", "--rm", "a.huff", "absent.huff", "cut.huff", "d", "z.huff", status=1)
    assert len(messages[1].splitlines()) == 3
    assert huff.files() == {"a": b"text", "cut.huff": packed[:-1], "d/x": b"", "z": b"text"}


def test_unreadable_files_and_folders_do_not_stop_a_walk(huff, as_user, tmp_path):
    huff.add_files({"a": b"", "closed/b": b"", "private": b"", "z": b""})
    for name, mode in {"a": 0o644, "closed": 0o700, "private": 0o600, "z": 0o644}.items():
        (tmp_path / name).chmod(mode)
    messages = huff.run("-r", "--rm", ".", status=1, **as_user(5001, [5001]))[1]
    assert messages.count("Permission denied") == 2
    assert set(huff.files()) == {"a.huff", "closed/b", "private", "z.huff"}


def test_a_joined_output_that_lacks_an_input_replaces_nothing(huff):
    huff.add_files({"a": b"text", "old": b"precious"})
    huff.run("-o", "new", "absent", "a", status=1)
    assert huff("-dc", "new") == b"text"
    assert "old is not written" in huff.run("-o", "old", "absent", "a", status=1)[1]
    assert huff.files()["old"] == b"precious"


def test_a_joined_output_holds_no_part_of_an_input(huff):
    before = huff.add_files({"good": huff(data=b"text"), "cut": huff(data=noise(9 * MIB))[:-9]})
    huff.run("-d", "-o", "out", "good", "cut", "good", status=1)
    assert huff.files() == before
