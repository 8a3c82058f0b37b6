"""PubMed's XML, BioC's, and the rows that public-data APIs give."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source, nfc, source_name
from analyzer_service.inputs.formats.literature import bioc_fields
from analyzer_service.inputs.formats.markup import elements
from analyzer_service.inputs.formats.record import Entry, Record

# The names of the elements that are records, in the order in which they are looked for.
XML_RECORDS = ("Pubmed(?:Book)?Article", "document", "item", "row", "record")


def xml_entries(blocks: Iterator[str], path: Source, names: str) -> Iterator[Entry]:
    place = source_name(path)
    for each in elements(blocks, path, names):
        if isinstance(each, InputError):
            yield each
            continue
        line, markup = each
        try:
            yield Record(place, line, _fields(_parse(markup)))
        except expat.ExpatError as error:
            yield InputError(f"broken XML: {expat.ErrorString(error.code)}", place, line + error.lineno - 1)


def _parse(markup: str) -> Element:
    """An element alone has no DTD, so it defines no entities, and needs no namespace to be declared."""
    tree, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = tree.start, tree.end
    parser.CharacterDataHandler = tree.data
    parser.Parse(markup, True)
    return tree.close()


def _fields(record: Element) -> dict[str, Any]:
    if record.tag.startswith("Pubmed"):
        title = _text(record.find(".//ArticleTitle")) or _text(record.find(".//BookTitle"))
        abstract = "\n".join(map(_one_line, record.iterfind(".//Abstract/AbstractText")))
        return {"id": _text(record.find(".//PMID")), "title": " ".join(title.split()), "text": abstract}
    if passages := record.findall("passage"):
        return bioc_fields(_text(record.find("id")), map(_bioc_passage, passages))
    fields = {nfc(name): nfc(value) for name, value in record.attrib.items()}
    repeated: dict[str, list[str]] = {}
    for child in record:
        repeated.setdefault(nfc(child.get("name", child.tag)), []).append(_text(child))
    return fields | ({name: "\n".join(texts) for name, texts in repeated.items()} or {"text": _text(record)})


def _bioc_passage(passage: Element) -> tuple[str, str]:
    sentences = map(_text, passage.iterfind("sentence/text"))
    return _text(passage.find("infon[@key='type']")), _text(passage.find("text")) or " ".join(sentences)


def _text(element: Element | None) -> str:
    return "" if element is None else nfc("".join(element.itertext()).strip())


def _one_line(element: Element) -> str:
    return " ".join(_text(element).split())
