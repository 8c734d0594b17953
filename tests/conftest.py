"""What the whole suite shares: repeatable random tests, the command, and a real LibreOffice."""

import gc
import os
import sys
from collections.abc import Iterator

import pytest
from hypothesis import settings

import calc_harness
from helpers import Command
from tbxl_workbook.errors import Refused
from tbxl_workbook.install.libreoffice import locate

# They need Windows, or Wine: python3 scripts/test.py --windows
collect_ignore = [] if sys.platform == "win32" else ["windows"]

settings.register_profile("tbxl", derandomize=True, max_examples=50, deadline=None, database=None)
settings.load_profile("tbxl")
# Workbooks are a great many small objects, and looking through them for garbage is slow.
gc.set_threshold(1_000_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    for item in items:
        if "needs_libreoffice" in getattr(item, "fixturenames", ()):
            item.add_marker("libreoffice")


@pytest.fixture(scope="session")
def needs_libreoffice() -> None:
    """Skips where LibreOffice is absent, except in CI, where that must not pass unseen."""
    try:
        locate.python_with_uno(locate.require())
    except Refused as absent:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(absent))


@pytest.fixture(scope="session")
def calc(needs_libreoffice: None) -> Iterator[calc_harness.Calc]:
    with calc_harness.start() as started:
        yield started


@pytest.fixture
def book(calc: calc_harness.Calc) -> Iterator[calc_harness.Book]:
    """An empty document in Calc."""
    with calc.new() as empty:
        yield empty


@pytest.fixture
def tbxl(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return Command(tmp_path, capsys)
