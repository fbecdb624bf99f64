#!/usr/bin/env python3
"""Runs the shell commands of a page of the manual as they are written, and prints what they print.

Any file that they write replaces the one of its name in docs/images. They need Stim and PyMatching.
"""

import re
import shutil
import subprocess
from pathlib import Path

import common

DOCS = common.REPOSITORY / "docs"


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("page", choices=["circuits", "estimates", "experiments", "results"])
    args = parser.parse_args()

    blocks = re.findall(r"^```sh\n(.*?)^```", (DOCS / f"{args.page}.md").read_text(), re.M | re.S)
    # One command needs a decoder of the reader's own.
    script = "".join(block for block in blocks if "mine:decoders" not in block)
    with common.scratch() as folder:
        subprocess.run(
            ["bash", "-ec", f'demdec() {{ echo "$ demdec $*"; "$0" "$@"; }}\n{script}', Path(args.demdec).resolve()],
            cwd=folder, check=True)
        for image in (DOCS / "images").iterdir():
            if (folder / image.name).exists():
                shutil.copyfile(folder / image.name, image)


if __name__ == "__main__":
    main()
