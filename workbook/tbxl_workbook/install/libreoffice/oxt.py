"""Builds the LibreOffice extension from the definitions of the cell functions."""

import io
import json
import zipfile
from importlib.resources import files
from pathlib import Path
from xml.sax.saxutils import escape

from tbxl._version import __version__
from tbxl_udfs import FUNCTIONS, CellFunction
from tbxl_udfs.adapters.calc import FORMULA_PREFIX, RETURNING_TEXT, SERVICE

IDENTIFIER = "org.tbxl.addin"
SETTINGS = "tbxl.json"

_INTERFACE = "org.tbxl.XFunctions"
_PACKAGE = "tbxl_calc_addin"
_MODULES = ("calc", "calc_blanks", "calc_formulas", "calc_pipe", "calc_shim")

_MANIFEST = """<?xml version="1.0" encoding="UTF-8"?>
<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
  <manifest:file-entry manifest:full-path="tbxl.idl"
    manifest:media-type="application/vnd.sun.star.uno-typelibrary;type=RDB"/>
  <manifest:file-entry manifest:full-path="tbxl.components"
    manifest:media-type="application/vnd.sun.star.uno-components"/>
  <manifest:file-entry manifest:full-path="tbxl.xcu"
    manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>
"""

# The component is declared here, so that installing runs none of the add-in's code.
_COMPONENTS = f"""<?xml version="1.0" encoding="UTF-8"?>
<components xmlns="http://openoffice.org/2010/uno-components">
  <component loader="com.sun.star.loader.Python" uri="./component.py">
    <implementation name="{SERVICE}"><service name="{SERVICE}"/></implementation>
  </component>
</components>
"""

_DESCRIPTION = f"""<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="{IDENTIFIER}"/>
  <version value="{__version__}"/>
  <display-name><name lang="en">tbxl: tuberculosis infection statistics</name></display-name>
</description>
"""


def build(interpreter: str) -> bytes:
    """Return the .oxt file, bound to the Python that will answer its calls."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in _parts(interpreter).items():
            archive.writestr(name, text)
    return content.getvalue()


def is_unpacked_in(folder: Path, interpreter: str) -> bool:
    """Tell whether an installed add-in is the one that `build` would give now."""
    return all(
        (folder / name).is_file() and (folder / name).read_bytes() == text.encode()
        for name, text in _parts(interpreter).items()
    )


def _parts(interpreter: str) -> dict[str, str]:
    """Return the text of each file in the extension, by path."""
    parts = {
        "META-INF/manifest.xml": _MANIFEST,
        "description.xml": _DESCRIPTION,
        "tbxl.components": _COMPONENTS,
        "tbxl.idl": _idl(),
        "tbxl.xcu": _configuration(),
        SETTINGS: _settings(interpreter),
        "component.py": f"from {_PACKAGE}.calc_shim import g_ImplementationHelper\n",
        f"pythonpath/{_PACKAGE}/__init__.py": "",
    }
    for module in _MODULES:
        source = files("tbxl_udfs.adapters") / f"{module}.py"
        parts[f"pythonpath/{_PACKAGE}/{module}.py"] = source.read_text(encoding="utf-8")
    return parts


def _settings(interpreter: str) -> str:
    """Return the JSON that gives the add-in its version, its Python and its functions."""
    functions = {
        name: {
            "arguments": [argument.name for argument in function.arguments],
            "takes_dates": any(argument.kind.takes_dates for argument in function.arguments),
        }
        for name, function in FUNCTIONS.items()
    }
    record = {"version": __version__, "interpreter": interpreter, "interface": _INTERFACE}
    return json.dumps({**record, "functions": functions}, indent=1)


def _parameter(position: int) -> str:
    """Return a parameter's name in IDL. The real names could be IDL keywords."""
    return f"p{position:02}"


def _idl() -> str:
    """Return the IDL source of the add-in's interface.

    LibreOffice reads the source as a type library, so no SDK is needed.
    """
    methods = []
    for name, function in FUNCTIONS.items():
        # Calc fills an XPropertySet parameter with the document, and does not show it.
        parameters = ["[in] com::sun::star::beans::XPropertySet document"]
        parameters += [f"[in] any {_parameter(i)}" for i in range(len(function.arguments))]
        result = "any" if name in RETURNING_TEXT else "sequence< sequence< any > >"
        methods.append(f"  {result} {name}({', '.join(parameters)});\n")
    *modules, interface = _INTERFACE.split(".")
    opening = "".join(f"module {module} {{ " for module in modules)
    return f"{opening}interface {interface} {{\n{''.join(methods)}}};{' };' * len(modules)}\n"


def _configuration() -> str:
    """Return the XML that describes the functions to Calc's function wizard."""
    functions = "".join(map(_function_node, FUNCTIONS.values()))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        'oor:name="CalcAddIns" oor:package="org.openoffice.Office">\n'
        f'<node oor:name="AddInInfo"><node oor:name="{SERVICE}" oor:op="replace">\n'
        f'<node oor:name="AddInFunctions">\n{functions}</node>\n'
        "</node></node></oor:component-data>\n"
    )


def _function_node(function: CellFunction) -> str:
    parameters = "".join(
        f'<node oor:name="{_parameter(position)}" oor:op="replace">'
        f"{_text('DisplayName', argument.name)}"
        # The wizard calls every parameter of type any optional.
        f"{_text('Description', argument.help + ('' if argument.optional else ' Required.'))}"
        "</node>\n"
        for position, argument in enumerate(function.arguments)
    )
    return (
        f'<node oor:name="{function.name}" oor:op="replace">\n'
        f"{_text('DisplayName', function.name)}{_text('Description', function.help)}"
        f"{_text('CompatibilityName', FORMULA_PREFIX + function.name)}"
        '<prop oor:name="Category"><value>Add-In</value></prop>\n'
        f'<node oor:name="Parameters">\n{parameters}</node></node>\n'
    )


def _text(name: str, text: str) -> str:
    """Return a text property in en-US, which every other language falls back on."""
    return f'<prop oor:name="{name}"><value xml:lang="en-US">{escape(text)}</value></prop>'
