"""Small things that many tests need."""

import csv
import json
import re
import shlex
from functools import cache
from pathlib import Path

import pytest

from tbxl_workbook import examples, sheets
from tbxl_workbook.cli import main
from tbxl_workbook.examples import WHO_SURVEYS

ROOT = Path(__file__).resolve().parents[2]


def shared(name):
    """Return a file of real data from beside the project, or skip if that folder is absent."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent: CONTRIBUTING.md says what it holds")
    assert (folder / name).exists(), f"../shared/{name} is missing"
    return folder / name


def case(name):
    """An invented or simulated file that a release got wrong."""
    return ROOT / "tests/cases" / name


def down(values):
    return [[value] for value in values]


def labelled(table):
    """A table's rows by their first cell, each a dictionary by heading."""
    return {row[0]: dict(zip(table[0], row, strict=True)) for row in table[1:]}


def notes(table):
    return " ".join(row[1] for row in table if row[0] == "Note")


def who_surveys():
    with WHO_SURVEYS.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


class Command:
    """Runs the tbxl command in this process, in a temporary folder."""

    def __init__(self, folder, capsys):
        self.folder, self._capsys = folder, capsys

    def write(self, name, text):
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.folder / name

    def run(self, *arguments):
        status = main([str(argument) for argument in arguments])
        return status, *self._capsys.readouterr()

    def ok(self, *arguments):
        status, out, err = self.run(*arguments)
        assert status == 0, err
        return out

    def refused(self, *arguments):
        status, out, err = self.run(*arguments)
        assert (status, out) == (2, "")
        return err

    def tables(self, path, *arguments):
        return json.loads(self.ok("analyze", path, "--json", *arguments))

    def outcomes(self, path, *flags, depth=4):
        """Yield the tables that a file gives, by each way through the answers that are offered."""
        status, out, err = self.run("analyze", path, "--json", *flags)
        if status == 0:
            yield json.loads(out)
        for offer in offers_in(err) if status and depth else ():
            yield from self.outcomes(path, *flags, *offer, depth=depth - 1)


def offers_in(refusal):
    """The flags of each answer that a question offers."""
    found = re.findall(r"^  (--.*?)(?: \(in its place\))?  +if ", refusal, re.MULTILINE)
    return list(map(shlex.split, found))


def records(table):
    """A table's rows, each a dictionary by heading."""
    return [dict(zip(table[0], row, strict=True)) for row in table[1:]]


@cache
def empty_template(target):
    """The bytes of the empty template, which takes a second to build."""
    return sheets.build({}, target).content()


@cache
def example_book(target):
    """The template with the example data, which takes seconds to build. Do not change it."""
    return sheets.build(examples.filled(), target)


@cache
def example_template(target):
    """The bytes of `example_book`."""
    return example_book(target).content()
