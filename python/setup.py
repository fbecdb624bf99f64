"""Teaches setuptools to compile the decoder and the command. The package's metadata is in pyproject.toml."""

import runpy
import shutil
import sys
from pathlib import Path
from typing import Any

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
LIBRARIES = runpy.run_path(str(HERE / "build_libraries.py"))

# The command holds a copy of these.
EMBEDDED = "python/requirements.txt", "python/demdec/_identities.py"


class CompiledDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class BuildWithLibraries(build_py):
    def run(self) -> None:
        package = (HERE if self.editable_mode else Path(self.build_lib).resolve()) / "demdec"
        if not self.editable_mode:
            shutil.rmtree(package, ignore_errors=True)
        super().run()
        LIBRARIES["build"](package)


class WheelForAnyPython(bdist_wheel):
    """The libraries are loaded with ctypes, so they depend on the platform alone."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", LIBRARIES["platform_tag"](super().get_tag()[2])


class SourcesWithCSharp(sdist):
    def make_release_tree(self, base_dir: str, files: Any) -> None:
        super().make_release_tree(base_dir, files)
        source, target = LIBRARIES["SOLUTION"], Path(base_dir, "dotnet")
        shutil.copytree(source / "src", target / "src")
        (target / "python" / "demdec").mkdir(parents=True)
        for pattern in ("global.json", ".editorconfig", "Directory.*", *EMBEDDED):
            for path in source.glob(pattern):
                shutil.copy(path, target / path.relative_to(source))
        shutil.copy(HERE / "build_libraries.py", base_dir)
        # setuptools has linked this system's script, and a copy cannot be made over a link to itself.
        shutil.rmtree(Path(base_dir, "scripts"))
        shutil.copytree(HERE / "scripts", Path(base_dir, "scripts"))


setup(
    distclass=CompiledDistribution,
    scripts=["scripts/demdec.cmd" if sys.platform == "win32" else "scripts/demdec"],
    cmdclass={"build_py": BuildWithLibraries, "bdist_wheel": WheelForAnyPython, "sdist": SourcesWithCSharp},
)
