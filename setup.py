"""Has CMake build the Python package's extension. pyproject.toml has the rest."""

import importlib.util
import os
import re
import shutil
import sys
from pathlib import Path

from setuptools import Extension, setup  # type: ignore
from setuptools.command.build_ext import build_ext  # type: ignore

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore
    def build_extension(self, extension: Extension) -> None:
        if not shutil.which("cmake"):
            sys.exit("huff needs CMake, a C++20 compiler, ISA-L and zlib to build. On Debian: "
                     "apt-get install cmake g++ make libisal-dev zlib1g-dev python3-dev")
        definitions = ["-DHUFF_BUILD_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
        # Without the module, CMake looks for the system's pybind11.
        if (pybind11 := importlib.util.find_spec("pybind11")) and pybind11.origin:
            definitions.append(f"-Dpybind11_ROOT={Path(pybind11.origin).parent}")
        # `./run python` names its own build, which has the library compiled already.
        if not (folder := os.environ.get("HUFF_REUSE_BUILD", "")):
            folder = str(self.build_temp)
            definitions += ["-DHUFF_BUILD_PROGRAMS=OFF", "-DHUFF_BUILD_C=OFF"]
            definitions += ["-GNinja"] if shutil.which("ninja") else []
            # The cache would hold the paths of an earlier build's environment, which pip removes.
            Path(folder, "CMakeCache.txt").unlink(missing_ok=True)

        package = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        self.spawn(["cmake", "-S", str(ROOT), "-B", folder, *definitions])
        self.spawn(["cmake", "--build", folder, "--target", "huff_python", "--parallel", jobs])
        self.spawn(["cmake", "--install", folder, "--component", "python", "--strip",
                    "--prefix", str(package)])


[VERSION] = re.findall(r"project\(huff VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())

setup(version=VERSION, ext_modules=[Extension("huff._core", sources=[])],
      cmdclass={"build_ext": BuildWithCMake})
