"""The packed npm package, installed outside the checkout, in Node and in Chromium."""

import json
import os
import random
import subprocess
import tarfile
from pathlib import Path

import pytest

from agreement import Agreement, Refused, bomb, false_claim, huff_encode, manual_examples, run
from loadtest.paths import ROOT

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def node(project):
    """Has one Node process make the calls, so that each also follows the failures before it."""
    with subprocess.Popen(["node", "serve-calls.js"], cwd=project, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        def call(function, data, dictionary=None, **options):
            if dictionary is not None:
                (project / "dictionary").write_bytes(dictionary)
                options["dictionary"] = "dictionary"
            (project / "in").write_bytes(data)
            print(json.dumps([function, options]), file=process.stdin, flush=True)
            if (code := process.stdout.readline().strip()) != "ok":
                raise Refused(code)
            return (project / "out").read_bytes()
        yield call


class TestJavaScript(Agreement):
    @pytest.fixture(autouse=True)
    def use(self, node):
        self.node = node

    def encode(self, data, level, dictionary=None):
        return self.node("encode", data, dictionary, **({} if level is None else {"level": level}))

    def decode(self, packed, dictionary=None):
        return self.node("decode", packed, dictionary)


def test_its_own_crc_agrees_where_its_method_changes(node):
    # It takes words of 16 bytes once there are more than 209, in batches of 815.
    for words in (0, 209, 210, 418, 1024, 1025, 1839):
        for size in (16 * words, 16 * words + 15):
            data = random.Random(size).randbytes(size)
            assert node("encode", data, level=0) == huff_encode(data, "--level", "0")


@pytest.mark.parametrize("suite", ["node.test.js", "browser.test.js"])
def test_suite_passes(project, service, suite):
    (project / "bomb").write_bytes(bomb())
    (project / "false-claim").write_bytes(false_claim())
    # The browser's test stays here, where its tools are.
    script = HERE / suite if suite.startswith("browser") else suite
    report = run("node", "--test-reporter=tap", script, cwd=project,
                 env=os.environ | {"HUFFD_URL": service})
    assert b"# fail 0" in report and b"# pass 0" not in report


@pytest.mark.parametrize("example", manual_examples("js"), ids=["buffers", "service"])
def test_the_manuals_examples_run(project, service, example):
    assert run("node", "--input-type=module", input=example.encode(), cwd=project,
               env=os.environ | {"HUFFD_URL": service}) == b"one two oatmeal\n"


def test_typescript_sees_its_types(project):
    (project / "user.ts").write_text("""
        import { decode, DecodeStream, type Dictionary, encode, loadDictionary } from "huffd";
        const dictionary: Dictionary = await loadDictionary(new ArrayBuffer(9));
        new DecodeStream({ dictionary });
        const plain: Uint8Array = await decode(await encode(new Float32Array(9), { level: 2 }));
        new Response(new Blob([await encode(plain)]).stream().pipeThrough(new DecodeStream()));
        // @ts-expect-error
        await encode("text");""")
    assert run(ROOT / "node_modules/.bin/tsc", "--noEmit", "--strict", "--module", "nodenext",
               "--target", "es2022", "user.ts", cwd=project) == b""


def test_is_under_500_kib_unpacked(package):
    with tarfile.open(package) as archive:
        assert sum(member.size for member in archive) < 500 * 1024
