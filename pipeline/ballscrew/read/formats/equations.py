"""Word's equations and MathML as the text that they show."""

from lxml.etree import _Element

_OFFICE = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"

Piece = tuple[str, _Element | None, bool]
"""Text, the run that holds it if any, and whether it is raised."""


def office_pieces(element: _Element, is_raised: bool = False) -> list[Piece]:
    """Subscripts run on, as they do in a cell's text. A fraction gets a slash, and a root its sign."""
    name = str(element.tag).removeprefix(_OFFICE)
    if name in ("r", f"{_WORD}r"):
        return [("".join(text.text or "" for text in element.iter("{*}t", "{*}delText")), element, is_raised)]
    children = [child for child in element if not str(child.tag).endswith("Pr")]
    parts = [office_pieces(child, is_raised or child.tag == f"{_OFFICE}sup") for child in children]
    opening, between, closing = _signs(element, name)
    pieces: list[Piece] = [(opening, None, is_raised)]
    for at, part in enumerate(parts):
        pieces += [(between * bool(at), None, is_raised), *part]
    return [piece for piece in (*pieces, (closing, None, is_raised)) if piece[0]]


def _signs(element: _Element, name: str) -> tuple[str, str, str]:
    """Those before, between and after its parts, which an equation draws and does not store."""

    def stated(setting: str, usual: str) -> str:
        found = element.find(f"{_OFFICE}{name}Pr/{_OFFICE}{setting}")
        return usual if found is None else found.get(f"{_OFFICE}val", "")

    if name == "d":
        return stated("begChr", "("), stated("sepChr", "|"), stated("endChr", ")")
    if name == "f":
        return " ", "\n" if stated("type", "bar") == "noBar" else "/", ""
    if name == "rad":
        return "√", "", ""
    if name == "nary":
        return stated("chr", "∫"), "", ""
    return "", {"eqArr": "\n", "m": "\n", "mr": " ", "oMathPara": "\n"}.get(name, ""), ""


def retag_mathml(root: _Element) -> None:
    """In place, into HTML. A formula's source and KaTeX's drawing of it would repeat its figures."""
    for copy in root.xpath("//annotation | //annotation-xml | //*[@class='katex-html']"):
        copy.set("hidden", "")
    for element in root.xpath("//math | //math//*"):
        element.text = element.text and element.text.strip()
        for child in element:
            child.tail = None
        if element.tag in ("msup", "msubsup") and len(element) > 1:
            element[-1].set("style", "vertical-align: super")
        elif element.tag == "mfrac" and len(element) == 2:
            element.text, element[0].tail = " ", "/"
