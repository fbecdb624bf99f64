"""Prints, as JSON, what it takes to embed this interpreter."""

import importlib.util
import json
import os
import sys
import sysconfig
from typing import Optional


def setting(name: str) -> str:
    return str(sysconfig.get_config_var(name) or "")


def shared_library() -> Optional[str]:
    """The library that belongs to this interpreter, if it has one."""
    major, minor = sys.version_info[:2]
    version = f"{major}.{minor}{getattr(sys, 'abiflags', '')}"
    # A relocated build, such as conda's or uv's, may record stale folders.
    folders = [
        sys.base_prefix,
        os.path.join(sys.base_prefix, "lib"),
        setting("LIBDIR"),
        os.path.join(setting("LIBDIR"), setting("MULTIARCH")),
        setting("PYTHONFRAMEWORKPREFIX"),
    ]
    names = [
        setting("INSTSONAME"),
        setting("LDLIBRARY"),
        f"libpython{version}.so.1.0",
        f"libpython{version}.so",
        f"libpython{version}.dylib",
        f"python{major}{minor}.dll",
    ]
    for folder in filter(os.path.isabs, folders):
        for name in names:
            path = os.path.join(folder, name)
            if os.path.isfile(path) and not name.endswith(".a"):
                return path
    return None


def cpp_library() -> Optional[str]:
    """The libstdc++ that an environment such as conda's brings with it."""
    for prefix in sys.prefix, sys.base_prefix:
        path = os.path.join(prefix, "lib", "libstdc++.so.6")
        if os.path.isfile(path):
            return os.path.realpath(path)
    return None


print(json.dumps({
    "executable": sys.executable,
    "version": "%d.%d.%d" % sys.version_info[:3],
    "library": shared_library(),
    "cpp_library": cpp_library(),
    "free_threaded": setting("Py_GIL_DISABLED") == "1",
    "has_stim": importlib.util.find_spec("stim") is not None,
}))
