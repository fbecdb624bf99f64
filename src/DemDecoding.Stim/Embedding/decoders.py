"""PyMatching and sinter's decoders, behind the calls that DemDecoding makes.

Whatever goes wrong in a decoder becomes a ValueError that says what and
where.
"""

from __future__ import annotations

import contextlib
import ctypes
import importlib
import os
import pathlib
import re
import sys
import tempfile
import time
import traceback
from typing import Any, Iterator

HYPEREDGE = re.compile(
    r"^\s*error\([^)]*\)[^\n]*? D\d+(?: L\d+)* D\d+(?: L\d+)* D\d+", re.M)
# A piece of an error with no detector, or with a target that cancels.
ODD_PIECE = re.compile(
    r"\)(?: L\d+)+ \^|\^(?: L\d+)+(?: \^|$)| ([DL]\d+)(?: \w+)* \1\b", re.M)

# A decoder holds the interpreter's lock throughout a call. For PyMatching,
# calls of about this many detectors, summed over shots, last milliseconds,
# which lets other threads sample between them.
DETECTORS_PER_CALL = 1 << 16

# Other decoders may have a cost for each call, so theirs grow, but only while
# Ctrl-C need not wait long.
SECONDS_PER_CALL = 0.25
WHOLE_BATCH = 1 << 20

Piece = tuple[frozenset[str], frozenset[str]]


@contextlib.contextmanager
def blamed() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        if hasattr(error, "demdec_cause"):  # The caller's process has said it.
            raise ValueError(error.demdec_cause) from error
        places = [
            f" ({frame.filename}, line {frame.lineno})"
            for frame in traceback.extract_tb(error.__traceback__)
            if frame.filename.endswith(".py")
            and frame.filename != contextlib.__file__]
        cause = " ".join(str(error).split()).rstrip(".")
        raise ValueError(f"{type(error).__name__}: {cause}"
                         f"{''.join(places[-1:])}.") from error


@contextlib.contextmanager
def hushed() -> Iterator[None]:
    """Keeps what native code or a child prints from among the results."""
    results = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        library = "ucrtbase" if os.name == "nt" else None
        ctypes.CDLL(library).fflush(None)
        if sys.__stdout__ is not None:
            sys.__stdout__.flush()
        os.dup2(results, 1)
        os.close(results)


class Decoder:
    """Answers each shot with its observables and a byte that discards it."""

    def __init__(self, dem: Any) -> None:
        self.numpy = importlib.import_module("numpy")
        self.dem = dem
        self.detectors = dem.num_detectors
        self.observables = dem.num_observables
        self.width = (self.detectors + 7) // 8
        self.shots_per_call = 1 + DETECTORS_PER_CALL // (1 + self.detectors)
        # What the last prediction lost on its way to the caller's process.
        self.transit_seconds = 0.0

    def build(self) -> None:
        raise NotImplementedError

    def predict(self, rows: Any) -> Any:
        raise NotImplementedError

    def time_one(self, row: Any) -> tuple[Any, float]:
        rows = row[None]
        started = time.perf_counter()
        answer = self.predict(rows)
        return answer, time.perf_counter() - started

    def prepare(self) -> None:
        with blamed():
            self.build()

    def buffer(self, shots: int) -> bytearray:
        return bytearray(shots * self.width)

    def decode(self, events: bytearray, shots: int,
               singly: bool) -> tuple[bytes, bytes]:
        """The answers, and each shot's seconds if they are decoded singly."""
        rows = self.numpy.frombuffer(events, "u1").reshape(shots, self.width)
        with blamed():
            timed = [self.time_one(row) for row in rows] if singly else []
            whole = None if singly else self.predict(rows)
        if not singly:
            return self.checked(whole, shots), b""
        return (b"".join(self.checked(answer, 1) for answer, _ in timed),
                self.numpy.array([seconds for _, seconds in timed]).tobytes())

    def checked(self, answers: Any, shots: int) -> bytes:
        width = (self.observables + 7) // 8
        is_array = isinstance(answers, self.numpy.ndarray)
        if not (is_array and answers.dtype == "u1" and answers.shape in (
                (shots, width), (shots, width + 1))):
            found = (f"{answers.dtype} of shape {answers.shape}" if is_array
                     else type(answers).__name__)
            raise ValueError(f"it returned {found}, where bit-packed uint8 of "
                             f"shape {(shots, width)} belongs.")
        spare = self.observables % 8
        if spare and (answers[:, width - 1] >> spare).any():
            raise ValueError("it set bits past the last observable. "
                             "Pack them with bitorder='little'.")
        padded = self.numpy.zeros((shots, width + 1), "u1")
        padded[:, :answers.shape[1]] = answers
        return bytes(padded.tobytes())


class Matcher(Decoder):
    """PyMatching, which without a word drops whatever is not an edge."""

    def __init__(self, text: str, correlated: bool) -> None:
        stim = importlib.import_module("stim")
        dem = stim.DetectorErrorModel(text).without_tags()
        text = self.text = str(dem)
        self.is_rewritten = ODD_PIECE.search(text) is not None
        if self.is_rewritten:
            text = as_edges(dem)
            dem = stim.DetectorErrorModel(text)
        if HYPEREDGE.search(text):
            raise ValueError("the model has errors that flip more than two "
                             "detectors and are not decomposed.")
        if re.search(r"error\(1\).* D", text):
            raise ValueError("the model has an error of probability 1, "
                             "whose weight would be infinite.")
        super().__init__(dem)
        self.options = {"enable_correlations": True} if correlated else {}
        matching = importlib.import_module("pymatching").Matching
        self.graph = matching.from_detector_error_model(dem, **self.options)

    def build(self) -> None:
        """PyMatching finishes its graph at the first shot."""
        self.predict(self.numpy.zeros((1, self.width), "u1"))

    def predict(self, rows: Any) -> Any:
        return self.graph.decode_batch(
            rows, bit_packed_shots=True, bit_packed_predictions=True,
            **self.options)

    def time_one(self, row: Any) -> tuple[Any, float]:
        shot = self.numpy.unpackbits(
            row, count=self.detectors, bitorder="little")
        started = time.perf_counter()
        flips = self.graph.decode(shot, **self.options)
        seconds = time.perf_counter() - started
        return self.numpy.packbits(flips, bitorder="little")[None], seconds


def pieces_of(error: Any) -> list[Piece]:
    """The detectors and the observables of each piece, once pairs cancel."""
    pieces = []
    for group in error.target_groups():
        odd: frozenset[str] = frozenset()
        for target in group:
            odd ^= {str(target)}
        detectors = frozenset(name for name in odd if name[0] == "D")
        pieces.append((detectors, odd - detectors))
    return pieces


def as_edges(dem: Any) -> str:
    """The same errors, each observable moved to a piece that has detectors."""
    errors = [(step.args_copy()[0], pieces_of(step))
              for step in dem.flattened() if step.type == "error"]
    split = []
    known: dict[frozenset[str], frozenset[str]] = {}
    for chance, pieces in errors:
        edges = [piece for piece in pieces if piece[0]]
        loose: frozenset[str] = frozenset()
        for detectors, observables in pieces:
            loose ^= frozenset() if detectors else observables
        if edges and chance > 0:
            split.append((chance, edges, loose))
            for edge in [] if loose else edges:
                known.setdefault(*edge)

    lines = [f"detector D{dem.num_detectors - 1}"] if dem.num_detectors else []
    lines += [f"logical_observable L{k}" for k in range(dem.num_observables)]
    for chance, edges, loose in split:
        if loose:
            edges = with_observables(edges, loose, known)
        targets = (" ".join([*sorted(d), *sorted(o)]) for d, o in edges)
        lines.append(f"error({chance:.17g}) {' ^ '.join(targets)}")
    return "\n".join(lines)


def with_observables(
        edges: list[Piece], loose: frozenset[str],
        known: dict[frozenset[str], frozenset[str]]) -> list[Piece]:
    """PyMatching keeps one set of observables for an edge, so all agree."""
    for index, (detectors, observables) in enumerate(edges):
        moved = [*edges[:index], (detectors, observables ^ loose),
                 *edges[index + 1:]]
        if all(known.get(d, o) == o for d, o in moved):
            known.update(moved)
            return moved
    raise ValueError(
        f"an error has a piece {' '.join(sorted(loose))} with no detector, "
        "and none of its edges can take that over.")


class Custom(Decoder):
    """A sinter.Decoder, compiled for one model."""

    def __init__(self, decoder: Any, text: str) -> None:
        stim = importlib.import_module("stim")
        super().__init__(stim.DetectorErrorModel(text))
        self.decoder = decoder
        self.compiled: Any = None
        self.written = b""

    def build(self) -> None:
        if hasattr(self.decoder, "compile_decoder_for_dem"):
            with hushed(), contextlib.suppress(NotImplementedError):
                self.compiled = self.decoder.compile_decoder_for_dem(
                    dem=self.dem)
        if self.compiled is None:
            # It reads the model at every call, so it gets as few as can be.
            self.shots_per_call = WHOLE_BATCH
            self.written = f"{self.dem}\n".encode()

    def decode(self, events: bytearray, shots: int,
               singly: bool) -> tuple[bytes, bytes]:
        started = time.perf_counter()
        with hushed():
            answers = super().decode(events, shots, singly)
        if time.perf_counter() - started < SECONDS_PER_CALL:
            self.shots_per_call = max(self.shots_per_call, 2 * shots)
        return answers

    def time_one(self, row: Any) -> tuple[Any, float]:
        answer, seconds = super().time_one(row)
        return answer, seconds - self.transit_seconds

    def predict(self, rows: Any) -> Any:
        if self.compiled is not None:
            answers = self.compiled.decode_shots_bit_packed(
                bit_packed_detection_event_data=rows)
            self.transit_seconds = getattr(self.compiled, "demdec_transit", 0.0)
            return answers
        with tempfile.TemporaryDirectory() as name:
            model, events, flips, scratch = (
                pathlib.Path(name, part)
                for part in ("model.dem", "dets.b8", "obs.b8", "scratch"))
            model.write_bytes(self.written)
            rows.tofile(events)
            scratch.mkdir()
            self.decoder.decode_via_files(
                num_shots=len(rows), num_dets=self.detectors,
                num_obs=self.observables, dem_path=model,
                dets_b8_in_path=events, obs_predictions_b8_out_path=flips,
                tmp_dir=scratch)
            return self.numpy.fromfile(flips, "u1").reshape(len(rows), -1)


def load(module: str, function: str,
         identities: Any) -> list[tuple[str, Any, str, str]]:
    """Each name that a function gives, its decoder, settings and obstacle."""
    sys.stdout = sys.stderr
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    with hushed(), blamed():
        found = getattr(importlib.import_module(module), function)()
    if not isinstance(found, dict):
        raise ValueError(f"it returned {type(found).__name__}, "
                         "not a dict from names to sinter's decoders.")
    with hushed(), blamed():
        return [(str(name), each, identities.settings_of(each),
                 identities.obstacle(each)) for name, each in found.items()]


def rewritten(text: str) -> str:
    """A model as Stim prints it, without comments or the file's own layout."""
    return str(importlib.import_module("stim").DetectorErrorModel(text))
