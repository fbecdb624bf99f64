"""Decodes shots of Stim detector error models by belief propagation, reliable subset reduction and ADOSD."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._decoder import Decoder, Result
from ._learning import learn
from ._library import instruction_set, vector_bits
from ._stream import Stream

if TYPE_CHECKING:
    from ._sinter import SinterDecoder

__all__ = ["Decoder", "Result", "Stream", "instruction_set", "learn", "sinter_decoders", "vector_bits"]
__version__ = "0.3.0"


def sinter_decoders() -> dict[str, SinterDecoder]:
    """The decoders `demdec`, `demdec-accurate` and `demdec-paper`, for sinter's `custom_decoders`."""
    from ._sinter import SinterDecoder

    return {
        "demdec": SinterDecoder("fast"),
        "demdec-accurate": SinterDecoder("accurate"),
        "demdec-paper": SinterDecoder("paper"),
    }


def __getattr__(name: str) -> Any:
    # sinter is optional and slow to import, so SinterDecoder is loaded on first use, and is not in __all__.
    if name == "SinterDecoder":
        from ._sinter import SinterDecoder

        return SinterDecoder
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
