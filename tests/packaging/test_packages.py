"""Each way to ship the project gives something that works outside the checkout."""

import re
import shutil
import struct
import subprocess
from pathlib import Path

import pytest

from loadtest.paths import BUILD, ROOT

[VERSION] = re.findall(r"project\(huff VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
PROGRAM_FILES = {"bin/huff", "bin/huffd", "lib/systemd/system/huffd.service",
                 "share/man/man1/huff.1", "share/bash-completion/completions/huff"}


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, timeout=800, **options)
    assert result.returncode == 0, (result.stdout + result.stderr).decode(errors="replace")
    return result.stdout


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


def build_consumer(folder, *definitions):
    source = shutil.copytree(Path(__file__).with_name("consumer"), folder / "consumer")
    build = folder / "build"
    run("cmake", "-S", source, "-B", build, "-G", "Ninja", *definitions)
    run("cmake", "--build", build, "--parallel", "2")
    return build


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has been moved, so that no path in it can be absolute."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("dpkg-dev is not installed")
    folder = tmp_path_factory.mktemp("package")
    run("cpack", "-G", "DEB", "-B", folder, cwd=BUILD)
    return folder


@pytest.fixture(scope="module")
def package(packages):
    [file] = packages.glob("huffd_*.deb")
    return file


def test_precompiled_headers_have_the_optimisation_of_their_users():
    """From GCC 13 on, a mismatch is a warning, and under -Werror stops the build."""
    levels = {}
    for command in run("ninja", "-C", BUILD, "-t", "commands").decode().splitlines():
        if header := re.search(r"-include (\S+/cmake_pch\.hxx)", command):
            levels.setdefault(header[1], set()).update(re.findall(r" -O\S*", command)[-1:])
    assert levels and {header: used for header, used in levels.items() if len(used) > 1} == {}


def test_the_images_context_has_every_source_and_header_of_the_package():
    let_in = [ROOT / line[1:] for line in (ROOT / ".dockerignore").read_text().splitlines()
              if line.startswith("!")]
    used = set()
    for listing in run("ninja", "-C", BUILD, "-t", "deps").decode().split("\n\n"):
        if not listing.startswith(("tests/", "bench/")):
            used.update(listing.split("\n    ")[1:])
    paths = {(BUILD / name).resolve() for name in used}
    ours = {path for path in paths if ROOT in path.parents and BUILD not in path.parents}
    assert ROOT / "service/main.cpp" in ours
    assert [path for path in ours if not any(map(path.is_relative_to, let_in))] == []


def test_install_has_the_programs_and_the_public_headers(prefix):
    assert PROGRAM_FILES <= files_in(prefix)
    assert files_in(prefix / "include") == files_in(ROOT / "core/include")


def test_find_package_consumer_makes_a_round_trip(prefix, tmp_path):
    build = build_consumer(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert run(build / "round_trip") == b"native\ngzip\n"


@pytest.mark.parametrize("version, is_found", [("0.1", True), ("0.2", True), ("0.3", True),
                                               (VERSION, True), ("0.5", False)])
def test_find_package_serves_requests_for_this_and_earlier_releases(prefix, tmp_path, version,
                                                                    is_found):
    (tmp_path / "CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.21)
        project(consumer LANGUAGES CXX)
        find_package(huff {version} QUIET)
        message(STATUS "found: ${{huff_VERSION}}.")""")
    log = run("cmake", "-S", tmp_path, "-B", tmp_path / "build", "-G", "Ninja",
              f"-DCMAKE_PREFIX_PATH={prefix}")
    assert f"found: {VERSION if is_found else ''}.".encode() in log


def test_fetch_content_consumer_makes_a_round_trip_without_boost(tmp_path):
    # A repository of its own has the files as they are now, committed or not.
    repository = tmp_path / "huff"
    for folder in ("cmake", "core"):
        shutil.copytree(ROOT / folder, repository / folder)
    shutil.copy(ROOT / "CMakeLists.txt", repository)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@test.invalid"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--message=Test")

    build = build_consumer(tmp_path, f"-DHUFF_GIT_URL={repository.as_uri()}",
                           "-DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON", "-DCMAKE_CXX_FLAGS=-ffast-math",
                           "-DCMAKE_UNITY_BUILD=ON")
    prices = struct.pack("<5000d", *((5000 + 3 * i + i ** 3 % 23) / 100 for i in range(5000)))
    expected = run(BUILD / "huff", "encode", input=prices)
    assert run(build / "round_trip", "encode", input=prices) == expected
    assert run(build / "round_trip") == b"native\ngzip\n"
    headers = run("ninja", "-C", build, "-t", "deps")
    assert b"/zlib.h" in headers and b"/boost/" not in headers


def test_package_depends_on_run_time_libraries_only(package):
    depends = run("dpkg-deb", "--field", package, "Depends").decode()
    names = set(re.findall(r"(?:^|, )([^ ,\n]+)", depends))
    assert {"libbrotli1", "libc6", "libisal2", "libzstd1", "zlib1g"} <= names
    assert "libzstd1 (>= 1.5.4)" in depends
    assert not [name for name in names if name.endswith("-dev") or "boost" in name]


def test_package_has_working_programs_the_unit_and_its_scripts(package, tmp_path):
    run("dpkg-deb", "--raw-extract", package, tmp_path)
    assert files_in(tmp_path / "usr") == PROGRAM_FILES
    for script in ("postinst", "prerm", "postrm"):
        assert (tmp_path / "DEBIAN" / script).stat().st_mode & 0o777 == 0o755

    programs = tmp_path / "usr/bin"
    version = run("dpkg-deb", "--field", package, "Version")
    assert run(programs / "huffd", "--version") == b"huffd " + version
    text = b"one two oatmeal"
    for format in ("native", "zstd", "brotli"):
        encoded = run(programs / "huff", "encode", "--format", format, input=text)
        assert run(programs / "huff", "decode", "--format", format, input=encoded) == text


def test_library_package_has_both_libraries_and_runs_ldconfig(packages, tmp_path):
    [package] = packages.glob("libhuff-dev_*.deb")
    run("dpkg-deb", "--raw-extract", package, tmp_path)
    names = {Path(name).name for name in files_in(tmp_path / "usr")}
    assert {"libhuff.a", "libhuff.so", "libhuff.so.0", "huff.h", "huff.hpp", "huff.pc"} <= names
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert b"libisal2" in depends and b"zstd" not in depends and b"brotli" not in depends
    script = (tmp_path / "DEBIAN/postinst").read_text()
    assert "ldconfig" in script and "huffd" not in script
