"""The manual's examples run, and give what the manual shows."""

import json
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest

from helpers import ROOT, labelled
from tbxl import __version__
from tbxl_workbook import cli

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES.append(ROOT / "scripts/validation/README.md")


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name):
    return re.findall(r"^```(\w+)\n(.*?)^```", text_of(name), re.MULTILINE | re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize("page", ["README.md", "docs/walk-through.md"])
def test_commands_print_what_is_shown(tbxl, page):
    shutil.copy(ROOT / "docs/simulated-children.csv", tbxl.folder)
    (tbxl.folder / "docs").mkdir()
    shutil.copy(ROOT / "docs/simulated-children.csv", tbxl.folder / "docs")
    printed, checked = "", 0
    for kind, block in blocks(page):
        for line in block.splitlines():
            if kind == "sh" and (
                command := re.match(r"(?:tbxl|python3 scripts/run.py) (.*)", line)
            ):
                printed = squeezed(" ".join(tbxl.run(*shlex.split(command[1]))[1:]))
            elif kind == "text" and not line.startswith("="):
                assert squeezed(line) in printed
                checked += 1
    assert checked


@pytest.mark.parametrize("page", ["docs/walk-through.md", "docs/architecture.md"])
def test_python_examples_run(page):
    (code,) = (block for kind, block in blocks(page) if kind == "python")
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT / "docs").returncode == 0


def test_the_readmes_formulas_in_libreoffice(book):
    text = text_of("README.md")
    rows = [line.split(" | ") for line in re.findall(r"(?m)^\| [2-5] \| (.*) \|$", text)]
    book.write("A2", [[float(c.strip("%")) / (100 if "%" in c else 1) for c in r] for r in rows])
    formulas = re.findall(r"(?m)^\| `(=.*)` \| (\S+) \|", text)
    # The second and the last are from R's lm and confint.
    truths = [1 - 0.92 ** (1 / 6), 0.02014312, 40 + 2 * 30, (3 + 2 + 2) / 100, 0.00785601]
    for (formula, shown), truth in zip(formulas, truths, strict=True):
        book.enter("J1", formula.replace(",", ";"))
        assert book.value("J1") == pytest.approx(truth, 1e-6)
        assert shown == (f"{truth:.2%}" if "%" in shown else str(truth))


def test_the_manual_is_short():
    texts = " ".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert sum(any(map(str.isalnum, word)) for word in texts.split()) <= 30_000


def test_the_citation_names_this_version():
    assert f"\nversion: {__version__}\n" in text_of("CITATION.cff")


def test_the_walks_formula_in_libreoffice(book):
    (formula,) = (block for _, block in blocks("docs/walk-through.md") if block.startswith("="))
    rows = [line.split(",") for line in text_of("docs/simulated-children.csv").splitlines()]
    rows = [[None if c == "99" else int(c) if c.isdecimal() else c for c in row] for row in rows]
    book.write("A1", rows)
    book.enter("J1", formula.strip().replace(",", ";"))
    read = [(row[2], row[3] + 0.5, row[6]) for row in rows if isinstance(row[6], int)]
    weights, ages, sizes = np.array(read).T
    share, age = np.average(sizes >= 10, weights=weights), np.average(ages, weights=weights)
    assert book.value("J1") == pytest.approx(1 - (1 - share) ** (1 / age))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_flags_exist(page, capsys):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r'(?:\]\(|src=")(?!https?:|#)([^)#"]+)', text):
        assert (page.parent / target).exists(), target
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", text):
        linked = (page.parent / target if target else page).read_text(encoding="utf-8")
        titles = re.findall(r"(?m)^#+ (.*)", linked.lower())
        assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]
    for command in ("analyze", "new", "install"):
        with pytest.raises(SystemExit):
            cli.main([command, "--help"])
    known = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) | {
        "--oldest",
        "--windows",
        "--pyodide",
        "--new-calc",
        "--lock",
    }
    assert set(re.findall(r"(?<![<!-])--[a-z][a-z-]*", text)) <= known


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """Runs the command with a copy of the library that has had the architecture page's recipes."""
    folder = tmp_path_factory.mktemp("recipes")
    shutil.copytree(ROOT / "tbxl", folder / "tbxl")
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    steps = re.findall(r"(?m)^\| `(tbxl/\S+)` \| `(.+?)` \| `(.+)` \|$", page)
    assert len(steps) == 3
    for name, before, addition in steps:
        start = f"(?m)^( *)(?={re.escape(before)})"
        text, times = re.subn(start, rf"\1{addition}\n\1", (folder / name).read_text("utf-8"))
        assert times == 1
        (folder / name).write_text(text, "utf-8")

    def run(text, *flags):
        (folder / "f.csv").write_text(text)
        command = [sys.executable, "-m", "tbxl_workbook", "analyze", "f.csv", "--json", *flags]
        return json.loads(subprocess.check_output(command, cwd=folder))

    return run


def test_the_recipes_for_a_role_and_a_method(extended):
    sizes = "mm,age,hiv\n" + "0,7,no\n6,7,yes\n12,7,no\n0,7,yes\n" * 5
    tables = extended(sizes, "--by", "hiv")
    assert labelled(tables["Estimates"])["Cut-off 5 mm"]["Prevalence"] == pytest.approx(2 / 4)
    assert {row[0] for row in tables["Groups"][1:]} == {"HIV status"}
    methods = [row[0] for row in extended(sizes, "--cutoff", "5")["Estimates"]]
    assert methods.count("Cut-off 5 mm") == 1
    words = extended("igra,age\n" + "positive,7\nnegative,8\n" * 5)
    assert "Cut-off 5 mm" not in labelled(words["Estimates"])
