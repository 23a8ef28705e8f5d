"""Which files of a folder are catalogs, and the id of each."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ballscrew.curate.decision_log import Decision, read_decisions
from ballscrew.curate.lessons import lessons_for
from ballscrew.errors import InputError
from ballscrew.extract.facts.sidecar import load_sidecars
from ballscrew.extract.filing import SIDECAR, Filing, folder_sidecar, own_sidecars
from ballscrew.read.archive import LITTER
from ballscrew.read.forms import SUFFIXES
from ballscrew.refresh.settings import Settings
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.tables import DATABASE_NAME

_COPIES = {".bak", ".orig", ".swp", ".tmp", ".part", ".partial", ".crdownload"}
# Of new files that share a name, the first in this order takes it as its id. The others add their extension.
_FIRST_CLAIM = (".pdf", ".xlsx", ".xlsm", ".csv", ".tsv", ".html", ".htm", ".md", ".markdown", ".txt")


@dataclass(frozen=True)
class Source(Filing):
    problem: str | None = None
    """Why it cannot be read, where its name alone shows that."""

    @property
    def partition(self) -> str:
        """The id in a form that is safe as a folder's name and as a Dagster partition key."""
        safe = re.sub(r"[^\w-]", "_", self.catalog_id)[:48]
        if safe == self.catalog_id:
            return safe
        return f"{safe}-{hashlib.sha256(self.catalog_id.encode()).hexdigest()[:8]}"


@dataclass(frozen=True)
class FolderListing:
    sources: tuple[Source, ...]
    """In order of id."""
    passed_over: tuple[str, ...]
    """A line for each file that its owner might expect to be read."""


def list_workspace(settings: Settings) -> FolderListing:
    """Each file keeps the id that it has in the published database."""
    try:
        with connect(settings.out / DATABASE_NAME) as con:
            known = dict(con.execute("SELECT file_name, catalog_id FROM catalogs").fetchall())
    except InputError:
        known = {}
    listing = list_catalogs(settings.catalogs, settings.recursive, known, settings.out)
    try:
        decisions = read_decisions(settings.out)
    except InputError:
        # Publishing stops at it, and names the line.
        return listing
    is_taught = any(each.lesson for each in decisions)
    return (
        replace(listing, sources=tuple(with_lessons(each, decisions) for each in listing.sources))
        if is_taught
        else listing
    )


def with_lessons(source: Source, decisions: Sequence[Decision]) -> Source:
    return replace(source, lessons=lessons_for(decisions, source.catalog_id, vendor_of(source)))


def vendor_of(source: Source) -> str:
    try:
        return load_sidecars(source.sidecars).vendor or source.default_vendor
    except InputError:
        # Reading the catalog reports it.
        return source.default_vendor


def list_catalogs(
    folder: Path, recursive: bool = False, known_ids: Mapping[str, str] | None = None, out: Path | None = None
) -> FolderListing:
    """`known_ids` is by file name. A folder with no catalog is an error: it may be an unmounted share."""
    if not folder.is_dir():
        raise InputError(folder, "is not a folder" if folder.exists() else "no such folder")
    search = _Search(folder, recursive, {path.resolve() for path in (folder, out) if path})
    paths = list(search.files(folder))
    if not paths:
        skipped = "".join(f"; skipped {line}" for line in search.passed_over[:3])
        raise InputError(folder, f"holds no catalog ({', '.join(sorted(SUFFIXES))}){skipped}")
    sources = sorted(_with_ids(paths, folder, known_ids or {}), key=lambda source: source.catalog_id)
    return FolderListing(tuple(sources), tuple(search.passed_over))


@dataclass
class _Search:
    root: Path
    recursive: bool
    visited: set[Path]
    """Links can lead in a circle, or into the output folder."""
    passed_over: list[str] = field(default_factory=list)

    def files(self, folder: Path) -> Iterator[Path]:
        by_stem: dict[str, list[Path]] = defaultdict(list)
        sidecars, used = [], {folder_sidecar(folder)} if folder != self.root else set()
        for path in sorted(path for path in folder.iterdir() if not LITTER.fullmatch(path.name)):
            if path.is_dir():
                used.add(folder_sidecar(path))
                yield from self._folder(path)
            elif path.suffix.lower() in _COPIES:
                self._pass_over(path, "a backup or an unfinished download")
            elif path.suffix.lower() == SIDECAR:
                sidecars.append(path)
            else:
                by_stem[path.stem].append(path)
        for paths in by_stem.values():
            used.update(sidecar for path in paths for sidecar in own_sidecars(path))
            yield from self._readable(paths)
        for path in (path for path in sidecars if path not in used):
            self._pass_over(path, f"not a sidecar, which has the name of its catalog or folder and ends in {SIDECAR}")

    def _folder(self, folder: Path) -> Iterator[Path]:
        is_part_of_a_page = folder.name.endswith("_files") and any(folder.parent.glob("*.htm*"))
        if is_part_of_a_page or folder.resolve() in self.visited:
            return
        if self.recursive or folder_sidecar(folder):
            self.visited.add(folder.resolve())
            yield from self.files(folder)
        else:
            sidecar = f"{folder.name}/{folder.name}{SIDECAR}"
            self._pass_over(folder, f"a folder is read only if it has a sidecar, {sidecar}, or under --recursive")

    def _readable(self, paths: list[Path]) -> list[Path]:
        """A file of unknown type is tried like any other, unless it lies beside a readable conversion of itself."""
        chosen = [path for path in paths if path.suffix.lower() in SUFFIXES] or paths
        for path in (path for path in paths if path not in chosen):
            self._pass_over(path, f"{chosen[0].name} is read instead")
        return chosen

    def _pass_over(self, path: Path, reason: str) -> None:
        self.passed_over.append(f"{path.relative_to(self.root).as_posix()}: {reason}")


def _with_ids(paths: list[Path], root: Path, known_ids: Mapping[str, str]) -> Iterator[Source]:
    names = {path: path.relative_to(root).as_posix() for path in paths}
    taken = {known_ids[storable(name)] for name in names.values() if storable(name) in known_ids}
    for path in sorted(paths, key=_claim):
        name = storable(names[path])
        candidates = (storable(names[path].removesuffix(path.suffix)), name, *(f"{name}~{n}" for n in range(2, 9)))
        catalog_id = known_ids.get(name) or next(each for each in candidates if each not in taken)
        taken.add(catalog_id)
        problem = None if name == names[path] else "its name is not valid UTF-8; rename it"
        yield Source(catalog_id, path, root if "/" in name else None, problem)


def _claim(path: Path) -> tuple[int, str]:
    suffix = path.suffix.lower()
    return _FIRST_CLAIM.index(suffix) if suffix in _FIRST_CLAIM else len(_FIRST_CLAIM), path.name


def storable(text: str) -> str:
    """Spell out the bytes of a file name that are no characters."""
    return text.encode("utf-8", "backslashreplace").decode()
