"""Puts our script into a workbook, as xlwings Lite itself stores code.

Lite does not document this. The parts follow workbooks that it saved, up to its version 1.0.0.0-18,
and a published account of one from 1.0.0.0-35 that starts Lite by itself.
"""

import json
import zipfile
from io import BytesIO
from xml.sax.saxutils import quoteattr

from tbxl_workbook.install.lite import module

# XlsxWriter gives this name to the button's shape.
_SHAPE = "TextBox 1"
_STORE_ID = "wa200008175"
_FOLDER = "xl/webextensions"
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_OFFICE = "http://schemas.microsoft.com/office"
_LINKS = 'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"'
# Lite needs the first four for itself. Without a version it takes the newest xlwings at each start.
# The version of Pyodide fixes those of numpy and scipy.
_REQUIREMENTS = ("xlwings==0.37.8", "python-dotenv", "pyodide-http", "black", "numpy", "scipy")
_SETTINGS = {
    "pyodideVersion": "0.27.5",
    "addinVersion": "1.0.0.0-18",
    # The button works only once Lite has loaded, so Lite starts with the workbook.
    "xlwingsSettingsWorkbook": {"startupBehavior": "taskpane"},
}
_TYPES = {"taskpanes": "webextensiontaskpanes", "webextension1": "webextension"}


def with_script(content: bytes) -> bytes:
    """Add the script to a workbook, whose one text box becomes the script's button."""
    with zipfile.ZipFile(BytesIO(content)) as workbook:
        parts = {name: workbook.read(name).decode() for name in workbook.namelist()}
    for name in [name for name in parts if name.startswith("xl/drawings/drawing")]:
        parts[name] = parts[name].replace(f'name="{_SHAPE}"', f'name="{module.BUTTON}"')
    for name, kind in _TYPES.items():
        part, kind = f"/{_FOLDER}/{name}.xml", f"application/vnd.ms-office.{kind}+xml"
        override = f'<Override PartName="{part}" ContentType="{kind}"/></Types>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", override)
    link = _link("rIdLite", "webextensiontaskpanes", f"{_FOLDER}/taskpanes.xml")
    parts["_rels/.rels"] = parts["_rels/.rels"].replace("</Relationships>", link)
    parts[f"{_FOLDER}/taskpanes.xml"] = (
        f'{_XML}<wetp:taskpanes xmlns:wetp="{_OFFICE}/webextensions/taskpanes/2010/11">'
        '<wetp:taskpane dockstate="right" visibility="1" width="438" row="2">'
        f'<wetp:webextensionref {_LINKS} r:id="rId1"/></wetp:taskpane></wetp:taskpanes>'
    )
    parts[f"{_FOLDER}/_rels/taskpanes.xml.rels"] = (
        f'{_XML}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        + _link("rId1", "webextension", "webextension1.xml")
    )
    parts[f"{_FOLDER}/webextension1.xml"] = _extension(module.packed())
    with zipfile.ZipFile(packed := BytesIO(), "w") as workbook:
        for name, text in parts.items():
            workbook.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _link(key: str, kind: str, target: str) -> str:
    """Return a relationship element, followed by the closing tag of its list."""
    kind = f"{_OFFICE}/2011/relationships/{kind}"
    return f'<Relationship Id="{key}" Type="{kind}" Target="{target}"/></Relationships>'


def _extension(script: str) -> str:
    """Return the XML of the web extension, which holds the script and Lite's settings."""
    settings = {"main.py": script, **_SETTINGS, "requirements.txt": "\n".join(_REQUIREMENTS)}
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
