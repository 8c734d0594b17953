"""Measures tbxl's speed. With no arguments it runs every part, and rewrites docs/performance.md."""

import compileall
import os
import platform
import subprocess
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path += [str(ROOT / "scripts"), str(ROOT / "tests/support")]
PAGE = ROOT / "docs/performance.md"
PARTS = ("functions", "against_r", "history", "recognition", "visits", "processes")
PARTS += ("document", "spreadsheet", "lite")


def main(names: list[str]) -> None:
    from validation import table

    if not set(names) <= set(PARTS):
        sys.exit(f"Name any of these parts: {', '.join(PARTS)}.")
    # pip compiles what it installs, but a checkout may never have been.
    for folder in ("tbxl", "udfs", "workbook"):
        compileall.compile_dir(ROOT / folder, quiet=1)
    rows = []
    for name in names or PARTS:
        for result in import_module(name).measure():
            rows.append(result.row())
            print(*rows[-1], sep=" | ", flush=True)
    if not names:
        start, _, rest = PAGE.read_text(encoding="utf-8").partition("## Figures\n")
        figures = table(["What", "Measured", "Result", "Target", "Met"], rows)
        end = rest[rest.index("\n## ") :]
        PAGE.write_text(f"{start}## Figures\n\n{machine()}\n\n{figures}\n{end}", encoding="utf-8")


def machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    processor = next((line.split(": ")[1] for line in lines if "model name" in line), "unknown")
    programs = [
        " ".join(subprocess.check_output([name, "--version"], text=True).split()[:words])
        for name, words in (("R", 3), ("soffice", 2))
    ]
    packages = [f"{name} {version(name)}" for name in ("numpy", "scipy", "xlwings")]
    return (
        f"{os.cpu_count()} cores of {processor}, {platform.system()}.\n"
        f"Python {platform.python_version()}, {', '.join(packages + programs)}."
    )


if __name__ == "__main__":
    import environment

    if Path(sys.prefix) != ROOT / ".venv":
        environment.install_debian(environment.LIBREOFFICE)
        sys.exit(subprocess.call([environment.python("test"), __file__, *sys.argv[1:]]))
    main(sys.argv[1:])
