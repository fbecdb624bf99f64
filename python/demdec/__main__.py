"""`python -m demdec` runs the command in this package, and tells it which Python that belongs to."""

import os
import sys

PROGRAM = os.path.join(os.path.dirname(__file__), "command", "demdec.exe" if sys.platform == "win32" else "demdec")
MISSING = "is missing. Install demdec again or, in a checkout, run build_libraries.py."


def main() -> None:
    if not os.path.isfile(PROGRAM):
        sys.exit(f"demdec: {PROGRAM} {MISSING}")
    os.environ["DEMDEC_PACKAGE_PYTHON"] = sys.executable
    if sys.platform == "win32":  # It cannot replace a process.
        import subprocess

        sys.exit(subprocess.call([PROGRAM, *sys.argv[1:]]))
    os.execv(PROGRAM, [PROGRAM, *sys.argv[1:]])


if __name__ == "__main__":
    main()
