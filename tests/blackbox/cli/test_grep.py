"""huff grep prints what GNU grep prints for the originals, and names all that it cannot search."""

import gzip
import lzma
import os
import random
import subprocess

import pytest

from harness.inputs import MIB

WORDS = ["GET", "put", "Error", "error_code", "école", "ÉCOLE", "a.b", "7f3c9a52", "", "10.0.0.7"]
PATTERNS = ["error", "École", "a.b", "id=1[0-9]7 ", "^id=4242 .*", "put|GET", "(7f)?3c9a52", "",
            "[0-9]+\\.[0-9]", "absent", "code$", "e|error", "id=77", "x*", "needle", "\\bput\\b"]
FLAGS = [["-F"], ["-i"], ["-v"], ["-w"], ["-x"], ["-c"], ["-l"], ["-L"], ["-q"], ["-o"], ["-n"],
         ["-n"], ["-h"], ["-H"], ["-a"], ["-m", "3"], ["-m1"], ["-A2"], ["-B", "3"], ["-C0"],
         ["-1"], ["--color=always"], ["-e", "id=9 "], ["-f", "patterns"]]


def log(lines, seed=0):
    rng = random.Random(seed)
    return "".join(f"id={i} user={rng.choice(WORDS)} took={rng.randrange(999)}"
                   f" {rng.choice(WORDS)}\n" for i in range(lines)).encode()


def gnu_grep(folder, flags, names):
    result = subprocess.run(["grep", *([] if "-F" in flags else ["-E"]), *flags, *names],
                            cwd=folder, capture_output=True, env=os.environ | {"LC_ALL": "C.UTF-8"})
    return result.stdout, result.returncode


def test_prints_what_gnu_grep_prints_for_seeded_options(huff):
    parts = [log(2500, 1), b"needle\n" + log(2500, 2), log(2500, 3) + b"needle\n", log(2500, 4)]
    originals = {"a": b"".join(parts), "b": log(40) + b"\r\nerror\n\nput", "c": b"",
                 "d": log(9) + b"error \0\n", "patterns": b"took=55 \nneedle\n"}
    huff.add_files({f"plain/{name}": text for name, text in originals.items()})
    huff.add_files(originals | {"a": b"".join(huff("-c", data=part) for part in parts),
                                "b": gzip.compress(originals["b"]), "d": huff(data=originals["d"])})
    for seed in range(int(os.environ.get("HUFF_SEARCHES", 250))):
        rng = random.Random(seed)
        flags = [word for flag in rng.sample(FLAGS, rng.randrange(5)) for word in flag]
        flags += ["-e", rng.choice(PATTERNS)]
        # Without -a, GNU grep also ends a line at each NUL.
        names = rng.sample("abcd" if "-a" in flags else "abc", rng.randint(1, 3))
        expected, status = gnu_grep(huff.folder / "plain", flags, names)
        output, _ = huff.run("grep", f"-T{1 + seed % 2}", *flags, *names, status=status)
        assert output.splitlines() == expected.splitlines(), (seed, flags, names)


@pytest.mark.parametrize("suffixes", [".huff", ".gz", ".zst", ".br", ".gz.huff", ".br.huff",
                                      ".huff.huff", ".zst.gz"])
def test_reads_each_format_also_inside_another(huff, suffixes):
    data = log(9000) + b"needle\n"
    for suffix in suffixes.split(".")[1:]:
        name = {"huff": "native", "gz": "gzip", "zst": "zstd", "br": "brotli"}[suffix]
        data = huff("-cf", "--format", name, data=data)
    huff.add_files({"a" + suffixes: data})
    assert huff("grep", "-n", "needle", "a" + suffixes) == b"9001:needle\n"
    if ".br" not in suffixes:
        assert huff("grep", "-H", "needle", data=data) == b"(standard input):needle\n"


def test_searches_folders_in_order(huff):
    huff.add_files({"d/b.huff": huff(data=b"x2\n"), "d/a/c": b"x1\n",
                    "d/c.gz": gzip.compress(b"y")})
    assert huff("grep", "-r", "x", "d") == b"d/a/c:x1\nd/b.huff:x2\n"
    assert huff("grep", "-rl", "x") == b"d/a/c\nd/b.huff\n"
    assert "is a folder" in huff.run("grep", "x", "d", status=2)[1]


def test_names_what_it_cannot_verify_and_goes_on(huff):
    packed, zipped = huff(data=log(9000)), gzip.compress(log(9000))
    bad = {"a.xz": lzma.compress(b"needle\n"), "cut.huff": packed[:-9], "cut.gz": zipped[:-9],
           "magic": b"\x88" + packed[1:], "magic.gz": b"\x1e" + zipped[1:],
           "zeros.huff": bytes(4096) + packed[4096:], "xz.huff": huff(data=lzma.compress(b"")),
           "joined.huff": packed + huff("-f", data=zipped),
           "windows.log": "needle\r\n".encode("utf-16"),
           "windows.huff": huff(data=("\ufeff" + log(9000).decode()).encode("utf-16-be"))}
    huff.add_files(bad | {"good": b"needle\n"})
    for name in [*bad, "missing"]:
        output, messages = huff.run("grep", "needle", name, "good", status=2)
        assert output == b"good:needle\n" and name in messages
        assert huff.run("grep", "-L", "needle", name, status=2)[0] == b""
    huff.run("grep", "-q", "needle", "a.xz", "good")


def test_finds_lines_on_both_sides_of_damage(huff):
    packed = bytearray(huff("-1", data=b"needle 1\n" + log(70000) + b"needle 2\n"))
    packed[len(packed) // 2] ^= 1
    output, messages = huff.run("grep", "needle", data=packed, status=2)
    assert output == b"needle 1\nneedle 2\n" and "lost" in messages


def test_withholds_the_lines_of_binary_data(huff):
    late = b"needle\n" + log(9000) + b"\0\n" + log(9) + b"needle\n"
    for text, shown in ((b"needle\n\0", b""), (late, b"needle\n")):
        output, messages = huff.run("grep", "needle", data=huff(data=text))
        assert output == shown and "binary file matches" in messages
    assert huff("grep", "-c", "needle", data=late) == b"2\n"


def test_finds_a_line_that_spans_many_segments(huff):
    line = b"x" * (20 * MIB) + b"needle" + b"y" * (5 * MIB) + b"\n"
    assert huff("grep", "-n", "xneedley", data=huff(data=b"a\n" + line)) == b"2:" + line


def test_uses_the_dictionary_or_names_it(huff):
    huff.add_files({"base": log(99)})
    packed = huff("-D", "base", data=log(99) + b"needle\n")
    assert huff("grep", "-D", "base", "needle", data=packed) == b"needle\n"
    assert "needs the dictionary" in huff.run("grep", "needle", data=packed, status=2)[1]


def test_prints_each_line_of_a_slow_pipe_at_once(huff):
    process = huff.start("grep", "-m2", "a")
    for line in (b"a\n", b"ba\n"):
        process.stdin.write(line)
        process.stdin.flush()
        assert process.stdout.readline() == line
    assert process.wait(timeout=60) == 0


def test_refuses_patterns_that_are_wrong_or_have_no_bound(huff):
    huff.add_files({"huge": b"a" * (3 * MIB), "none": b""})
    for flags, cause in ((["a)(b"], "RE2's syntax"), (["(a{1000}){1000}"], "RE2's syntax"),
                         (["-f", "huge"], "limit"), (["\\pL{999}" * 99], "limit"),
                         ([r"\<a"], r"\b for"), ([r"a\>"], r"\b for"), (["a{,2}"], "{0,N}"),
                         ([], "a pattern")):
        assert cause in huff.run("grep", *flags, data=b"a\n", status=2)[1]
    huff.run("grep", "-f", "none", data=b"a\n", status=1)
    assert huff("grep", r"\\<\{,2}[{,}]", data=rb"\<{,2},") == b"\\<{,2},\n"


@pytest.mark.parametrize("patterns", [b"a\r\n", "a".encode("utf-8-sig"), "a".encode("utf-16")])
def test_says_why_patterns_saved_on_windows_find_nothing(huff, patterns):
    huff.add_files({"ids": patterns})
    assert "dos2unix" in huff.run("grep", "-Ff", "ids", data=b"a\n", status=1)[1]


def test_a_failed_write_is_trouble(huff):
    with open("/dev/full", "wb") as full:
        assert "No space" in huff.run("grep", "id", data=log(9), stdout=full, status=2)[1]
