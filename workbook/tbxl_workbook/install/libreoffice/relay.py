"""Runs the commands of `headless`: a script for the Python that has ``uno``."""

from __future__ import annotations

import contextlib
import pickle
import runpy
import sys
import time
from typing import Any

import uno  # type: ignore[import-not-found]
import unohelper  # type: ignore[import-not-found]

_Environment: Any = uno.getClass("com.sun.star.ucb.XCommandEnvironment")
_Handler: Any = uno.getClass("com.sun.star.task.XInteractionHandler")


class _Consent(unohelper.Base, _Environment, _Handler):  # type: ignore[misc]
    """A handler that approves installing or replacing an extension, and nothing else."""

    _asked = False

    def getInteractionHandler(self) -> _Consent:
        return self

    def getProgressHandler(self) -> None:
        return None

    def handle(self, request: Any) -> None:
        """Approve LibreOffice's first question only."""
        # The request to install always comes first. A later one would ask to ignore an error.
        first, self._asked = not self._asked, True
        approve = uno.getTypeByName("com.sun.star.task.XInteractionApprove")
        for choice in request.getContinuations():
            if first and choice.queryInterface(approve):
                choice.select()


def _extensions(context: Any) -> Any:
    return context.getValueByName("/singletons/com.sun.star.deployment.ExtensionManager")


def add_extension(context: Any, url: str) -> None:
    """Install the extension at ``url`` in the user's profile."""
    _extensions(context).addExtension(url, (), "user", None, _Consent())


def remove_extension(context: Any, identifier: str) -> None:
    """Remove an extension from the user's profile."""
    _extensions(context).removeExtension(identifier, "", "user", None, _Consent())


def _connect(pipe: str) -> Any:
    """Return the context of the LibreOffice that tbxl started, or None while it is starting."""
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    try:
        context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
    except uno.getClass("com.sun.star.connection.NoConnectException"):
        time.sleep(0.05)
        return None
    # A second LibreOffice passes its options to one that is open, and tbxl must not end that one.
    expander = context.getValueByName("/singletons/com.sun.star.util.theMacroExpander")
    if expander.expandMacros("$TBXL_PIPE") != pipe:
        raise RuntimeError("LibreOffice is already open")
    return context


def main(pipe: str, *command_files: str) -> None:
    """Answer the commands on standard input until it closes, and then end LibreOffice."""
    commands: dict[str, Any] = {f.__name__: f for f in (add_extension, remove_extension)}
    for file in command_files:
        commands.update(runpy.run_path(file))
    context = None
    try:
        while True:
            try:
                command, arguments = pickle.load(sys.stdin.buffer)
            except EOFError:
                return
            answer: tuple[str, Any]
            try:
                if command == "connect":
                    context = _connect(pipe)
                    answer = ("", context is not None)
                else:
                    answer = ("", commands[command](context, *arguments))
            except Exception as error:
                answer = (str(error) or type(error).__name__, None)
            sys.stdout.buffer.write(pickle.dumps(answer, 4))
            sys.stdout.buffer.flush()
    finally:
        # The connection may break before LibreOffice has answered.
        with contextlib.suppress(Exception):
            if context is not None:
                context.getValueByName("/singletons/com.sun.star.frame.theDesktop").terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
