"""Zip files, and the files inside them. Those are read in memory, so a member's name never reaches the disk."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import IO, Literal

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.decode import decode

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
# Hidden files, the lock files of editors and office suites, and what file managers leave behind.
LITTER = re.compile(r"[.~].*|#.*#|.*~|readme(\.\w+)*|thumbs\.db|desktop\.ini|__macosx", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class Member:
    """A file in an archive, with as much of `Path` as the readers need."""

    archive: "File"
    index: int
    path: str
    size: int
    checksum: int
    """Tells it from the same member of an earlier archive, whose bytes may still be cached."""

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.path).suffix

    @property
    def depth(self) -> int:
        return self.archive.depth + 1 if isinstance(self.archive, Member) else 1

    @property
    def full_path(self) -> str:
        """From the outermost archive."""
        return f"{self.archive.full_path}/{self.path}" if isinstance(self.archive, Member) else self.path

    def read_bytes(self) -> bytes:
        return _unpacked(self)

    def open(self, mode: Literal["rb"]) -> IO[bytes]:
        return io.BytesIO(self.read_bytes())

    def __str__(self) -> str:
        return f"{self.archive}/{self.path}"


File = Path | Member


def size_of(file: File) -> int:
    return file.size if isinstance(file, Member) else file.stat().st_size


@contextmanager
def open_zip(file: File, what: str = "zip archive") -> Iterator[zipfile.ZipFile]:
    """Office files are zips too. Raises InputError for one that is damaged, encrypted or past the limits."""
    try:
        with file.open("rb") as stream, zipfile.ZipFile(stream) as archive:
            entries = archive.infolist()
            if any(entry.flag_bits & _ENCRYPTED for entry in entries):
                raise InputError(file, "is encrypted; save a copy without the password")
            # zipfile never unpacks more than an entry declares.
            limits.UNPACKED_BYTES.check(file, sum(entry.file_size for entry in entries))
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeDecodeError) as error:
        raise InputError(file, f"is a damaged or cut-off {what} ({error})") from error
    except NotImplementedError as error:
        raise InputError(file, "is packed by a method that is not supported; unpack it") from error


def list_members(file: File) -> list[Member]:
    """In order of name, without folders and litter."""
    if isinstance(file, Member):
        limits.NESTING.check(file, file.depth + 1)
    with open_zip(file) as archive:
        entries = archive.infolist()
    limits.MEMBERS.check(file, len(entries))
    named = zip(entries, _names(entries), strict=True)
    members = (Member(file, index, name, entry.file_size, entry.CRC) for index, (entry, name) in enumerate(named))
    return sorted((member for member in members if _is_content(member.path)), key=lambda member: member.path)


def _is_content(name: str) -> bool:
    parts = [part for part in name.split("/") if part not in (".", "..")]
    return bool(parts and parts[-1]) and not any(map(LITTER.fullmatch, parts))


def _names(entries: list[zipfile.ZipInfo]) -> list[str]:
    """Windows writes names in its own code page and does not say which, so it is guessed from all of them."""
    unmarked = [entry.filename for entry in entries if not entry.flag_bits & _UTF8_NAME]
    try:
        guessed = decode("\n".join(unmarked).encode("cp437"), "").text.split("\n")
    except (InputError, UnicodeEncodeError):
        guessed = unmarked
    spelled = dict(zip(unmarked, guessed, strict=True)) if len(guessed) == len(unmarked) else {}
    return [spelled.get(entry.filename, entry.filename).replace("\\", "/") for entry in entries]


@lru_cache(maxsize=2)
def _unpacked(member: Member) -> bytes:
    with open_zip(member.archive) as archive:
        return archive.read(archive.infolist()[member.index])
