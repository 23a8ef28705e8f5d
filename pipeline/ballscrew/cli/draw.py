from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ballscrew.cli.output import print_records, say
from ballscrew.errors import InputError
from ballscrew.read.grid import Box, Document, ReadOptions

if TYPE_CHECKING:
    from PIL import Image

_PDF_SCALE = 3.0


@click.command("draw")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--page", type=click.IntRange(min=1), help="Default: the first page with load ratings, or else a table.")
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Default: NAME-PAGE.png, here.")
@click.option("--verify", is_flag=True, help="Outline in red the cells that a second PDF reader reads differently.")
def command(file: Path, page: int | None, out: Path | None, verify: bool) -> None:
    """Draw a page of a PDF or an image with the cells and fields that were recognised.

    Cells are outlined in blue. Green ones filled the field named under them, and amber ones were kept as
    attributes.
    """
    from ballscrew.read.files import read_file
    from ballscrew.read.forms import IMAGE_SUFFIXES
    from ballscrew.read.pdf.overlay import draw_overlay

    if file.suffix.lower() not in (".pdf", *IMAGE_SUFFIXES):
        raise InputError(file, "has no pages to draw; give a PDF or a picture")
    if out and (out.suffix.lower() != ".png" or out.resolve() == file.resolve()):
        raise click.BadParameter("name a .png file other than FILE", param_hint="--out")
    document = read_file(file, ReadOptions(verify=verify))
    cells = [cell for grid in document.grids for row in grid.rows for cell in row]
    values = _located_values(file, document)
    rated = [value["source_page"] for value in values if value["field"] == "dynamic_load_n"]
    page = page or min(rated or [value["source_page"] for value in values] or [cell.page for cell in cells] or [1])
    cells = [cell for cell in cells if cell.page == page]
    values = [value for value in values if value["source_page"] == page]
    fields: dict[Box, list[str]] = {}
    for value in values:
        box = (value["box_x0"], value["box_top"], value["box_x1"], value["box_bottom"])
        fields.setdefault(box, []).append(value["field"])
    out = out or Path(f"{file.stem}-{page}.png")
    draw_overlay(*_picture(file, page), cells, fields).save(out, "PNG")
    if values:
        _print_columns(values)
    for unreadable in document.unreadable:
        if unreadable.page == page:
            say(f"Not read: {unreadable.reason}")
    say(f"Wrote {out}: page {page}, {sum(not cell.spanned for cell in cells)} cells, {len(fields)} with a value.")


def _located_values(file: Path, document: Document) -> list[dict[str, Any]]:
    from ballscrew.extract.catalog import extract_catalog
    from ballscrew.extract.source import with_areas

    try:
        values = extract_catalog(file, printed=with_areas(document, file, ())).tables["source_values"]
    except InputError as error:
        # A file that gives no rows is the one that most needs drawing.
        say(f"No fields to show. {error}")
        return []
    return [value for value in values if value["box_x0"] is not None and value["origin"] not in ("code", "derived")]


def _picture(file: Path, page: int) -> "tuple[Image.Image, float]":
    from ballscrew.read.formats.images import open_image
    from ballscrew.read.pdf.render import render_page

    if file.suffix.lower() == ".pdf":
        return render_page(file, page, _PDF_SCALE), _PDF_SCALE
    return open_image(file, page), 1.0


def _print_columns(values: list[dict[str, Any]]) -> None:
    columns = ("heading", "field", "printed_unit")
    placed = sorted(values, key=lambda value: (value["table_id"], value["source_column"] or 0))
    distinct = {tuple(value[name] for name in columns): value for value in placed}
    print_records(list(distinct.values()), columns, "table")
