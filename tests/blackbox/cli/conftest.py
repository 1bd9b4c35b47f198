"""Runs the built huff in an empty folder of the test's own."""

import contextlib
import subprocess

import pytest

TIMEOUT_SECONDS = 120


class Huff:
    def __init__(self, program, folder, processes):
        self.program = program
        self.folder = folder
        self._processes = processes

    def start(self, *arguments, **options):
        """Starts huff with pipes on the streams that `options` leave unset."""
        streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        process = self._processes.enter_context(subprocess.Popen(
            [self.program, *arguments], cwd=self.folder, **(streams | options)))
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
        """The name and content of each file in the folder, hidden ones included."""
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}


@pytest.fixture
def huff(build_dir, tmp_path):
    with contextlib.ExitStack() as processes:
        yield Huff(build_dir / "huff", tmp_path, processes)
