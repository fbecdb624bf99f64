"""Shows how far long work has come: as a bar in Jupyter, as a line on a terminal, and now and then in a log."""

from __future__ import annotations

import html
import shutil
import sys
import time
from typing import Any

_BAR_CELLS = 20
_LOG_SECONDS = 30


class Progress:
    """Shows nothing until there is something to show, and takes it away at the end."""

    def __init__(self, visible: bool) -> None:
        self._visible = visible
        self._display: Any = None
        self._line_width = 0
        self._logged = time.monotonic()

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def show(self, label: str, fraction: float | None, details: str) -> None:
        if not self._visible or sys.stderr is None:
            return
        if _is_in_jupyter():
            value = "" if fraction is None else f' value="{fraction:.3f}"'
            markup = f"<progress{value}></progress> {html.escape(label)}<pre>{html.escape(details)}</pre>"
            self._publish({"text/html": markup, "text/plain": _line(label, fraction)})
        elif sys.stderr.isatty():
            self._overwrite(_line(label, fraction)[:shutil.get_terminal_size().columns - 1])
        elif time.monotonic() - self._logged > _LOG_SECONDS:
            print(_line(label, fraction), file=sys.stderr, flush=True)
            self._logged = time.monotonic()

    def clear(self) -> None:
        if self._display is not None:
            self._publish({"text/html": "", "text/plain": ""})
        if self._line_width:
            self._overwrite("")

    def _publish(self, bundle: dict[str, str]) -> None:
        if self._display is None:
            self._display = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self._display.update(bundle, raw=True)

    def _overwrite(self, line: str) -> None:
        print(f"\r{line:{self._line_width}}\r", end="", file=sys.stderr, flush=True)
        self._line_width = len(line)


def _is_in_jupyter() -> bool:
    return "IPython.display" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def _line(label: str, fraction: float | None) -> str:
    label = "".join(filter(str.isprintable, label))
    return label if fraction is None else f"[{'#' * int(fraction * _BAR_CELLS):{_BAR_CELLS}}] {fraction:4.0%} {label}"
