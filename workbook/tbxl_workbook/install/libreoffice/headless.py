"""Starts a LibreOffice without windows, and runs commands in it over a named pipe.

tbxl's Python has no ``uno`` module, so the script `relay` runs the commands in a Python that has.
"""

import contextlib
import os
import pickle
import secrets
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any, Self

from tbxl_udfs.adapters.calc_pipe import no_window, plain_environment, send
from tbxl_workbook.install.libreoffice import locate

_RELAY = Path(__file__).with_name("relay.py")
_TIMEOUT_SECONDS = 180


class OfficeError(Exception):
    """LibreOffice did not start, stopped, or refused a command."""


class Headless:
    """A running LibreOffice without windows.

    ``commands`` is a file of further functions for `call`. Each takes the UNO context first.
    """

    def __init__(self, profile: Path | None = None, commands: Path | None = None) -> None:
        folder = locate.require()
        python = locate.python_with_uno(folder)
        pipe = f"tbxl-{secrets.token_hex(8)}"
        self._office = subprocess.Popen(
            [
                locate.tool(folder, "soffice"),
                *locate.profile_options(profile),
                f"-env:TBXL_PIPE={pipe}",
                f"--accept=pipe,name={pipe};urp;",
                *("--headless", "--norestore", "--nologo", "--nodefault"),
            ],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=locate.office_environment(),
            creationflags=no_window(),
            start_new_session=True,
        )
        self._relay = subprocess.Popen(
            [python, "-I", "-B", _RELAY, pipe, *([commands] if commands else [])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=plain_environment(),
            creationflags=no_window(),
            start_new_session=True,
        )
        deadline = time.monotonic() + _TIMEOUT_SECONDS
        try:
            while not self.call("connect"):
                if self._office.poll() is not None or time.monotonic() > deadline:
                    raise OfficeError("LibreOffice is already open, or cannot start")
        except BaseException:
            self._kill()
            self.close()
            raise

    @property
    def pid(self) -> int:
        """The process that was started. LibreOffice and the add-in's Python descend from it."""
        return self._office.pid

    def call(self, command: str, *arguments: object) -> Any:
        """Run a command in LibreOffice, and return its result. Raise `OfficeError` if it fails."""
        assert self._relay.stdin
        assert self._relay.stdout
        watchdog = threading.Timer(_TIMEOUT_SECONDS, self._kill)
        watchdog.start()
        try:
            send(self._relay.stdin, (command, arguments))
            failure, result = pickle.load(self._relay.stdout)
        except (OSError, EOFError) as error:
            raise OfficeError("LibreOffice stopped answering") from error
        finally:
            watchdog.cancel()
        if failure:
            raise OfficeError(failure)
        return result

    def close(self) -> None:
        """End LibreOffice and the relay, by force if they do not stop."""
        # The relay ends LibreOffice when its input closes, so also when this process dies.
        assert self._relay.stdin
        assert self._relay.stdout
        with contextlib.suppress(OSError):
            self._relay.stdin.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._office.wait(30)
        self._kill()
        self._office.wait()
        self._relay.wait()
        self._relay.stdout.close()

    def _kill(self) -> None:
        for process in (self._office, self._relay):
            if process.poll() is not None:
                continue
            if sys.platform == "win32":
                command = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
                subprocess.run(command, capture_output=True, creationflags=no_window())
            else:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
