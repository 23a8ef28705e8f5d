"""The templates, and the filters that they use. Whatever they print is escaped."""

import json
import re
from collections.abc import Mapping
from urllib.parse import urlencode

import jinja2
from fastapi.responses import HTMLResponse
from markupsafe import Markup, escape

from ballscrew.sizing.units import margin_text, number_text, readable
from ballscrew.sizing.units import unit_of as result_unit
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import describe_place
from ballscrew.web import display, duty_form, plot
from ballscrew_checks.identity import full_name

_ESCAPED_SCRIPT = re.compile(r"&lt;(su[bp])&gt;(.*?)&lt;/\1&gt;")
_BACKTICKS = re.compile(r"`([^`]+)`")


def url(path: str, query: Mapping[str, object] | None = None, **more: object) -> str:
    """Blank parameters are left out."""
    given = {name: value for name, value in {**(query or {}), **more}.items() if value}
    return f"{path}?{urlencode(given)}" if given else path


def render(template: str, status: int = 200, **context: object) -> HTMLResponse:
    return HTMLResponse(_TEMPLATES.get_template(template).render(context), status)


def _inert(value: object) -> object:
    """Direction overrides in catalog text could make a page show digits in another order."""
    return "" if value is None else for_terminal(value.replace("\r", "")) if type(value) is str else value


def _with_scripts(cell_text: str) -> Markup:
    """Superscripts and subscripts, the only tags that a cell may hold, are put back after escaping."""
    return Markup(_ESCAPED_SCRIPT.sub(r"<\1>\2</\1>", str(escape(_inert(cell_text)))))


def _with_code(message: str) -> Markup:
    return Markup(_BACKTICKS.sub(r"<code>\1</code>", str(escape(_inert(message)))))


_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    finalize=_inert,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals |= {"url": url, "zip": zip, "origins": display.ORIGINS, "full_name": full_name}
_TEMPLATES.filters |= {
    "bare": display.bare,
    "box_name": duty_form.box_name,
    "code": _with_code,
    "counted": display.counted,
    "label": display.label,
    "number": display.number,
    "parsed": json.loads,
    "place": describe_place,
    "quantity": display.quantity,
    "rounded": number_text,
    "readable": readable,
    "margin": margin_text,
    "unit": result_unit,
    "scripts": _with_scripts,
    "sentence": display.sentence,
    "tick": plot.tick_text,
    "titled": display.titled,
}
