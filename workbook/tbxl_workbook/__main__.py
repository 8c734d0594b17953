"""The entry point of the ``tbxl`` process, with speed settings that suit a short run."""

import dataclasses
import gc
import os
import sys
from functools import cache
from importlib.util import LazyLoader, find_spec, module_from_spec
from typing import Any

# scipy imports every module that numpy lists. These take a tenth of a short run, and tbxl seldom
# uses them.
_UNUSED = ("f2py", "testing", "random", "polynomial", "fft", "ctypeslib")


def run() -> int:
    """Tune the process for a short run, run the command, and return its exit status."""
    # A workbook has very many small objects and no garbage, so collecting would only waste time.
    gc.disable()
    # tbxl's matrices are small, so extra threads would only waste processor time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # After a block this large is freed, glibc reuses freed arrays. That halves the page faults.
    bytes(30 << 20)
    _defer_unused_modules()
    _defer_dataclass_methods()
    from tbxl_workbook.cli import main

    status = main()
    # Without this, Python would still scan every object as it exits.
    gc.freeze()
    return status


def _defer_unused_modules() -> None:
    """Make the numpy modules in `_UNUSED` load only on first use."""
    import numpy

    for name in _UNUSED:
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[spec.name] = vars(numpy)[name] = module_from_spec(spec)
            spec.loader.exec_module(sys.modules[spec.name])


def _defer_dataclass_methods() -> None:
    """Compile the methods of a dataclass when they are first called, and not on import.

    Python 3.11 and 3.12 compile up to six for each class, one at a time, and most are never called.
    Later versions are quicker, and do not have the private function that is replaced here.
    """
    if sys.version_info >= (3, 13):
        return
    compile_now = vars(dataclasses)["_create_fn"]

    def compile_later(name: str, *source: Any, **options: Any) -> Any:
        if name == "__init__":
            return compile_now(name, *source, **options)
        compiled = cache(lambda: compile_now(name, *source, **options))

        def method(*arguments: Any) -> Any:
            return compiled()(*arguments)

        method.__name__ = name
        return method

    vars(dataclasses)["_create_fn"] = compile_later


if __name__ == "__main__":
    raise SystemExit(run())
