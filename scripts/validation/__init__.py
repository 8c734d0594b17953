"""The evidence on the validation page. Each module's `section` gives its part as Markdown."""

import multiprocessing
from collections.abc import Callable, Iterable, Sequence
from typing import Any

_SHARED: list[Any] = []


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, line))} |" for line in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)


def in_parallel(work: Callable[..., Any], jobs: Sequence[Sequence[Any]]) -> list[Any]:
    """``work`` on each job's arguments. They are inherited, as a curve cannot be pickled."""
    _SHARED[:] = work, jobs
    with multiprocessing.get_context("fork").Pool() as pool:
        return pool.map(_one, range(len(jobs)), chunksize=1)


def _one(job: int) -> Any:
    work, jobs = _SHARED
    return work(*jobs[job])
