"""Compiles the C# decoder into a shared library for each instruction set of this machine's architecture.

Run as a script, it puts them into the source tree, for tests and editable installs.
"""

import platform
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
# A source distribution carries the C# sources inside itself; in the repository they are one folder up.
SOLUTION = HERE / "dotnet" if (HERE / "dotnet").is_dir() else HERE.parent
PROJECT = SOLUTION / "src" / "DemDecoding.Native"
OUTPUT = SOLUTION / "artifacts" / "native"

# The package cannot be imported, since its dependencies may not be installed yet.
PROCESSOR = runpy.run_path(str(HERE / "demdec" / "_processor.py"))


def build(package: Path) -> None:
    """Puts the libraries into a copy of the package. What is up to date is not compiled again."""
    if shutil.which("dotnet") is None:
        sys.exit("Building demdec needs the .NET 10 SDK, but dotnet is not on PATH. A wheel needs no .NET.")
    build_decoder(PROCESSOR["BASELINE"], package)
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return

    compiler = shutil.which("clang") or shutil.which("gcc")
    if compiler is None:
        print("Found neither clang nor gcc, so demdec will not use AVX2 or AVX-512.", file=sys.stderr)
        return
    for instruction_set in PROCESSOR["X86_LEVELS"]:
        build_decoder(instruction_set, package, f"-p:IlcInstructionSet={instruction_set}")
    run(compiler, "-shared", "-O2", PROJECT / "processor.c", "-o", make_room(PROCESSOR["PROBE"], package))


def build_decoder(instruction_set: str, package: Path, *options: str) -> None:
    output = OUTPUT / instruction_set / "publish"
    run("dotnet", "publish", PROJECT, "--output", output, "--disable-build-servers", *options)
    target = make_room(instruction_set, package)
    shutil.copy(output / f"{PROJECT.name}{target.suffix}", target)


def make_room(name: str, package: Path) -> Path:
    """Removes an earlier library: writing over it would crash the processes that have it loaded."""
    target: Path = PROCESSOR["library_path"](name, package)
    target.parent.mkdir(parents=True, exist_ok=True)
    target.unlink(missing_ok=True)
    return target


def run(*command: str | Path) -> None:
    if subprocess.run(command, cwd=SOLUTION).returncode != 0:
        sys.exit(f"{command[0]} could not compile demdec. On Linux the build needs clang and zlib's headers.")


if __name__ == "__main__":
    build(HERE / "demdec")
