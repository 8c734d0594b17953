"""Keeps the button on Start working in xlwings Lite. Standard library only.

Lite runs a button's script when the selection moves to the cell behind it. If the user presses
before Lite has loaded, the selection stays there, and no later press would move it.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from importlib import import_module
from typing import Any

from tbxl_udfs.adapters.lite_layout import BUTTON_CELL, BUTTON_TAB

# If Lite loaded the script in order to run it, that run starts within this time.
_SECONDS_TO_START = 1


class Button:
    """The button Update results. ``update`` is called with the book at each press."""

    def __init__(self, update: Callable[[Any], Awaitable[None]]) -> None:
        self._update = update
        self._has_run = False

    def listen(self, when_idle: Callable[[], Awaitable[None]]) -> None:
        """Once Lite has loaded the script, answer any early press and then call ``when_idle``."""

        async def after_loading() -> None:
            await self._answer_early_press()
            await when_idle()

        # Outside Pyodide there may be no event loop.
        with suppress(RuntimeError):
            self._task = asyncio.get_running_loop().create_task(after_loading())

    async def press(self, book: Any) -> None:
        """Move the selection off the button, and update the results."""
        self._has_run = True
        if _is_on_button(book):
            book.selection.offset(1, 0).select()
        await self._update(book)

    async def _answer_early_press(self) -> None:
        await asyncio.sleep(_SECONDS_TO_START)
        # Lite does not document getSelection. If it fails, the button in Lite's pane still works.
        with suppress(Exception):
            # Asked first, because getting the book takes a round trip for each of its names.
            selection = await import_module("js").xlwings.getSelection()
            if selection.address != BUTTON_CELL or self._has_run:
                return
            book = await import_module("xlwings").books.get_active()
            if _is_on_button(book) and not self._has_run:
                await self.press(book)
                await book.flush()


def _is_on_button(book: Any) -> bool:
    selected = book.selection
    if selected is None:
        return False
    return (selected.sheet.name, selected.address.replace("$", "")) == (BUTTON_TAB, BUTTON_CELL)
