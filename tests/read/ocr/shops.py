"""Draws made-up tables as shops publish them: small JPEGs with coloured bands, logos, drawings and photographs."""

import io
import random
from dataclasses import dataclass, replace
from itertools import accumulate, product

from PIL import Image, ImageDraw, ImageFilter, ImageFont

from ballscrew.read.grid import Cell, Grid
from tests.read.ocr.scans import CHINESE_FONTS, LATIN_FONT, find_font

UP, LEFT = "^", "<"
"""Stand for a cell that the one above, or the one to the left, covers. `_` starts a subscript."""
SIZE = 32
DIGIT_HEIGHT = 0.72 * SIZE
WHITE, BLACK = (255, 255, 255), (20, 20, 20)


@dataclass(frozen=True)
class Style:
    rules: str = "grid"
    """grid, level or none."""
    line: tuple = BLACK
    band: tuple = WHITE
    band_ink: tuple = BLACK
    stripe: tuple | None = None
    stripes: str = "rows"
    paper: tuple = WHITE
    ink: tuple = BLACK
    font: str = LATIN_FONT
    padding: float = 1.0
    """Ems between the widest entries of two columns."""
    pitch: float = 1.7


STYLES = {
    "ruled": Style(),
    "dark band": Style(line=(190, 190, 190), band=(0, 90, 160), band_ink=WHITE, stripe=(230, 238, 248)),
    "orange band": Style("level", (240, 140, 40), (240, 140, 40), WHITE),
    "white gutters": Style(line=WHITE, band=(190, 205, 225), stripe=(215, 215, 215), paper=(235, 235, 235)),
    "shaded columns": Style("level", WHITE, (225, 225, 225), BLACK, (215, 215, 215), "columns", (238, 238, 238)),
    "stripes only": Style("none", band=(70, 70, 70), band_ink=WHITE, stripe=(225, 225, 225)),
    "yellow cells": Style(band=(200, 30, 30), band_ink=(255, 240, 120), paper=(255, 245, 160), ink=(20, 30, 140)),
    "dark page": Style(line=(150, 150, 150), band=(60, 60, 60), band_ink=WHITE, paper=(25, 25, 30), ink=WHITE),
}


def screws(chance, both=False):
    names = ["Model", "Dimensions (mm)", "Load (kgf)", "Stiffness"]
    names = (
        [f"{zh}\n{en}" for zh, en in zip(["型号", "螺母尺寸", "额定负荷", "刚性"], names, strict=True)]
        if both
        else names
    )
    rows = [
        [names[0], names[1], *[LEFT] * 8, names[2], LEFT, names[3]],
        [UP, "d", "Ph", "D_a", "D", "A", "B", "L", "L_1", "Q", "C_a", "C_0a", UP],
    ]
    series = chance.choice(["XFU", "QFI", "ZOS"])
    for size in (12, 16, 20, 25, 32, 40, 50, 63):
        lead, load = chance.choice([4, 5, 10]), int(size**1.4 * chance.uniform(20, 30))
        lengths = [round(size * share * chance.uniform(0.95, 1.05)) for share in (1.8, 2.9, 0.5, 2.5)]
        ball, length = chance.choice(["2.381", "3.175", "6.35"]), f"{size * chance.uniform(0.7, 0.9):.1f}"
        ratings = [load, int(load * 2.3), size + 9]
        rows.append([f"{series}{size}{lead:02}-4", size, lead, ball, *lengths, length, "M6x1", *ratings])
    return [[str(text) for text in row] for row in rows]


def guides(chance, both=False):
    names = (
        ["型号", "组件尺寸", "滑块尺寸", "额定负荷"] if both else ["Model No.", "Assembly", "Block (mm)", "Load rating"]
    )
    rows = [
        [names[0], names[1], LEFT, LEFT, names[2], *[LEFT] * 4, names[3], LEFT],
        [UP, "H", "H_1", "N", "W", "B", "L_1", "L", "W_R", "C(kN)", "C_0(kN)"],
    ]
    for size, length in product((15, 20, 25, 30, 45), "CH"):
        scale = size * (1.25 if length == "H" else 1) * chance.uniform(0.95, 1.05)
        shared = [size + 13, f"{size / 4.3:.1f}", f"{size / 2:g}", 2 * size + 4, size + 11]
        shared, rail = ([UP] * 5, UP) if length == "H" else (shared, size - 2)
        lengths, loads = (f"{scale * 2.4:.1f}", f"{scale * 3.7:.1f}"), (f"{scale * 0.9:.2f}", f"{scale * 1.4:.2f}")
        rows.append([f"QGH{size}{length}A", *shared, *lengths, rail, *loads])
    return [[str(text) for text in row] for row in rows]


def bushings(chance, both=False):
    rows = [["型号\nModel" if both else "Model", "Shaft", "D", "L", "B", "W", "D_1", "h", "C (N)", "Co (N)", "Mass\ng"]]
    sign = chance.choice("ØØΦφ")
    for size in (6, 8, 10, 12, 16, 20, 25, 30):
        load, groove = int(size * chance.uniform(35, 45)), "-" if size < 10 else f"{size / 7:.1f}"
        lengths = [size + 9, 2 * size + 7, f"{size * 1.65:.1f}", chance.choice(["1.1", "1.3", "1.6"]), size + 7.5]
        rows.append([f"ZM{size}UU", f"{sign}{size}", *lengths, groove, load, int(load * 1.6), size**2 // 3])
    return [[str(text) for text in row] for row in rows]


def _pieces(line, font):
    """Each piece of a line with its face and its drop below the baseline."""
    face = ImageFont.truetype(font if max(line) < "\u3400" else find_font(*CHINESE_FONTS), SIZE)
    main, _, rest = line.partition("_")
    script, bracket, unit = rest.partition("(")
    return [(main, face, 0), (script, face.font_variant(size=0.68 * SIZE), 0.16 * SIZE), (bracket + unit, face, 0)]


def _width(text, font):
    return max(sum(face.getlength(piece) for piece, face, _ in _pieces(line, font)) for line in text.split("\n"))


def _write(pen, text, box, font, ink):
    lines = text.split("\n")
    for index, line in enumerate(lines):
        x, y = (box[0] + box[2] - _width(line, font)) / 2, (box[1] + box[3]) / 2 + 0.36 * SIZE
        for piece, face, drop in _pieces(line, font):
            pen.text((x, y + drop + 1.2 * SIZE * (index - (len(lines) - 1) / 2)), piece, ink, face, "ls")
            x += face.getlength(piece)


def _cells(rows):
    """Each cell's text, and the rows and columns that it covers."""
    for top, left in product(range(len(rows)), range(len(rows[0]))):
        if rows[top][left] not in (UP, LEFT):
            bottom = next((row for row in range(top + 1, len(rows)) if rows[row][left] != UP), len(rows))
            right = next((at for at in range(left + 1, len(rows[0])) if rows[top][at] != LEFT), len(rows[0]))
            yield rows[top][left], range(top, bottom), range(left, right)


def draw_table(rows, style):
    """The picture of a table, and its grid."""
    depth = 2 if rows[1][0] == UP else 1
    widths = [0] * len(rows[0])
    for text, _, columns in sorted(_cells(rows), key=lambda cell: len(cell[2])):
        lack = _width(text, style.font) + style.padding * SIZE - sum(widths[column] for column in columns)
        for column in columns:
            widths[column] += max(0, lack) / len(columns)
    heights = [(style.pitch + 1.2 * max(text.count("\n") for text in row)) * SIZE for row in rows]
    xs, ys = ([round(edge) for edge in accumulate(sizes, initial=2)] for sizes in (widths, heights))
    image = Image.new("RGB", (xs[-1] + 3, ys[-1] + 3), style.paper)
    pen, placed = ImageDraw.Draw(image), {}
    for text, down, across in _cells(rows):
        x0, y0, x1, y1 = box = (xs[across.start], ys[down.start], xs[across.stop], ys[down.stop])
        is_striped = style.stripe and (down.start if style.stripes == "rows" else across.start) % 2
        is_heading = down.start < depth
        pen.rectangle(box, style.band if is_heading else style.stripe if is_striped else style.paper)
        sides = [(x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1)]
        for side in sides[: {"grid": 4, "level": 2, "none": 0}[style.rules]]:
            pen.line(side, style.line, 3)
        _write(pen, text, box, style.font, style.band_ink if is_heading else style.ink)
        for index, place in enumerate(product(down, across)):
            placed[place] = Cell(text.replace("_", ""), box=box, spanned=index > 0)
    return image, Grid(tuple(tuple(placed[row, at] for at in range(len(widths))) for row in range(len(rows))))


def moved(grid, scale, x=0, y=0):
    def move(cell):
        return replace(
            cell, box=tuple(edge * scale + shift for edge, shift in zip(cell.box, (x, y, x, y), strict=True))
        )

    return replace(grid, rows=tuple(tuple(map(move, row)) for row in grid.rows))


def draw_page(tables, style, chance, title="QX series", logo_ems=1.6):
    """A title, a dimensioned drawing and a photograph over the tables, with another photograph beside them."""
    drawn = [draw_table(rows, style) for rows in tables]
    width, top = max(image.width for image, _ in drawn) + 10 * SIZE, round((12 + logo_ems) * SIZE)
    paper = style.paper if style.ink == WHITE else WHITE
    page = Image.new("RGB", (width, top + sum(image.height + 2 * SIZE for image, _ in drawn)), paper)
    pen = ImageDraw.Draw(page)
    pen.text((SIZE, SIZE / 2), title, (220, 40, 40), ImageFont.truetype(style.font, logo_ems * SIZE))
    _draw_part(pen, SIZE, top - 10 * SIZE, style, chance)
    page.paste(_photograph(10 * SIZE, 7 * SIZE, chance), (22 * SIZE, top - 9 * SIZE))
    page.paste(_photograph(7 * SIZE, 9 * SIZE, chance), (width - 8 * SIZE, top + SIZE))
    grids = []
    for image, grid in drawn:
        page.paste(image, (SIZE, top))
        grids.append(moved(grid, 1, SIZE, top))
        top += image.height + 2 * SIZE
    return page, grids


def _draw_part(pen, x, y, style, chance):
    for _ in range(9):
        x0, y0 = x + chance.uniform(0, 12) * SIZE, y + chance.uniform(1, 4) * SIZE
        box = (x0, y0, x0 + chance.uniform(1, 6) * SIZE, y0 + chance.uniform(1, 3.5) * SIZE)
        chance.choice([pen.rectangle, pen.rectangle, pen.ellipse])(box, outline=style.ink, width=2)
    for index, label in enumerate(["L_1", "4-M5", "12.5", "W"]):
        left, level = x + 4.5 * index * SIZE, y + (8.8 if index % 2 else 0.7) * SIZE
        pen.line((left, level, left + 4 * SIZE, level), style.ink, 2)
        pen.line((left, level, left, y + 4 * SIZE), style.ink, 2)
        _write(pen, label, (left, level - 1.2 * SIZE, left + 4 * SIZE, level), style.font, style.ink)


def _photograph(width, height, chance):
    shades = Image.frombytes("L", (9, 7), chance.randbytes(63)).resize((width, height), Image.BICUBIC)
    pen = ImageDraw.Draw(shades)
    for _ in range(12):
        centre = (chance.uniform(0, width), chance.uniform(0, height))
        pen.circle(centre, chance.uniform(8, 40), chance.randrange(256), chance.randrange(256), 4)
    return shades.convert("RGB")


def watermarked(image, chance, text="best-cnc-store.example"):
    mask = Image.new("L", image.size)
    face = ImageFont.truetype(LATIN_FONT, image.width / chance.uniform(14, 26))
    ImageDraw.Draw(mask).text((image.width / 2, 0.68 * image.height), text, chance.randint(45, 85), face, "mm")
    colour = chance.choice([(90, 90, 90), (220, 30, 30), (30, 90, 220)])
    return Image.composite(Image.new("RGB", image.size, colour), image, mask.rotate(chance.choice([0, 0, 15, 25])))


def published(image, scale, blur=0.3, quality=70):
    """Shrunk, softened and compressed."""
    small = image.resize((round(image.width * scale), round(image.height * scale)), Image.LANCZOS)
    jpeg = io.BytesIO()
    small.filter(ImageFilter.GaussianBlur(blur)).save(jpeg, "JPEG", quality=quality)
    return Image.open(jpeg).convert("RGB")


def shop_picture(style, seed, digit_pixels=9, watermark=False, tables=1):
    """A picture and its true grids. The seed chooses the tables, their language and how tightly they are set."""
    chance = random.Random(seed)
    style = replace(style, padding=chance.uniform(0.6, 1.4), pitch=chance.uniform(1.4, 2))
    both = bool(find_font(*CHINESE_FONTS)) and chance.random() < 0.5
    rows = [make(chance, both) for make in chance.sample([screws, guides, bushings], tables)]
    page, grids = draw_page(rows, style, chance)
    scale = digit_pixels / DIGIT_HEIGHT
    page = watermarked(page, chance) if watermark else page
    return published(page, scale, chance.uniform(0, 0.5), chance.randint(55, 85)), [moved(g, scale) for g in grids]
