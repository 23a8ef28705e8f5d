"""Rewrites what mammoth would drop or misread in a Word document: equations, tracked changes, strikes, hidden text."""

from copy import deepcopy

from lxml import etree
from lxml.etree import _Element

from ballscrew.read.formats.equations import office_pieces
from ballscrew.read.formats.struck import stroked

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_OFF = ("0", "false", "off")
_DELETIONS = (f"{_W}del", f"{_W}moveFrom")
# mammoth reads the runs in it, and nothing else.
_PLAIN_HOLDER = f"{_W}smartTag"
_DEEPEST_STYLE = 20
_PICTURED_EQUATION = "(an equation as a picture)"


def as_displayed(body: bytes, styles: bytes | None) -> bytes:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    root = etree.fromstring(_transitional(body), parser)
    looks = _Looks(etree.fromstring(_transitional(styles), parser) if styles else None)
    for equation in [*root.iter("{*}oMathPara"), *root.xpath("//*[local-name()='oMath'][local-name(..)!='oMathPara']")]:
        _write_as_runs(equation)
    for embedded in root.xpath("//*[local-name()='OLEObject'][starts-with(@ProgID, 'Equation')]"):
        # An empty cell would be taken for a merged one.
        embedded.getparent().addnext(_text(_PICTURED_EQUATION))
    for run in root.iter(f"{_W}r"):
        _show(run, looks)
    # The strokes now say what these did, and mammoth would drop their text with no word of it.
    for mark in [*root.iter(f"{_W}strike"), *root.iterfind(f".//{_W}trPr/{_W}del")]:
        mark.getparent().remove(mark)
    for holder in root.iter(*_DELETIONS, f"{_W}fldSimple"):
        holder.tag = _PLAIN_HOLDER if len(holder) else holder.tag
    return etree.tostring(root, xml_declaration=True, encoding="utf-8")


def _transitional(part: bytes) -> bytes:
    """A strict document has the same elements under other namespaces."""
    for name in (b"wordprocessingml", b"officeDocument"):
        part = part.replace(b"purl.oclc.org/ooxml/%s/" % name, b"schemas.openxmlformats.org/%s/2006/" % name)
    return part


class _Looks:
    """A run's own properties come first, then its style's, then its paragraph's style's."""

    def __init__(self, styles: _Element | None) -> None:
        self.styles = {} if styles is None else {each.get(f"{_W}styleId"): each for each in styles.iter(f"{_W}style")}

    def has(self, run: _Element, name: str) -> bool:
        paragraph = next(run.iterancestors(f"{_W}p"), run)
        holders = [
            run,
            *self._chain(run.find(f"{_W}rPr/{_W}rStyle")),
            *self._chain(paragraph.find(f"{_W}pPr/{_W}pStyle")),
        ]
        settings = (setting for holder in holders if (setting := holder.find(f"{_W}rPr/{_W}{name}")) is not None)
        return next((setting.get(f"{_W}val") not in _OFF for setting in settings), False)

    def _chain(self, reference: _Element | None) -> list[_Element]:
        chain: list[_Element] = []
        while reference is not None and reference.get(f"{_W}val") in self.styles and len(chain) < _DEEPEST_STYLE:
            chain.append(self.styles[reference.get(f"{_W}val")])
            reference = chain[-1].find(f"{_W}basedOn")
        return chain


def _show(run: _Element, looks: _Looks) -> None:
    is_hidden = looks.has(run, "vanish")
    is_struck = _is_deleted(run) or looks.has(run, "strike") or looks.has(run, "dstrike")
    for text in run.iterchildren(f"{_W}t", f"{_W}delText", f"{_W}noBreakHyphen"):
        printed = "-" if text.tag == f"{_W}noBreakHyphen" else text.text or ""
        text.tag, text.text = f"{_W}t", "" if is_hidden else stroked(printed) if is_struck else printed


def _is_deleted(run: _Element) -> bool:
    """By a tracked change to itself, its cell or its row."""
    marks = (f"{_W}trPr/{_W}del", f"{_W}tcPr/{_W}cellDel")
    holders = run.iterancestors(f"{_W}tr", f"{_W}tc")
    in_deleted_part = any(holder.find(mark) is not None for holder in holders for mark in marks)
    return in_deleted_part or next(run.iterancestors(*_DELETIONS), None) is not None


def _write_as_runs(equation: _Element) -> None:
    runs = [_run(*piece) for piece in office_pieces(equation)]
    equation.clear()
    equation.tag = _PLAIN_HOLDER
    equation.extend(runs)


def _run(text: str, source: _Element | None, is_raised: bool) -> _Element:
    run, font = etree.Element(f"{_W}r"), None if source is None else source.find(f".//{_W}rPr")
    run.append(etree.Element(f"{_W}rPr") if font is None else deepcopy(font))
    if source is not None and (_is_deleted(source) or source.find(f".//{_W}del") is not None):
        run[0].insert(0, etree.Element(f"{_W}strike"))
    if is_raised:
        run[0].insert(0, etree.Element(f"{_W}vertAlign", {f"{_W}val": "superscript"}))
    run.append(etree.Element(f"{_W}br") if text == "\n" else _text(text))
    return run


def _text(text: str) -> _Element:
    element = etree.Element(f"{_W}t")
    element.text = text
    return element
