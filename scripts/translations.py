"""Keeps translations/*.po in step with the English, and turns them into a module.

The cells cannot read files, so they use that module. Run this, and then generate.py.
"""

import io
import json
import pkgutil
import re
from importlib import import_module
from string import Formatter

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from environment import ROOT
from tbxl import wording
from tbxl.core import notes

FOLDER = ROOT / "translations"
MODULE = "tbxl/core/_translated.py"
_SUBJECTS = {each.name for each in pkgutil.iter_modules(wording.__path__)}
_HEADER = "# tbxl's Report. docs/translating.md says how to correct a sentence."


def languages() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.po"))


def english() -> Catalog:
    """Every wording that can reach the Report, with its code as its context."""
    subjects = sorted(_SUBJECTS - set(wording.ENGLISH_ALONE))
    template = Catalog(project="tbxl")
    for module in (notes, *(import_module(f"tbxl.wording.{name}") for name in subjects)):
        for each in vars(module).values():
            if isinstance(each, notes.Wording):
                place = module.__name__.replace(".", "/") + ".py"
                template.add(each.text, context=each.code, locations=[(place, None)])
    return template


def catalogue(language: str) -> Catalog:
    with (FOLDER / f"{language}.po").open("rb") as file:
        return read_po(file, locale=language, abort_invalid=True)


def updated(language: str) -> bytes:
    """The catalogue with today's English. A translation of other English is marked fuzzy."""
    own = catalogue(language)
    own.update(english(), update_creation_date=False)
    own.header_comment, own.charset, own.fuzzy = _HEADER, "utf-8", False
    for message in own:
        # A per cent sign is no field.
        message.flags.discard("python-format")
    write_po(content := io.BytesIO(), own, width=100, ignore_obsolete=True)
    return content.getvalue()


def faults(own: Catalog) -> list[str]:
    """The entries that are missing, stale or ill-formed."""
    wanted = {(each.context, each.id) for each in english() if each.id}
    given = {(each.context, each.id): each for each in own if each.id}
    found = [f"{code}: missing" for code, _ in wanted - given.keys()]
    for (code, text), message in given.items():
        if (code, text) not in wanted or message.fuzzy:
            found.append(f"{code}: stale")
        elif not message.string:
            found.append(f"{code}: missing")
        elif _fields(message.string) != _fields(text):
            found.append(f"{code}: keep each {{field}} as it is in the English")
        elif code == notes.NUMBER.code and not notes.SIGNS.fullmatch(message.string):
            found.append(f"{code}: keep its digits")
    return sorted(found)


def module() -> bytes:
    every = [catalogue(language) for language in languages()]
    lines = [
        '"""Generated from translations/*.po by scripts/generate.py."""\n',
        f"LANGUAGES = {tuple(languages())!r}",
        "# By its code, a wording in each of them. It is empty where there is none yet.",
        "TEXTS: dict[str, tuple[str, ...]] = {",
    ]
    for each in filter(lambda each: each.id, english()):
        messages = (own.get(each.id, each.context) for own in every)
        texts = (_spaced(m.string) if m and not m.fuzzy else "" for m in messages)
        quoted = "".join(f"{json.dumps(text, ensure_ascii=False)}, " for text in texts)
        lines.append(f'    "{each.context}": ({quoted.strip()}),')
    return "\n".join([*lines, "}\n"]).encode()


def _spaced(text: str) -> str:
    """A line must not start with the sign that follows a space in French or Spanish."""
    return re.sub(" (?=[:;%»]|234)", "\N{NO-BREAK SPACE}", text)


def _fields(text: str) -> list[tuple[str, str]] | None:
    try:
        return sorted((name, form) for _, name, form, _ in Formatter().parse(text) if name)
    except ValueError:
        return None


if __name__ == "__main__":
    for each in languages():
        (FOLDER / f"{each}.po").write_bytes(updated(each))
        for fault in faults(catalogue(each)):
            print(f"{each}.po, {fault}")
    (ROOT / MODULE).write_bytes(module())
