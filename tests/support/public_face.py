"""Describes what formulas and programs can rely on. Run on a release, it gives the fixture."""

import contextlib
import dataclasses
import inspect
import io
import json
from pathlib import Path

import tbxl
from tbxl.inputs.roles import ROLES
from tbxl.inputs.settings import Settings
from tbxl_udfs import FUNCTIONS
from tbxl_workbook import cli

FIRST_FORMAT = Path(__file__).resolve().parents[1] / "workbook/formats/1.xlsx"


def described():
    names = [name for name in dir(tbxl) if not name.startswith("_")]
    public = {name: getattr(tbxl, name) for name in names}
    return {
        "functions": {n: parameters(f) for n, f in public.items() if inspect.isfunction(f)},
        "classes": {n: members(c) for n, c in public.items() if inspect.isclass(c)},
        "cell functions": {name: cell_function(name) for name in FUNCTIONS},
        "commands": commands(),
        "keywords": keywords(),
        "json": {name: table[0] for name, table in first_format_tables().items()},
    }


def parameters(function):
    listed = inspect.signature(function).parameters.values()
    return [
        p.name if p.default is p.empty else f"{p.name}={p.default!r}"
        for p in listed
        if p.kind is not p.VAR_KEYWORD
    ]


def members(cls):
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    return {"fields": fields, "others": [name for name in vars(cls) if not name.startswith("_")]}


def cell_function(name, example=None):
    """Its arguments, and the shape and labels of what it gives for an example."""
    function = FUNCTIONS[name]
    example = function.example if example is None else example
    return {
        "arguments": [
            f"[{a.name}={a.default}]" if a.optional else a.name for a in function.arguments
        ],
        "example": json.dumps(example),
        "labels": labels(function(*example)),
    }


def labels(result):
    if not isinstance(result, list):
        return None
    rows = [row for row in result if row[0] not in ("Note", "Warnings", "Methods")]
    texts = [
        [cell if isinstance(cell, str) else 0 for cell in cells]
        for cells in (rows[0], [row[0] for row in rows])
    ]
    return json.dumps(dict(zip(("across", "down"), texts, strict=True)))


def commands():
    """Each command's flags and positional arguments, with their choices."""
    (subcommands,) = (a for a in cli._parser()._actions if isinstance(a.choices, dict))
    return {
        name: {
            flag: list(action.choices or [])
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
        for name, parser in subcommands.choices.items()
    }


def keywords():
    """What `survey_report` takes besides its named parameters."""
    return [*ROLES, *(field.name for field in dataclasses.fields(Settings))]


def first_format_tables():
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
        cli.main(["analyze", str(FIRST_FORMAT), "--json"])
    return json.loads(printed.getvalue())
