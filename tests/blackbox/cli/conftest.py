"""Runs the built huff in an empty folder of the test's own."""

import contextlib
import os
import shutil
import subprocess

import pytest

TIMEOUT_SECONDS = 120


class Huff:
    def __init__(self, program, folder, processes):
        self.program = program
        self.folder = folder
        self.launcher = []
        self._processes = processes

    def start(self, *arguments, **options):
        """Starts huff with pipes on the streams that `options` leave unset."""
        streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        process = self._processes.enter_context(subprocess.Popen(
            [*self.launcher, self.program, *arguments], cwd=self.folder, **(streams | options)))
        self._processes.callback(process.kill)
        return process

    def run(self, *arguments, data=None, status=0, **options):
        """Runs huff to its end, checks its exit status, and returns its output and messages."""
        process = self.start(*arguments, **options)
        output, messages = process.communicate(data, timeout=TIMEOUT_SECONDS)
        assert process.returncode == status, messages
        return output, (messages or b"").decode()

    def __call__(self, *arguments, **options):
        """Returns the output of a run that must succeed without a message."""
        output, messages = self.run(*arguments, **options)
        assert messages == ""
        return output

    def files(self):
        """The name and content of each file in and below the folder, hidden ones included."""
        return {str(path.relative_to(self.folder)): path.read_bytes()
                for path in self.folder.rglob("*") if path.is_file()}

    def add_files(self, files):
        for name, content in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_bytes(content)
        return files


@pytest.fixture
def huff(build_dir, tmp_path):
    with contextlib.ExitStack() as processes:
        yield Huff(build_dir / "huff", tmp_path, processes)


@pytest.fixture
def strace(huff, tmp_path_factory):
    """strace("-e", ...) puts the later runs under strace, and returns the path of its log."""
    log = tmp_path_factory.mktemp("strace") / "log"
    command = ["strace", "-f", "-qq", "-y", "-o", log]
    if not shutil.which("strace") or subprocess.run([*command, "true"]).returncode != 0:
        pytest.skip("strace is not installed, or may not trace here")

    def trace(*options):
        huff.launcher = [*command, *options]
        return log
    return trace


@pytest.fixture
def as_user(huff, tmp_path_factory):
    """as_user(uid, groups) gives the options that run huff as that user, in an open folder."""
    if os.geteuid() != 0:
        pytest.skip("only root can act as other users")
    huff.folder.chmod(0o777)
    # By descriptor, since the folders above the program may be closed to them.
    with open(shutil.copy(huff.program, tmp_path_factory.mktemp("program")), "rb") as program:
        os.fchmod(program.fileno(), 0o755)
        yield lambda user, groups: {
            "user": user, "group": groups[0], "extra_groups": groups,
            "executable": f"/proc/self/fd/{program.fileno()}", "pass_fds": [program.fileno()]}
