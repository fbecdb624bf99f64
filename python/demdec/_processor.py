"""Which libraries there are, and which of them can run here.

A library ends the process if it is called on a processor that lacks its instructions, so a small probe is asked first.
The build runs this file too, so it imports nothing but the standard library.
"""

import ctypes
import sys
from pathlib import Path

BASELINE = "baseline"
PROBE = "processor"
X86_LEVELS = {"x86-64-v3": 3, "x86-64-v4": 4}
WINDOWS_AVX2, WINDOWS_AVX512 = 40, 41


def library_path(name: str, package: Path = Path(__file__).parent) -> Path:
    """Where the probe, or the library for an instruction set, is kept."""
    suffix = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
    return package / "libraries" / f"demdec-{name}.{suffix}"


def x86_level() -> int:
    """4 or 3 for x86-64-v4 or -v3, and less for anything else."""
    if sys.platform == "win32":
        # Windows answers by itself, for its build tools have no compiler for the probe.
        has = ctypes.windll.kernel32.IsProcessorFeaturePresent
        return 0 if not has(WINDOWS_AVX2) else 4 if has(WINDOWS_AVX512) else 3
    probe = library_path(PROBE)
    return int(ctypes.CDLL(str(probe)).demdec_x86_level()) if probe.exists() else 0


def usable() -> list[str]:
    """The instruction sets that both this processor and this operating system support, slowest first."""
    level = x86_level()
    return [BASELINE, *(name for name, needed in X86_LEVELS.items() if needed <= level)]
