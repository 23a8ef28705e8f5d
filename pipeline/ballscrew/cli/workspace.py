"""The options that `build` and `ui` share."""

from collections.abc import Callable
from pathlib import Path

import click

from ballscrew.cli.output import say
from ballscrew.errors import InputError
from ballscrew.read.grid import ReadOptions
from ballscrew.refresh.bundled import bundled_catalogs, is_bundled
from ballscrew.refresh.settings import DEFAULT_CATALOGS, DEFAULT_OUT, SCHEDULER_VARIABLE, Settings

_FOLDER = click.Path(file_okay=False, path_type=Path)
_OPTIONS = (
    click.option(
        "--catalogs",
        type=click.Path(exists=True, file_okay=False, path_type=Path),
        help=f"The folder of catalogs.  [default: {DEFAULT_CATALOGS}, or else the bundled ones]",
    ),
    click.option("--out", type=_FOLDER, default=DEFAULT_OUT, show_default=True, help="Where the database goes."),
    click.option("--recursive", is_flag=True, help="Read every sub-folder, and not only those that have a sidecar."),
    click.option("--verify", is_flag=True, help="Read PDF tables with two readers, and flag where they differ."),
    click.option(
        "--scheduler",
        metavar="ADDRESS",
        envvar=SCHEDULER_VARIABLE,
        show_envvar=True,
        help="Run the assets on the Dask cluster with this scheduler.",
    ),
)


def workspace_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def make_settings(
    catalogs: Path | None, out: Path, options: ReadOptions, scheduler: str | None, recursive: bool
) -> Settings:
    catalogs = catalogs or _default_catalogs(out)
    if catalogs.resolve() == out.resolve():
        raise click.UsageError("--catalogs and --out must be different folders.")
    return Settings(catalogs.absolute(), out.absolute(), options, scheduler=scheduler or None, recursive=recursive)


def _default_catalogs(out: Path) -> Path:
    folder = Path(DEFAULT_CATALOGS)
    if folder.exists() or folder.is_symlink():
        return folder
    if (previous := _previous_folder(out)) and not is_bundled(previous):
        # The bundled catalogs would take the place of the user's own.
        raise click.UsageError(f"There is no {folder}/ here, and {out} was built from {previous}. Give --catalogs.")
    say(f"There is no {folder}/ here, so the bundled catalogs are used. `ballscrew init DIR` makes a workspace.")
    return bundled_catalogs()


def _previous_folder(out: Path) -> Path | None:
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.records import fetch_column
    from ballscrew.warehouse.tables import DATABASE_NAME

    try:
        with connect(out / DATABASE_NAME) as con:
            return Path(fetch_column(con, "SELECT arg_max(catalog_folder, build_id) FROM builds")[0])
    except InputError:
        return None
