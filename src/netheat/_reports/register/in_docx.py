"""A record as a custom XML part of a Word file, and what a Word file says."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Pt

from netheat._reports.render.word import TEXT_PARTS, saved, unpacked

_NAMESPACE = "urn:netheat:record"
_PROPERTIES = (
    '<ds:datastoreItem ds:itemID="{6E657468-6561-4472-A563-6F7264000001}" '
    'xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml"/>'
)
_OLD_CODE = re.compile(r"[^:\t]+: [0-9A-F]{4}(-[0-9A-F]{4}){2}")
# Fields that a word processor works out anew whenever it saves.
_LIVE = re.compile(
    r"\s*(PAGE|NUMPAGES|SECTIONPAGES|PAGEREF|(SAVE|PRINT)?DATE|TIME|FILENAME|LASTSAVEDBY)\b",
    re.IGNORECASE,
)
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_PICTURES = (qn("a:blip"), "{urn:schemas-microsoft-com:vml}imagedata")
_UNSEEN = (_FALLBACK, qn("w:txbxContent"), qn("w:pPr"), qn("w:del"), qn("w:moveFrom"))
_SIGNS = {qn("w:noBreakHyphen"): "-"} | {qn(f"w:{tag}"): " " for tag in ("p", "tab", "br", "cr")}
_PLAIN = str.maketrans({"\u2011": "-", "\u00ad": None, "\u200b": None, "\u2060": None})


def marked(
    content: bytes, footnote: str, closing: Sequence[str], record_for: Callable[[str], str]
) -> bytes:
    """With a line at the foot of every page, and the record that is made for its text."""
    file = _with_footnote(content, footnote)
    for line in closing:
        file.add_paragraph(line).paragraph_format.space_after = Pt(0)
    _attach(file.part, record_for(read(saved(file))[1]))
    return saved(file)


def drafted(content: bytes, mark: str) -> bytes:
    file = _with_footnote(content, mark)
    heading = file.add_paragraph()
    heading.add_run(mark).bold = True
    file.element.body.insert(0, heading._p)
    return saved(file)


def _with_footnote(content: bytes, footnote: str) -> Any:
    file = docx.Document(io.BytesIO(content))
    for footer in _footers(file):
        # A form may have been made from a report that was issued.
        for old in [each for each in footer.paragraphs if _OLD_CODE.fullmatch(each.text)]:
            old._p.getparent().remove(old._p)
        line = footer.add_paragraph()
        line.paragraph_format.space_before = line.paragraph_format.space_after = Pt(0)
        line.add_run(footnote).font.size = Pt(8)
    for key, link in list(file.part.rels.items()):
        if link.reltype == RELATIONSHIP_TYPE.CUSTOM_XML and _record_in(link.target_part.blob):
            del file.part.rels[key]
    return file


def _footers(file: Any) -> Iterator[Any]:
    """Each that some page shows, once. A section with none of its own shows the one before."""
    for name, in_use in (
        ("footer", True),
        (
            "first_page_footer",
            any(each.different_first_page_header_footer for each in file.sections),
        ),
        ("even_page_footer", file.settings.odd_and_even_pages_header_footer),
    ):
        footers = [getattr(section, name) for section in file.sections] if in_use else []
        yield from footers[:1] + [each for each in footers[1:] if not each.is_linked_to_previous]


def _attach(main: Any, record: str) -> None:
    name = main.package.next_partname("/customXml/item%d.xml")
    xml = f'<?xml version="1.0" encoding="UTF-8"?><record xmlns="{_NAMESPACE}">'
    item = Part(name, CONTENT_TYPE.XML, f"{xml}{escape(record)}</record>".encode(), main.package)
    properties = Part(
        PackURI(name.replace("item", "itemProps")),
        CONTENT_TYPE.OFC_CUSTOM_XML_PROPERTIES,
        _PROPERTIES.encode(),
        main.package,
    )
    item.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    main.relate_to(item, RELATIONSHIP_TYPE.CUSTOM_XML)


def _record_in(xml: bytes) -> bytes | None:
    try:
        root = parse_xml(xml)
    except SyntaxError:
        return None
    return (root.text or "").encode() if root.tag == f"{{{_NAMESPACE}}}record" else None


def read(content: bytes) -> tuple[bytes | None, str]:
    """The record, and the file's text as no mere saving changes it.

    Documents hold the hash of that text, so what goes into it must never change.
    """
    try:
        files = unpacked(io.BytesIO(content))
        parts = [parse_xml(xml) for name, xml in files.items() if TEXT_PARTS.fullmatch(name)]
    except (zipfile.BadZipFile, zlib.error, SyntaxError, EOFError, RuntimeError, OSError) as error:
        raise ValueError from error
    records = (_record_in(xml) for name, xml in files.items() if name.startswith("customXml/item"))
    boxes = [box for part in parts for box in _shown(part, qn("w:txbxContent"))]
    # Saving may reorder, repeat or add empty headers, footers and text boxes.
    stories = {
        " ".join("".join(_texts(each, [])).translate(_PLAIN).split()) for each in parts + boxes
    }
    bodies = [part for part in parts if part.tag == qn("w:document")]
    if not bodies:
        raise ValueError
    pictures = len(_shown(bodies[0], *_PICTURES))
    return next(filter(None, records), None), "\n".join([*sorted(stories - {""}), str(pictures)])


def _shown(part: Any, *tags: str) -> list[Any]:
    return [each for each in part.iter(*tags) if next(each.iterancestors(_FALLBACK), None) is None]


def _texts(element: Any, fields: list[str]) -> Iterator[str]:
    """`fields` are the instructions of those that have begun and not ended."""
    for node in element.iterchildren("{*}*"):
        if node.tag in _UNSEEN or _LIVE.match(node.get(qn("w:instr"), "")) or _is_hidden(node):
            continue
        mark = node.get(qn("w:fldCharType"))
        if mark == "begin":
            fields.append("")
        elif mark == "end" and fields:
            fields.pop()
        elif node.tag == qn("w:instrText") and fields:
            fields[-1] += node.text or ""
        elif node.tag == qn("w:t") and not any(map(_LIVE.match, fields)):
            yield node.text or ""
        yield _SIGNS.get(node.tag, "")
        yield from _texts(node, fields)


def _is_hidden(node: Any) -> bool:
    """Text that is hidden or struck out no longer says what it said."""
    looks = node.find(qn("w:rPr")) if node.tag == qn("w:r") else None
    marks = () if looks is None else looks.iter(qn("w:vanish"), qn("w:strike"), qn("w:dstrike"))
    return any(mark.get(qn("w:val")) not in ("0", "false", "off") for mark in marks)
