"""The cache keys: hashes of everything that each step's result depends on."""

import hashlib
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path

import ballscrew_checks
from ballscrew.errors import InputError
from ballscrew.extract.facts.sidecar import load_sidecars
from ballscrew.read.grid import ReadOptions
from ballscrew.read.limits import FILE_BYTES
from ballscrew.refresh.cache import Shelf
from ballscrew.refresh.folder import Source
from ballscrew.refresh.settings import Settings

# Named by exclusion, so that a new module invalidates too much rather than too little.
_AFTER_STAGING = {"__pycache__", "api.py", "assets", "bundled_catalogs", "cli", "curate", "sizing", "web"}
_RULES = tuple(f"ballscrew_checks/{name}" for name in ("rules/", "diagnosis/", "calibration.py", "registry.py"))
_STORAGE = ("ballscrew/refresh/", "ballscrew/warehouse/")
# The import contracts keep each step from using these.
_LATER_CODE = {
    "grids": ("ballscrew_checks/", "ballscrew/extract/", "ballscrew/columns.py", *_STORAGE),
    "rows": (*_RULES, *_STORAGE),
    "staged": (),
}
_LIBRARIES = (
    *("camelot-py", "charset-normalizer", "lxml", "mammoth", "pandas", "pandera"),
    *("pdfplumber", "pillow", "pypdfium2", "python-calamine", "rapidocr", "onnxruntime", "xlrd"),
)


def is_current(source: Source, settings: Settings) -> bool:
    """Failures are never current: their cause may lie outside the file."""
    state = Shelf(settings.out, source.partition).state()
    try:
        return state.status == "ok" and state.key == catalog_keys(source, settings.options).staged
    except InputError:
        return False


@dataclass(frozen=True)
class Keys:
    """One for each step, holding all that it and the steps before it depend on."""

    source: str
    grids: str
    drawn: str
    """The grids with those that reviewers drew."""
    rows: str
    staged: str


def catalog_keys(source: Source, options: ReadOptions) -> Keys:
    """Contents count, not times or folders: a fresh checkout or a moved workspace reads nothing again."""
    if source.problem:
        raise InputError(source.path, source.problem)
    content, *sidecars = (_file_hash(path) for path in (source.path, *source.sidecars))
    encoding = options.encoding or load_sidecars(source.sidecars).encoding
    grids = digest(content, source.path.name, encoding, options.verify, code_key("grids"))
    drawn = digest(grids, source.areas, code_key("rows")) if source.areas else grids
    filed = (source.catalog_id, source.file_name, source.default_vendor)
    rows = digest(grids, filed, sidecars, source.lessons, code_key("rows"))
    return Keys(digest(content, sidecars), grids, drawn, rows, digest(rows, code_key("staged")))


@cache
def code_key(step: str) -> str:
    """The code, vocabulary and libraries that this process does a step with, and the steps before it."""
    code = [(name, found) for name, found in _code_hashes() if not name.startswith(_LATER_CODE[step])]
    return digest(code, _environment(), sys.version_info[:2])


def reader_files() -> Iterator[tuple[str, Path]]:
    for root in (Path(__file__).parent.parent, Path(ballscrew_checks.__file__).parent):
        for part in sorted(path for path in root.iterdir() if path.name not in _AFTER_STAGING):
            for path in sorted(part.rglob("*")) if part.is_dir() else [part]:
                if path.suffix not in ("", ".pyc") and not path.name.startswith("."):
                    yield f"{root.name}/{path.relative_to(root).as_posix()}", path


@cache
def _code_hashes() -> list[tuple[str, str]]:
    return [(name, hashlib.sha256(path.read_bytes()).hexdigest()) for name, path in reader_files()]


@cache
def _environment() -> tuple[object, ...]:
    return _library_versions(), _ocr_languages()


def _library_versions() -> list[str | None]:
    return [next((found.version for found in metadata.distributions(name=name)), None) for name in _LIBRARIES]


def _ocr_languages() -> list[bytes]:
    """Installing Tesseract, or a language for it, changes what a scan gives."""
    if not (tesseract := shutil.which("tesseract")):
        return []
    listing = subprocess.run([tesseract, "--list-langs"], capture_output=True, check=False).stdout
    return sorted(listing.splitlines()[1:])


def _file_hash(path: Path) -> str:
    try:
        if not path.is_file():
            raise InputError(path, "is not a regular file" if path.exists() else "is missing, or a link to nothing")
        FILE_BYTES.check(path, path.stat().st_size)
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from error


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:20]
