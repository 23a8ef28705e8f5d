"""The cache key: a hash of everything that a catalog's staged rows depend on."""

import hashlib
import shutil
import subprocess
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

import ballscrew
import ballscrew_checks
from ballscrew.errors import InputError
from ballscrew.read.grid import ReadOptions
from ballscrew.read.limits import FILE_BYTES
from ballscrew.refresh.cache import Shelf
from ballscrew.refresh.folder import Source
from ballscrew.refresh.settings import Settings

# Named by exclusion, so that a new module invalidates too much rather than too little.
_AFTER_STAGING = {"assets", "bundled_catalogs", "cli", "curate", "sizing", "web"}
_LIBRARIES = (
    *("camelot-py", "charset-normalizer", "lxml", "mammoth", "pandas", "pandera"),
    *("pdfplumber", "pillow", "pypdfium2", "python-calamine", "rapidocr", "onnxruntime", "xlrd"),
)


def is_current(source: Source, settings: Settings) -> bool:
    """Failures are never current: their cause may lie outside the file."""
    state = Shelf(settings.out, source.partition).state()
    try:
        return state.status == "ok" and state.key == catalog_key(source, settings.options)
    except InputError:
        return False


def catalog_key(source: Source, options: ReadOptions) -> str:
    """Contents count, not times or folders: a fresh checkout or a moved workspace reads nothing again."""
    if source.problem:
        raise InputError(source.path, source.problem)
    hashes = [_file_hash(path) for path in (source.path, *source.sidecars)]
    return digest(
        source.file_name, source.default_vendor, hashes, options.encoding, options.verify, source.lessons, reader_key()
    )


@cache
def reader_key() -> str:
    """The code, vocabulary and libraries that this process reads and checks with."""
    return digest([(name, _file_hash(path)) for name, path in reader_files()], _library_versions(), _ocr_languages())


def reader_files() -> Iterator[tuple[str, Path]]:
    for package in (ballscrew, ballscrew_checks):
        root = Path(package.__path__[0])
        for path in sorted([*root.rglob("*.py"), *root.rglob("*.toml")]):
            relative = path.relative_to(root)
            if relative.parts[0] not in _AFTER_STAGING and not path.name.startswith("."):
                yield f"{root.name}/{relative.as_posix()}", path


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
