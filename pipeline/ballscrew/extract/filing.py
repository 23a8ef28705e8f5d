"""How a catalog file is filed: its id, and the sidecars and lessons that speak for it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from ballscrew.extract.teaching.lesson import Area, Taught

SIDECAR = ".toml"


@dataclass(frozen=True)
class Filing:
    catalog_id: str
    path: Path
    root: Path | None = None
    """The folder of catalogs, where the file lies in a sub-folder of it."""
    lessons: tuple[Taught, ...] = field(default=(), kw_only=True)
    """What reviewers have taught of its vendor's tables, oldest first."""

    @classmethod
    def alone(cls, path: Path) -> Self:
        """For a file that is read outside a build, whose own folder may be a vendor's."""
        return cls(path.stem, path, path.absolute().parent.parent if folder_sidecar(path.absolute().parent) else None)

    @property
    def file_name(self) -> str:
        """Within the folder of catalogs."""
        return self.path.absolute().relative_to(self.root.absolute()).as_posix() if self.root else self.path.name

    @property
    def areas(self) -> tuple[Area, ...]:
        """The boxes that its lessons draw."""
        return tuple(each.lesson.area for each in self.lessons if each.lesson.area)

    @property
    def vendor_folders(self) -> list[tuple[Path, Path]]:
        """The folders round it that have a sidecar, outermost first, each with that."""
        folders = reversed(self.path.absolute().parents[: self.file_name.count("/")])
        return [(folder, sidecar) for folder in folders if (sidecar := folder_sidecar(folder))]

    @property
    def sidecars(self) -> list[Path]:
        """Those that exist. A later one overrules an earlier one."""
        own = own_sidecars(self.path) if self.path.name and self.path.suffix.lower() != SIDECAR else []
        return [*(sidecar for _, sidecar in self.vendor_folders), *(path for path in own if path.exists())]

    @property
    def default_vendor(self) -> str:
        return next((folder.name for folder, _ in self.vendor_folders), self.path.stem)


def own_sidecars(path: Path) -> list[Path]:
    """`acme.toml` speaks for `acme.pdf` and `acme.xlsx`, and `acme.pdf.toml` for one of them."""
    return list(dict.fromkeys([path.with_suffix(SIDECAR), path.with_name(path.name + SIDECAR)]))


def folder_sidecar(folder: Path) -> Path | None:
    """`acme.toml`, in the folder `acme` or beside it, unless it is the sidecar of a file there."""
    name = folder.name + SIDECAR
    return next((path for path in (folder / name, folder.parent / name) if path.is_file() and _is_free(path)), None)


def _is_free(sidecar: Path) -> bool:
    others = (path for path in sidecar.parent.iterdir() if path.stem == sidecar.stem and path != sidecar)
    return not any(path.is_file() for path in others)
