"""Puts our script into a workbook, as xlwings Lite itself stores code.

Lite does not document this. The parts follow workbooks that it saved, up to its version 1.0.0.0-18.
"""

import json
import zipfile
from io import BytesIO
from xml.sax.saxutils import quoteattr

from tbxl_workbook.install.lite import module

# What XlsxWriter calls the button's shape, and what the script calls it.
_SHAPE, BUTTON = "TextBox 1", "tbxl_update"
_STORE_ID = "wa200008175"
_FOLDER = "xl/webextensions"
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_OFFICE = "http://schemas.microsoft.com/office"
_LINKS = 'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"'
# Lite needs the first four for itself.
_REQUIREMENTS = ("xlwings", "python-dotenv", "pyodide-http", "black", "numpy", "scipy")
_VERSIONS = {"pyodideVersion": "0.27.5", "addinVersion": "1.0.0.0-18"}
_TYPES = {"taskpanes": "webextensiontaskpanes", "webextension1": "webextension"}


def with_script(content: bytes, button_cell: str) -> bytes:
    """``button_cell`` is where the workbook's one text box leads, as in "Start!B4"."""
    with zipfile.ZipFile(BytesIO(content)) as workbook:
        parts = {name: workbook.read(name).decode() for name in workbook.namelist()}
    for name in [name for name in parts if name.startswith("xl/drawings/drawing")]:
        parts[name] = parts[name].replace(f'name="{_SHAPE}"', f'name="{BUTTON}"')
    for name, kind in _TYPES.items():
        part, kind = f"/{_FOLDER}/{name}.xml", f"application/vnd.ms-office.{kind}+xml"
        override = f'<Override PartName="{part}" ContentType="{kind}"/></Types>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", override)
    link = _link("rIdLite", "webextensiontaskpanes", f"{_FOLDER}/taskpanes.xml")
    parts["_rels/.rels"] = parts["_rels/.rels"].replace("</Relationships>", link)
    parts[f"{_FOLDER}/taskpanes.xml"] = (
        f'{_XML}<wetp:taskpanes xmlns:wetp="{_OFFICE}/webextensions/taskpanes/2010/11">'
        '<wetp:taskpane dockstate="right" visibility="0" width="438" row="2">'
        f'<wetp:webextensionref {_LINKS} r:id="rId1"/></wetp:taskpane></wetp:taskpanes>'
    )
    parts[f"{_FOLDER}/_rels/taskpanes.xml.rels"] = (
        f'{_XML}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        + _link("rId1", "webextension", "webextension1.xml")
    )
    parts[f"{_FOLDER}/webextension1.xml"] = _extension(module.packed(f"[{BUTTON}]{button_cell}"))
    with zipfile.ZipFile(packed := BytesIO(), "w") as workbook:
        for name, text in parts.items():
            workbook.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _link(key: str, kind: str, target: str) -> str:
    kind = f"{_OFFICE}/2011/relationships/{kind}"
    return f'<Relationship Id="{key}" Type="{kind}" Target="{target}"/></Relationships>'


def _extension(script: str) -> str:
    settings = {"main.py": script, **_VERSIONS, "requirements.txt": "\n".join(_REQUIREMENTS)}
    properties = "".join(
        f'<we:property name="{name}" value={quoteattr(json.dumps(text), {chr(34): "&quot;"})}/>'
        for name, text in settings.items()
    )
    own, other = (
        f'<we:reference id="{_STORE_ID}" version="1.0.0.0" store="{store}" storeType="OMEX"/>'
        for store in ("en-US", _STORE_ID.upper())
    )
    return (
        f'{_XML}<we:webextension xmlns:we="{_OFFICE}/webextensions/webextension/2010/11" '
        f'id="{{5B1C7E0A-3F52-4D8B-9A46-7B0C1E2D7B61}}">{own}'
        f"<we:alternateReferences>{other}</we:alternateReferences>"
        f"<we:properties>{properties}</we:properties><we:bindings/><we:snapshot {_LINKS}/>"
        "</we:webextension>"
    )
