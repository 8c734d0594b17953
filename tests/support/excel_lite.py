"""Stands in for xlwings Lite, in a Python that can import only the packages that it is given.

Lite's own code is not open, so its decorators and its engine follow its documentation. Arguments
and results pass through xlwings's real converters, and through JSON, as through JavaScript.
"""

import json
import subprocess
import sys
import sysconfig
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from types import SimpleNamespace

_ERRORS = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}


def run(personal, calls, packages=("numpy", "scipy", "xlwings")):
    """Load the folder, and make each call ``[name, *arguments]``. Gives the help and results."""
    site = sysconfig.get_path("platlib")
    # -S leaves out site-packages, and with them this checkout.
    command = [sys.executable, "-I", "-S", "-B", __file__, personal, site, *packages]
    done = subprocess.run(command, input=json.dumps(calls), stdout=subprocess.PIPE, text=True)
    done.check_returncode()
    return json.loads(done.stdout)


def _from_excel(argument):
    """Every argument is a range, and JavaScript's whole numbers become ints."""
    rows = argument if isinstance(argument, list) else [[argument]]
    return [[int(c) if type(c) is float and c % 1 == 0 else c for c in row] for row in rows]


def _cleaned(rows, _dates, empty, _numbers, err_to_str):
    lost = {""} if err_to_str else {"", *_ERRORS}
    return [[empty if cell in lost else cell for cell in row] for row in rows]


def _declare(**options):
    def decorate(function):
        vars(function).update(options)
        return function

    return decorate


def _serve(personal, site, *packages):
    def find_spec(name, *_):
        return PathFinder.find_spec(name, [site]) if name in packages else None

    sys.meta_path.append(SimpleNamespace(find_spec=find_spec))
    # The part of xlwings that is not under the BSD licence cannot be imported.
    sys.modules.update({"xlwings.pro": None, "xlwings.server": None})
    xlwings, conversion = import_module("xlwings"), import_module("xlwings.conversion")
    engine = SimpleNamespace(name="lite", type="remote", clean_value_data=_cleaned)
    xlwings.engines.add(xlwings.Engine(impl=engine))

    functions = {}
    xlwings.func = lambda function: functions.setdefault(function.__name__, function)
    xlwings.arg = lambda name, **options: _declare(**{name: options})
    xlwings.ret = lambda convert: _declare(_result={"convert": convert})
    xlwings.script = _declare
    sys.path.append(personal)
    for module in Path(personal).glob("*.py"):
        import_module(module.stem)

    results = []
    for name, *given in json.load(sys.stdin):
        function = functions[name]
        values = [
            conversion.read(None, _from_excel(value), vars(function)[parameter], "lite")
            for value, parameter in zip(given, function.__code__.co_varnames, strict=False)
        ]
        results.append(conversion.write(function(*values), None, function._result, "lite"))
    described = {name: {"summary": f.__doc__, **vars(f)} for name, f in functions.items()}
    json.dump([described, results], sys.stdout, allow_nan=False)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
