"""Runs a .NET program inside this Python, which has no shared library for the program to load."""

import ctypes
import os
import signal
import sys

# The program handles Ctrl-C itself.
if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, signal.SIG_DFL)

resolver, root, assembly, *words = map(os.fsencode, sys.argv[1:])
del sys.argv[1:]
run = ctypes.CDLL(os.fsdecode(resolver)).hostfxr_main_startupinfo
os._exit(run(len(words), (ctypes.c_char_p * len(words))(*words), words[0], root, assembly))
