"""The page and the styles of the Word report. A user can restyle all of it from these."""

from typing import Any

from docx import Document as new_file
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from tbxl_workbook.writing import styles as colours

TABLE, NOTE, FIGURE = "Report Table", "Table Note", "Figure"
LABEL, INDENTED, NUMBER = "Table Text", "Table Text Indented", "Table Number"
_PAGE, _MARGIN = (Mm(210), Mm(297)), Mm(20)
TEXT_WIDTH = Mm(170)
TABLE_POINTS = 9
_LOCALES = {"en": "en-GB", "fr": "fr-FR", "es": "es-ES", "pt": "pt-PT"}
_NAVY = colours.NAVY.removeprefix("#")
# Each style's size in points, and the space before and after it.
_SIZES = {
    "Normal": (11, 0, 8),
    "Title": (22, 0, 8),
    "Subtitle": (11, 0, 12),
    "Heading 1": (15, 18, 6),
    "Heading 2": (12, 14, 4),
    "Caption": (10, 8, 4),
    "List Bullet": (11, 0, 4),
    LABEL: (TABLE_POINTS, 1, 1),
    INDENTED: (TABLE_POINTS, 1, 1),
    NUMBER: (TABLE_POINTS, 1, 1),
    NOTE: (8.5, 2, 0),
    FIGURE: (11, 6, 0),
}
_RULE = f'w:val="single" w:sz="6" w:space="0" w:color="{_NAVY}"'
# Rules above, below and under the headings, as journals print a table.
_TABLE_STYLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ReportTable">
  <w:name w:val="{TABLE}"/><w:basedOn w:val="TableNormal"/>
  <w:tblPr>
    <w:tblBorders><w:top {_RULE}/><w:bottom {_RULE}/></w:tblBorders>
    <w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:tcPr>
      <w:tcBorders><w:bottom {_RULE}/></w:tcBorders>
      <w:shd w:val="clear" w:color="auto" w:fill="{colours.PALE.removeprefix("#")}"/>
    </w:tcPr>
  </w:tblStylePr>
</w:style>
"""


def empty_file(language: str) -> WordFile:
    """Return an A4 document with the report's styles, whose spelling is checked in its language."""
    file = new_file()
    page = file.sections[0]
    page.page_width, page.page_height = _PAGE
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = _MARGIN
    for name in (LABEL, INDENTED, NUMBER, NOTE, FIGURE):
        added: Any = file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        added.base_style = file.styles["Normal"]
    for name, sizes in _SIZES.items():
        _set_look(file.styles[name], *sizes)
    file.styles[INDENTED].paragraph_format.left_indent = Pt(8)
    file.styles[NUMBER].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    file.styles["Footer"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    file.styles[FIGURE].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    file.styles[FIGURE].paragraph_format.keep_with_next = True
    file.styles.element.append(parse_xml(_TABLE_STYLE))
    for element in file.styles.element.xpath("w:docDefaults//w:lang"):
        element.set(qn("w:val"), _LOCALES.get(language, language))
    _update_template(file)
    return file


def _set_look(style: Any, size: float, before: float, after: float) -> None:
    """Set a style's font, colour and spacing. Sizes are in points."""
    for fonts in style.element.xpath("w:rPr/w:rFonts"):
        fonts.getparent().remove(fonts)
    style.font.name, style.font.size = colours.FONT, Pt(size)
    if style.name.startswith(("Title", "Subtitle", "Heading", "Caption")):
        style.font.color.rgb = RGBColor.from_string(_NAVY)
    spacing = style.paragraph_format
    spacing.space_before, spacing.space_after = Pt(before), Pt(after)
    spacing.line_spacing = 1.1 if style.name == "Normal" else 1


def _update_template(file: WordFile) -> None:
    """Remove the thumbnail and Word 2010 parts of python-docx's template, and fix its settings."""
    for relations in (file.part.package.rels, file.part.rels):
        for key, relation in list(relations.items()):
            if relation.reltype.endswith(("/thumbnail", "/stylesWithEffects")):
                del relations[key]
    settings = file.settings.element
    for mode in settings.xpath('.//w:compatSetting[@w:name="compatibilityMode"]'):
        mode.set(qn("w:val"), "15")
    # The schema requires this attribute, and the template lacks it.
    for zoom in settings.xpath("w:zoom"):
        zoom.set(qn("w:percent"), "100")
