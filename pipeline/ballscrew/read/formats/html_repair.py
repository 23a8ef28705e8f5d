"""Writes out the table tags that a browser supplies, and drops those that it ignores. lxml's parser does neither.

The rules are those of the HTML standard's insertion modes for tables.
"""

import re

_TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<(?P<raw>script|style|textarea|template)\b.*?(?:</(?P=raw)\s*>|\Z)"
    r"|<(?P<closes>/?)(?P<name>[a-z][\w:-]*+)(?:=\s*+\"[^\"]*+\"|=\s*+'[^']*+'|[^>])*+(?:>|\Z)",
    re.IGNORECASE | re.DOTALL,
)
# How deep each part lies in its table.
_LEVELS = {"table": 0, "caption": 1, "thead": 1, "tbody": 1, "tfoot": 1, "tr": 2, "td": 3, "th": 3}
_HOLD_TEXT = ("td", "th", "caption")


def with_tables_closed(page: str) -> str:
    return _TOKEN.sub(_OpenTables().rewritten, page)


class _OpenTables:
    def __init__(self) -> None:
        self.tables: list[list[str]] = []
        """The open parts of each, outermost first."""

    def rewritten(self, token: re.Match[str]) -> str:
        name, tag = (token["name"] or "").lower(), token[0]
        if not name:
            return tag
        if token["closes"] and name in ("body", "html"):
            # A browser shows what follows them.
            return ""
        if name == "table" and not token["closes"]:
            return self._open_table() + _not_self_closing(tag)
        if not self.tables:
            # A browser runs such rows together as text, but they can only be a table's.
            return (
                f"{self._open_table()}<table>{self.rewritten(token)}" if name == "tr" and not token["closes"] else tag
            )
        if name not in _LEVELS:
            # A form or a font round rows or cells has no effect on them.
            return tag if self._is_in_cell() else " "
        if token["closes"]:
            return self._close(_LEVELS[name]) if name in self.tables[-1] else ""
        return self._open(name) + _not_self_closing(tag)

    def _is_in_cell(self) -> bool:
        return self.tables[-1][-1] in _HOLD_TEXT

    def _open_table(self) -> str:
        ends = self._close(0) if self.tables and not self._is_in_cell() else ""
        self.tables.append(["table"])
        return ends

    def _open(self, name: str) -> str:
        parts = self.tables[-1]
        implied = self._close(1 if "caption" in parts else _LEVELS[name])
        if name in ("td", "th") and "tr" not in parts:
            parts.append("tr")
            implied += "<tr>"
        parts.append(name)
        return implied

    def _close(self, level: int) -> str:
        """The end tags of the innermost table's parts from this level down."""
        parts, ends = self.tables[-1], ""
        while parts and _LEVELS[parts[-1]] >= level:
            ends += f"</{parts.pop()}>"
        if not parts:
            self.tables.pop()
        return ends


def _not_self_closing(tag: str) -> str:
    return f"{tag[:-2]}>" if tag.endswith("/>") else tag
