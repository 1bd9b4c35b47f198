"""What huff makes of libzstd and libbrotli: windows of patches, trained IDs, a lack of memory."""

import resource
import subprocess

import pytest

from harness.inputs import KIB, MIB, log_lines, noise
from harness.tools import zstd


@pytest.mark.parametrize("old_bytes, added_bytes", [(8_000_000, 2_000_000), (9 * MIB, 9 * MIB),
                                                    (110 * MIB, MIB)])
def test_a_patch_finds_its_whole_base_and_the_zstd_tool_reads_it(huff, old_bytes, added_bytes):
    old = noise(old_bytes)
    new = bytes(added_bytes) + old
    huff.add_files({"old": old, "new": new})
    patch = huff("--format", "zstd", "-cD", "old", "new")
    assert len(patch) < old_bytes // 2000
    is_restored = zstd(patch, "-d", "--patch-from", huff.folder / "old") == new
    assert is_restored


def crc32c(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x82F63B78 if crc & 1 else 0)
    return crc ^ 0xFFFFFFFF


def test_a_trained_id_follows_from_the_tables_too(huff):
    huff("train", "--lines", "-o", "trained", data=log_lines(60_000))
    trained = huff.files()["trained"]
    assert int.from_bytes(trained[4:8], "little") == 2**15 + crc32c(trained[8:]) % (2**31 - 2**15)
    message = log_lines(100)
    assert huff("-dD", "trained", data=zstd(message, "-D", huff.folder / "trained")) == message


@pytest.mark.parametrize("samples, cause", [
    (log_lines(60_000).replace(b"\n", b"\r"), "carriage return"),
    (b"one\r\ntwo\r\n", "at least 7")], ids=["CR", "CR LF"])
def test_too_few_samples_name_their_cause(huff, samples, cause):
    assert cause in huff.run("train", "--lines", "-o", "trained", data=samples, status=1)[1]


@pytest.mark.parametrize("name, level", [("brotli", 9), ("zstd", 19)])
def test_a_lack_of_memory_is_an_error_that_leaves_no_output(huff, name, level):
    def limit_memory():
        resource.setrlimit(resource.RLIMIT_AS, (50_000 * KIB,) * 2)

    files = huff.add_files({"a": log_lines(4 * MIB)})
    messages = huff.run("-T1", "--format", name, f"-{level}", "a", status=1,
                        preexec_fn=limit_memory, stdin=subprocess.DEVNULL)[1]
    assert "memory" in messages
    assert huff.files() == files
