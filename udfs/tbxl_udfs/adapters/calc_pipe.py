"""The pipe from LibreOffice's Python to ours. Standard library only."""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from typing import IO, Any

# The pickle protocol is fixed, because the two ends run different versions of Python.
_PROTOCOL = 4
# This marks the start of the server's output, since start-up scripts may print before it.
GREETING = b"tbxl is ready\n"
# A sheet of a thousand formulas must not try a broken interpreter a thousand times.
_RETRY_SECONDS = 2.0


class Unreachable(Exception):
    """The server cannot answer. The message says why."""


def send(stream: IO[bytes], message: object) -> None:
    """Write one pickled message to the stream, and flush it."""
    stream.write(pickle.dumps(message, _PROTOCOL))
    stream.flush()


def plain_environment() -> dict[str, str]:
    """Return this process's environment without the PYTHON* variables.

    They could make one Python load the library of another.
    """
    return {k: v for k, v in os.environ.items() if not k.upper().startswith("PYTHON")}


def no_window() -> int:
    """Return the flags that start a program without a console window."""
    if sys.platform == "win32":
        return subprocess.CREATE_NO_WINDOW
    return 0


class Server:
    """The process of tbxl's Python. It starts at the first request, and restarts if it dies."""

    def __init__(self, interpreter: str) -> None:
        self._interpreter = interpreter
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._failure = ""
        self._retry_at = 0.0

    def ask(self, request: object) -> Any:
        """Send a request and return the answer. If the process has died, retry once."""
        with self._lock:
            for _ in range(2):
                process = self.start()
                assert process.stdin
                assert process.stdout
                try:
                    send(process.stdin, request)
                    return pickle.load(process.stdout)
                except (OSError, EOFError, pickle.UnpicklingError):
                    self.stop()
                except BaseException:
                    # An answer left in the pipe would be mistaken for the answer to the next
                    # request.
                    self.stop()
                    raise
        raise Unreachable("it stopped twice in this calculation")

    def start(self) -> subprocess.Popen[bytes]:
        """Return the process, and start it if necessary. Raise `Unreachable` on failure."""
        if self._process:
            return self._process
        if time.monotonic() < self._retry_at:
            raise Unreachable(self._failure)
        try:
            return self._launch()
        except (OSError, Unreachable) as error:
            self._failure = getattr(error, "strerror", None) or str(error)
            self._retry_at = time.monotonic() + _RETRY_SECONDS
            raise Unreachable(self._failure) from error

    def stop(self) -> None:
        """Kill the process, if there is one."""
        process, self._process = self._process, None
        if process:
            with contextlib.suppress(OSError), process:
                process.kill()

    def _launch(self) -> subprocess.Popen[bytes]:
        """Start the process, and wait for its greeting."""
        with tempfile.TemporaryFile() as log:
            # -P stops Python from importing a tbxl.py that is beside the user's workbook.
            self._process = process = subprocess.Popen(
                [self._interpreter, "-P", "-m", "tbxl_udfs.adapters.calc_server"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=plain_environment(),
                creationflags=no_window(),
            )
            assert process.stdout
            if any(line.endswith(GREETING) for line in process.stdout):
                return process
            self.stop()
            log.seek(0)
            messages = log.read().decode(errors="replace").strip().splitlines()
        raise Unreachable(messages[-1] if messages else "it stopped at once")
