"""What tells one of sinter's decoders from another, the same in every run.

The command embeds this file too, so it imports nothing but the standard library.
"""

from __future__ import annotations

import contextlib
import dis
import hashlib
import inspect
import re
import sys
import types
from typing import Any, Iterator

PLAIN = (int, float, str)

# An object that does not pickle is known by its attributes, which may go on
# for ever.
MOST_OPAQUE = 3


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def obstacle(decoder: Any) -> str:
    """Why it cannot be given shots; empty if it can."""
    if isinstance(decoder, type):
        return f"it is the class {decoder.__name__}, not an instance of it."
    if any(hasattr(decoder, name)
           for name in ("compile_decoder_for_dem", "decode_via_files")):
        return ""
    if hasattr(decoder, "compiled_sampler_for_task"):
        return ("it is a sinter.Sampler, which draws its own shots. Only a "
                "sinter.Decoder can be given ours. Collect it with sinter, "
                "whose statistics file demdec reads.")
    return f"it is of type {type(decoder).__name__}, not a sinter.Decoder."


def settings_of(decoder: Any) -> str:
    """Its class, its package's version, plain values, and a hash of the rest."""
    kind = type(decoder)
    if hasattr(kind, "demdec_settings"):  # It stands in for one in the caller's process.
        return str(decoder.demdec_settings())
    package = sys.modules.get(kind.__module__.partition(".")[0])
    words = [kind.__qualname__]
    if isinstance(version := getattr(package, "__version__", None), str):
        words.append(f"version={version}")

    rest = {}
    for name, value in attributes(decoder).items():
        # Statistics get published, so private text is only hashed.
        is_secret = isinstance(value, str) and name.startswith("_")
        if isinstance(value, PLAIN) and not is_secret:
            words.append(f"{name}={value}")
        elif value is not None:
            rest[name] = value
    if (hidden := hidden_state(decoder)) is not None:
        rest[""] = hidden
    if rest:
        words.append(f"state={digest(describe(rest, (id(decoder),)))[:12]}")
    return " ".join(words)


def with_code(decoder: Any) -> str:
    """Its settings, and a hash of any code of its that is in a script or a notebook, which has no version."""
    found: dict[str, Any] = {}

    def follow(name: str, value: Any) -> None:
        is_own = isinstance(value, (type, types.FunctionType)) and value.__module__ == "__main__"
        if name in found or not (is_own or isinstance(value, PLAIN)):
            return
        found[name] = value
        if isinstance(value, type):
            for base in value.__mro__:
                for key, member in vars(base).items() if base.__module__ == "__main__" else ():
                    if callable(function := getattr(member, "__func__", member)):
                        follow(f"{base.__qualname__}.{key}", function)
        elif isinstance(value, types.FunctionType):
            for key in globals_of(value.__code__):
                follow(key, value.__globals__.get(key))

    follow("", type(decoder))
    return settings_of(decoder) + (f" code={digest(describe(found, ()))[:12]}" if found else "")


def globals_of(code: types.CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for inner in code.co_consts:
        if isinstance(inner, types.CodeType):
            yield from globals_of(inner)


def attributes(value: Any) -> dict[str, Any]:
    """Its own, private ones too, and its class's data, slots and properties."""
    found = dict(getattr(value, "__dict__", {}))
    for name in dir(value):
        if name not in found and not name.startswith(("__", "_abc_")):
            with contextlib.suppress(Exception):
                if not callable(member := getattr(value, name)):
                    found[name] = member
    return dict(sorted(found.items()))


def hidden_state(decoder: Any) -> Any:
    """What a class that says how to pickle it, as compiled ones do, hands over."""
    kind = type(decoder)
    if any(getattr(kind, name, None) is not getattr(object, name, None)
           for name in ("__getstate__", "__reduce__", "__reduce_ex__")):
        return pickled(decoder)
    return None


def pickled(value: Any) -> Any:
    """The parts from which pickle would build it; None if it cannot."""
    try:
        parts = value.__reduce_ex__(2)
    except Exception:
        return None
    return parts if isinstance(parts, str) else [
        list(part) if isinstance(part, Iterator) else part for part in parts]


def describe(value: Any, around: tuple[int, ...], opaque: int = 0) -> str:
    """Text that depends on the content, not on addresses or hashes' order."""
    def inner(part: Any) -> str:
        return describe(part, (*around, id(value)), opaque)

    if value is None or isinstance(value, (*PLAIN, bytes, complex)):
        return repr(value)
    if id(value) in around:
        return "itself"
    if inspect.ismodule(value) or inspect.isclass(value):
        return str(getattr(value, "__qualname__", value.__name__))
    if type(value) in (list, tuple):
        return f"[{','.join(map(inner, value))}]"
    if type(value) in (set, frozenset, dict):
        items = value.items() if isinstance(value, dict) else value
        return f"{{{','.join(sorted(map(inner, items)))}}}"
    if isinstance(value, types.CodeType):
        return inner([value.co_code, value.co_consts, value.co_names])
    if isinstance(value, types.CellType):
        with contextlib.suppress(ValueError):
            return inner(value.cell_contents)
    if isinstance(value, types.FunctionType):
        return inner([value.__code__, value.__defaults__, value.__kwdefaults__,
                      value.__closure__])
    if (parts := pickled(value)) is not None:
        return inner(parts)
    opaque += 1
    shown = re.sub(r"0x[0-9a-fA-F]+", "", repr(value))
    return shown if opaque > MOST_OPAQUE else shown + inner(attributes(value))
