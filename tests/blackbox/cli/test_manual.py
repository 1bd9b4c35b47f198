"""The man page, the manual and the completion know what huff knows."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from harness.inputs import FORMATS

ROOT = Path(__file__).parents[3]
COMPLETE = '''source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
_huff "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; printf '%s\\n' "${COMPREPLY[@]}"'''


def long_options(text):
    return set(re.findall(r"--[a-z][a-z-]+", text))


def completions(huff, *words):
    result = subprocess.run(
        ["bash", "-c", COMPLETE, ROOT / "cli/completion.bash", huff.program, *words],
        cwd=huff.folder, capture_output=True, text=True, check=True)
    return set(result.stdout.splitlines())


def test_each_names_the_options_of_the_help(huff):
    manual = "".join(page.read_text() for page in ROOT.glob("docs/*.md"))
    man_page = huff("--man-page").decode().replace("\\-", "-")
    for command in ([], ["train"], ["append"]):
        options = long_options(huff(*command, "--help").decode())
        assert completions(huff, *command, "--") == options
        assert options <= long_options(man_page) & long_options(manual)
    # The manual gives grep's own options by their letters.
    options = long_options(huff("grep", "--help").decode())
    assert completions(huff, "grep", "--") == options <= long_options(man_page)


def test_every_link_of_the_manual_leads_to_its_file_and_heading():
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), page
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-")
                                  for heading in headings], page


@pytest.mark.skipif(not shutil.which("groff"), reason="groff is not installed")
def test_the_man_page_renders_without_a_warning(huff):
    page = huff("--man-page") + (ROOT / "cli/manual.roff").read_bytes()
    result = subprocess.run(["groff", "-man", "-Tutf8", "-ww"], input=page,
                            capture_output=True, check=True)
    assert result.stderr == b"" and b"compress and restore" in result.stdout


def test_completes_commands_values_and_files(huff):
    huff.add_files({"day one.log": b"", "night": b""})
    assert completions(huff, "d") == {"decode", "day one.log"}
    assert completions(huff, "-o", "d") == {"day one.log"}
    assert completions(huff, "--format", "") == {*FORMATS, "zstd", "brotli"}
    assert completions(huff, "--level", "d") == {""}
    assert completions(huff, "--format", "=", "g") == {"gzip"}
