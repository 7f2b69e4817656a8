"""The styles of every workbook that we write: each number format in each colour, and a few more.

A cell's style is its format's index plus its row's offset, so a column of styles is one sum.
"""

MOST_PLACES = 6
# A format with n decimal places has the index PLACES + n.
GENERAL, TEXT, DATE, MOMENT, PLACES = range(5)
_FORMAT_COUNT = PLACES + MOST_PLACES + 1

# Where a row has several colours, the first of these wins.
_TINTS = {"red": "FBD9D7", "amber": "FCE4C0", "yellow": "FFF6C8"}
OFFSETS = {name: number * _FORMAT_COUNT for number, name in enumerate(_TINTS, 1)}
HEADER = (len(_TINTS) + 1) * _FORMAT_COUNT
HEADING, PROSE = HEADER + 1, HEADER + 2
_HEADER_FILL = "E7ECF2"
_FIRST_OWN_FORMAT = 164
_AT_TOP = '<alignment vertical="top"/>'
_WRAPPED = '<alignment vertical="top" wrapText="1"/>'


def styles_xml(date_format: str) -> str:
    own = [date_format, f"{date_format} hh:mm:ss"]
    own += [f"{0:.{places}f}" for places in range(MOST_PLACES + 1)]
    numbered = dict(enumerate(own, _FIRST_OWN_FORMAT))
    fills = ['<patternFill patternType="none"/>', '<patternFill patternType="gray125"/>']
    fills += [
        f'<patternFill patternType="solid"><fgColor rgb="FF{colour}"/></patternFill>'
        for colour in (*_TINTS.values(), _HEADER_FILL)
    ]
    header_fill = len(fills) - 1
    styles = [
        _style(number, fill=fill)
        for fill in (0, *range(2, header_fill))
        for number in (0, 49, *numbered)
    ]
    styles += [
        _style(0, font=1, fill=header_fill, border=1, alignment=_WRAPPED),
        _style(0, font=1),
        _style(0, alignment=_WRAPPED),
    ]
    font = '<sz val="11"/><name val="Calibri"/><family val="2"/>'
    bottoms = ("<bottom/>", '<bottom style="thin"><color auto="1"/></bottom>')
    return "".join(
        [
            _counted(
                "numFmts",
                [f'<numFmt numFmtId="{n}" formatCode="{code}"/>' for n, code in numbered.items()],
            ),
            _counted("fonts", [f"<font>{font}</font>", f"<font><b/>{font}</font>"]),
            _counted("fills", [f"<fill>{each}</fill>" for each in fills]),
            _counted(
                "borders",
                [f"<border><left/><right/><top/>{each}<diagonal/></border>" for each in bottoms],
            ),
            _counted("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
            _counted("cellXfs", styles),
            _counted("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
        ]
    )


def _style(
    number: int, font: int = 0, fill: int = 0, border: int = 0, alignment: str = _AT_TOP
) -> str:
    return (
        f'<xf numFmtId="{number}" fontId="{font}" fillId="{fill}" borderId="{border}" xfId="0" '
        'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
        f"{alignment}</xf>"
    )


def _counted(tag: str, items: list[str]) -> str:
    return f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>'
