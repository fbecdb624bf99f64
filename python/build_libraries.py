"""Compiles the decoder into a shared library for each instruction set of this machine, and the command with a runtime.

Run as a script, it puts them into the source tree, for tests and editable installs.
"""

import platform
import runpy
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

HERE = Path(__file__).resolve().parent
# A source distribution carries the C# sources inside itself; in the repository they are one folder up.
SOLUTION = HERE / "dotnet" if (HERE / "dotnet").is_dir() else HERE.parent
PROJECT = SOLUTION / "src" / "DemDecoding.Native"
COMMAND = SOLUTION / "src" / "DemDecoding.Cli"
OUTPUT = SOLUTION / "artifacts" / "native"

# The package cannot be imported, since its dependencies may not be installed yet.
PROCESSOR = runpy.run_path(str(HERE / "demdec" / "_processor.py"))

# Parts of the runtime that only a debugger or a tracer loads.
UNUSED = ("*.pdb", "*.xml", "createdump*", "*mscordaccore*", "*mscordbi*", "*coreclrtraceptprovider*", "*clrgc*")

# The oldest macOS that .NET's libraries are linked for.
OLDEST_MACOS = (12, 0)


def architecture() -> str:
    """That of this Python, which under Rosetta or Windows' emulation is not that of the machine or of dotnet."""
    name = sysconfig.get_platform().split("-")[-1] if sys.platform == "win32" else platform.machine()
    return {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "win32": "x86"}.get(name, name)


def runtime_options() -> list[str]:
    """On Linux, dotnet knows best, since the runtime depends on the C library too."""
    system = {"darwin": "osx", "win32": "win"}.get(sys.platform)
    return ["--runtime", f"{system}-{architecture()}"] if system else []


def platform_tag(pythons_own: str) -> str:
    """A universal2 Python for macOS holds two architectures, but the libraries have only the one that it runs as."""
    if not pythons_own.startswith("macosx_"):
        return pythons_own
    major, minor = max(OLDEST_MACOS, (int(pythons_own.split("_")[1]), 0))
    return f"macosx_{major}_{minor}_{platform.machine()}"


def build(package: Path) -> None:
    """Puts the libraries and the command into a copy of the package. What is up to date is not compiled again."""
    if shutil.which("dotnet") is None:
        sys.exit("Building demdec needs the .NET 10 SDK, but dotnet is not on PATH. A wheel needs no .NET.")
    build_decoder(PROCESSOR["BASELINE"], package)
    if architecture() == "x64" and (sys.platform == "win32" or build_probe(package)):
        for instruction_set in PROCESSOR["X86_LEVELS"]:
            build_decoder(instruction_set, package, f"-p:IlcInstructionSet={instruction_set}")
    build_command(package)


def build_probe(package: Path) -> bool:
    compiler = shutil.which("clang") or shutil.which("gcc")
    if compiler is None:
        print("Found neither clang nor gcc, so demdec will not use AVX2 or AVX-512.", file=sys.stderr)
        return False
    target = ["-arch", "x86_64"] if sys.platform == "darwin" else []
    run(compiler, *target, "-shared", "-O2", PROJECT / "processor.c", "-o", make_room(PROCESSOR["PROBE"], package))
    return True


def build_decoder(instruction_set: str, package: Path, *options: str) -> None:
    output = OUTPUT / instruction_set / "publish"
    publish(PROJECT, output, *options)
    target = make_room(instruction_set, package)
    shutil.copy(output / f"{PROJECT.name}{target.suffix}", target)


def build_command(package: Path) -> None:
    output, target = SOLUTION / "artifacts" / "command", package / "command"
    # Publishing leaves alone any file that is newer than its own, and those that it no longer makes.
    shutil.rmtree(output, ignore_errors=True)
    publish(COMMAND, output, "--self-contained")
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(output, target, ignore=shutil.ignore_patterns(*UNUSED))


def publish(project: Path, output: Path, *options: str) -> None:
    """The analyzers take longer than the compiler does, and are not for those who install."""
    run("dotnet", "publish", project, "--output", output, "--disable-build-servers", "-p:RunAnalyzers=false",
        *runtime_options(), *options)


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
