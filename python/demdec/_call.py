"""Runs the command for one of the package's calls, so that sampling, statistics and fits have one implementation.

The command is a child process. It prints its results as JSON, and tells of warnings, progress and failure by lines on
standard error; src/DemDecoding.Cli/Package is its side. A byte on its standard input asks it to save and stop.
"""

from __future__ import annotations

import builtins
import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import warnings
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, Iterable, Iterator, Mapping, Sequence

from .__main__ import MISSING, PROGRAM
from ._guests import Host
from ._progress import Progress

Message = dict[str, Any]

_PREFIX = "\x1e"

# A signal does not end a wait on every system, nor when it arrives at another thread.
_POLL_SECONDS = 0.1


class Call:
    """The scratch files, and the decoders of this process, that runs of the command need."""

    def __init__(self, progress: bool = True) -> None:
        self.guests: dict[str, Any] = {}
        self._shows_progress = progress
        self._scratch = tempfile.TemporaryDirectory(prefix="demdec-")
        self._names: dict[str, str] = {}

    def __enter__(self) -> Call:
        return self

    def __exit__(self, *_: object) -> None:
        self._scratch.cleanup()

    def place(self, suffix: str, name: str) -> Path:
        """A new scratch file's path. Messages have the name in its place."""
        path = Path(self._scratch.name, f"{len(self._names)}{suffix}")
        self._names[str(path)] = name
        return path

    def write(self, suffix: str, name: str, content: object) -> Path:
        path = self.place(suffix, name)
        path.write_text(f"{content}\n", encoding="utf-8")
        return path

    def run(self, subcommand: str, flags: dict[str, Any], files: Sequence[str | Path] = ()) -> str:
        """Returns what the command prints, and raises its failure."""
        program = os.environ.get("DEMDEC_COMMAND", PROGRAM)
        if not os.path.isfile(program):
            raise FileNotFoundError(f"{program} {MISSING}")
        results = self.place(".out", "the results")
        with Host(self.guests) as host, Progress(self._shows_progress) as progress:
            words = [program, subcommand, *(os.path.abspath(file) for file in files), *_words(flags | host.flags)]
            with results.open("wb") as output:
                child = subprocess.Popen(
                    words, stdin=subprocess.PIPE, stdout=output, stderr=subprocess.PIPE, pass_fds=host.descriptors,
                    env={**os.environ, **_environment(), **host.environment})
            with _supervised(child, host) as messages:
                failure = self._follow(messages, host, progress)
        if failure is not None:
            raise getattr(builtins, failure["raise"])(self._reworded(failure["failure"], host)) from host.failure
        if child.returncode != 0:
            raise RuntimeError(f"demdec {subcommand} ended with status {child.returncode}.")
        return results.read_text(encoding="utf-8")

    def json(self, subcommand: str, flags: Mapping[str, Any], files: Sequence[str | Path] = ()) -> Any:
        return json.loads(self.run(subcommand, {**flags, "json": True}, files))

    def _follow(self, messages: Iterable[Message], host: Host, progress: Progress) -> Message | None:
        """Acts on each message on the calling thread, where Ctrl-C arrives. Returns any failure."""
        failure = None
        for message in messages:
            if "request" in message:
                host.answer(message["request"])
            elif "progress" in message:
                progress.show(message["progress"], message["fraction"], message["details"])
            elif "warning" in message:
                progress.clear()
                warn(self._reworded(message["warning"], host))
            elif "failure" in message:
                failure = message
            else:
                progress.clear()
                print(message["text"], end="", file=sys.stderr)
        return failure

    def _reworded(self, message: str, host: Host) -> str:
        """With our names for scratch files, and with flags spelled as keywords unless it may quote something."""
        if "'demdec " not in message and host.failure is None:
            message = re.sub(r"(?<![^\s('])--(?=[a-z])", "", message)
        for path, name in self._names.items():
            message = message.replace(path, name)
        return message


def warn(message: str) -> None:
    """Warns at the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def _words(flags: Mapping[str, Any]) -> Iterator[str]:
    for name, value in flags.items():
        if value is True:
            yield f"--{name}"
        elif value is not None and value is not False:
            yield f"--{name}={_text(value)}"


def _text(value: Any) -> str:
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return ",".join(f"{key}={_text(item)}" for key, item in value.items())
    return ",".join(map(_text, value)) if isinstance(value, Iterable) else str(value)


def _environment() -> dict[str, str]:
    """The command embeds this very Python, with the packages that this process sees."""
    paths = os.pathsep.join(os.path.abspath(path) for path in sys.path)
    return {"DEMDEC_CALLER": "1", "DEMDEC_PYTHON": sys.executable, "PYTHONPATH": paths}


@contextlib.contextmanager
def _supervised(child: subprocess.Popen[bytes], host: Host) -> Iterator[Iterator[Message]]:
    """Gives the child's messages. An exception asks it to save and stop, and a second one ends it at once."""
    assert child.stdin is not None
    inbox: SimpleQueue[Message | None] = SimpleQueue()
    try:
        threading.Thread(target=_read, args=(child.stderr, inbox), name="demdec", daemon=True).start()
        host.listen(lambda request: inbox.put({"request": request}))
        yield _drain(inbox)
        child.wait()
    except BaseException:
        with contextlib.suppress(OSError):
            os.write(child.stdin.fileno(), b"\n")
        host.hang_up()
        child.wait()
        raise
    finally:
        child.kill()
        child.wait()
        child.stdin.close()


def _read(stream: IO[bytes], inbox: SimpleQueue[Message | None]) -> None:
    try:
        with stream:
            for line in stream:
                text, _, message = line.decode(errors="replace").partition(_PREFIX)
                if text:
                    inbox.put({"text": text})
                with contextlib.suppress(ValueError):  # There is none, or the child ended in the middle of it.
                    inbox.put(json.loads(message))
    finally:
        inbox.put(None)


def _drain(inbox: SimpleQueue[Message | None]) -> Iterator[Message]:
    while True:
        try:
            message = inbox.get(timeout=_POLL_SECONDS)
        except Empty:
            continue
        if message is None:
            return
        yield message
