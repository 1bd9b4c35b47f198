"""The AVX-512 kernels as the compiler makes them, on machines that cannot run them too.

GCC 12 may store a mask of 8 or 16 bits where it keeps a wider number, whose upper bytes are then
stale. It does so only when it is short of registers, as it is under the sanitizers.
"""

import platform
import re
import subprocess

import pytest

from loadtest.paths import ROOT

CORE = ROOT / "core"
INSTRUCTION_SETS = re.findall(r"-m[a-z0-9]+", (CORE / "kernels/CMakeLists.txt").read_text())
SLOT = r"-?\d*\(%r[sb]p\)"


def slots_read_too_wide(assembly):
    """The stack slots that get a narrow mask, and before their next store are read as 32 bits."""
    narrow, found = set(), []
    for instruction, slot, is_read in re.findall(rf"^\t(\w+)\t.*?({SLOT})(,)?", assembly, re.M):
        if not is_read:
            (narrow.add if instruction in ("kmovb", "kmovw") else narrow.discard)(slot)
        elif slot in narrow and re.fullmatch(r"kmovd|(?!movz|lea)\w+l", instruction):
            found.append(slot)
    return found


def test_the_search_finds_the_fault():
    assert slots_read_too_wide("\tkmovw\t%k4, 8(%rsp)\n\tmovl\t8(%rsp), %eax\n") == ["8(%rsp)"]
    assert slots_read_too_wide("\tkmovw\t%k4, 8(%rsp)\n\tmovzwl\t8(%rsp), %eax\n") == []


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the compiler is for another CPU")
@pytest.mark.parametrize("source, sanitizer", [
    ("matches.cpp", "address,undefined"), ("matches.cpp", "thread"), ("kernels.cpp", "thread"),
    ("lengths.cpp", "thread"), ("numbers.cpp", "thread")])
def test_no_mask_is_read_wider_than_it_was_stored(source, sanitizer):
    assembly = subprocess.check_output(
        ["g++", "-std=c++20", "-O1", f"-fsanitize={sanitizer}", "-fPIC", *INSTRUCTION_SETS,
         f"-I{CORE}", "-S", "-o-", CORE / "kernels/x86/avx512" / source], text=True)
    assert slots_read_too_wide(assembly) == []
