"""Open a PDF, or say why it cannot be opened."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File, Member, size_of

# PDFium is not thread-safe, even across documents, and the web pages render from several threads.
_LOCK = threading.RLock()
_CAUSES = {
    raw.FPDF_ERR_PASSWORD: "is encrypted; save a copy without the password",
    raw.FPDF_ERR_SECURITY: "is encrypted with a scheme that only its vendor's viewer opens; print it to a new PDF",
}
_CUT_SHORT = "is truncated: the PDF has no end marker; download or copy it again"
# Viewers look for the markers in the first and last kilobyte; some writers pad further.
_MARKER_REACH = 8192


@contextmanager
def open_pdf(path: File) -> Iterator[pdfium.PdfDocument]:
    with _LOCK:
        _check_markers(path)
        try:
            document = pdfium.PdfDocument(path.read_bytes() if isinstance(path, Member) else path)
        except pdfium.PdfiumError as error:
            cause = _CAUSES.get(error.err_code, "is a damaged PDF, or has no pages; download or export it again")
            raise InputError(path, cause) from error
        try:
            # Without this, form fields are not drawn. An XFA form is a program, which is not run.
            if document.get_formtype() == raw.FORMTYPE_ACRO_FORM:
                document.init_forms()
            limits.PAGES.check(path, len(document))
            yield document
        finally:
            document.close()


def _check_markers(path: File) -> None:
    """PDFium rebuilds what it can of a truncated file, which would lose pages in silence."""
    try:
        with path.open("rb") as file:
            head = file.read(_MARKER_REACH)
            file.seek(max(0, size_of(path) - _MARKER_REACH))
            tail = file.read()
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror or error}") from error
    if b"%PDF-" not in head:
        raise InputError(path, "is not a PDF")
    if b"%%EOF" not in tail:
        raise InputError(path, _CUT_SHORT)
