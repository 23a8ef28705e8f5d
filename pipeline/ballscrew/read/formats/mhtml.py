"""Web pages that a browser saved as one file."""

import email
import email.policy
import re

from ballscrew.errors import InputError
from ballscrew.read.archive import File
from ballscrew.read.decode import Decoded, decode, known_encoding

_HEADER = re.compile(rb"\s*[A-Za-z-]+:")
_RELATED = re.compile(rb"^Content-Type:\s*(multipart/related|text/html)", re.IGNORECASE | re.MULTILINE)


def is_web_archive(data: bytes) -> bool:
    return bool(_HEADER.match(data) and _RELATED.search(data[:4096])) and b"mime-version:" in data[:4096].lower()


def unwrap(data: bytes, file: File, encoding: str | None) -> Decoded:
    """The page and its frames, one after another."""
    message = email.message_from_bytes(data.lstrip(), policy=email.policy.compat32)
    pages = []
    for part in message.walk():
        if part.get_content_type() == "text/html" and isinstance(body := part.get_payload(decode=True), bytes):
            pages.append(decode(body, file, encoding or known_encoding(part.get_content_charset() or "")))
    if not pages:
        raise InputError(file, "is a web archive with no page in it")
    assumptions = dict.fromkeys(assumption for page in pages for assumption in page.assumptions)
    return Decoded("\n".join(page.text for page in pages), tuple(assumptions))
