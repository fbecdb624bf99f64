"""A decoder for Stim's detector error models, and a toolkit that compares decoders, sweeps, fits and plots."""

from __future__ import annotations

# sinter and pandas are optional, and they and NumPy are slow to import. So a module loads when its name is first used.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._circuits import Distance, add_noise, distance, memory_circuit
    from ._decoder import Decoder, Result
    from ._experiments import budget, compare, estimate, sweep
    from ._fits import extrapolate, threshold
    from ._learning import learn
    from ._library import instruction_set, vector_bits
    from ._plots import plot
    from ._sinter import SinterDecoder as SinterDecoder
    from ._stream import Stream

# SinterDecoder is left out, so that `from demdec import *` works without sinter.
__all__ = [
    "Decoder", "Distance", "Result", "Stream", "add_noise", "budget", "compare", "distance", "estimate", "extrapolate",
    "instruction_set", "learn", "memory_circuit", "plot", "sinter_decoders", "sweep", "threshold", "vector_bits",
]
__version__ = "0.3.0"

_MODULES = {
    "_circuits": ["Distance", "add_noise", "distance", "memory_circuit"],
    "_decoder": ["Decoder", "Result"],
    "_experiments": ["budget", "compare", "estimate", "sweep"],
    "_fits": ["extrapolate", "threshold"],
    "_learning": ["learn"],
    "_library": ["instruction_set", "vector_bits"],
    "_plots": ["plot"],
    "_sinter": ["SinterDecoder"],
    "_stream": ["Stream"],
}


def sinter_decoders() -> dict[str, SinterDecoder]:
    """The decoders `demdec`, `demdec-accurate` and `demdec-paper`, for sinter's `custom_decoders`."""
    from ._sinter import SinterDecoder

    return {
        "demdec": SinterDecoder("fast"),
        "demdec-accurate": SinterDecoder("accurate"),
        "demdec-paper": SinterDecoder("paper"),
    }


def __dir__() -> list[str]:
    from importlib.util import find_spec

    return [*__all__, *(["SinterDecoder"] if find_spec("sinter") else []), "__doc__", "__name__", "__version__"]


if not TYPE_CHECKING:  # A type checker would take this to allow any name.
    def __getattr__(name: str) -> object:
        from importlib import import_module

        for module, names in _MODULES.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(f".{module}", __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
