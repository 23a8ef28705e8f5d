"""Plants faults in one catalog at a time, and counts how many the rules flag and what they offer for them.

    python -m benchmarks.seeded_faults [--catalogs DIR_OR_FILE ...] [--kinds KIND ...] [--faults N] [--seed S]

Each run spoils up to 2% of a catalog's unflagged rows, one fault to a row, and checks that catalog alone. A spoiled
value is rounded as its column is, so its digits do not give it away. A fault is found when an error or warning names
its row (or its table) and one of the spoiled fields.

Guides, bushings and supports get faults in every printed number. They are also checked in tables cut down to three
rows and to one, where a part has few relatives or none.
"""

import argparse
import math
import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from tabulate import tabulate

from ballscrew.extract.catalog import extract_catalog
from ballscrew.refresh.folder import list_catalogs
from ballscrew_checks.evidence.digits import gap, transpositions
from ballscrew_checks.evidence.precision import printed_steps
from ballscrew_checks.fields import NEWTONS_PER_KGF
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import BALL_SCREWS, KINDS
from ballscrew_checks.parts.laws import BALL_ROWS, DYNAMIC_100_KM, PART_KINDS, SIZE
from ballscrew_checks.rules.rule import rows_of
from ballscrew_checks.validate import check_catalog

BUNDLED = Path(__file__).parent.parent / "raw_catalogs"
RATINGS = ["dynamic_load_n", "static_load_n"]
VALUES = [*RATINGS, "rigidity_n_per_um"]
DIMENSIONS = ["lead_mm", "shaft_diameter_mm", "ball_diameter_mm", "root_diameter_mm", "ball_center_diameter_mm"]
UNIT_FACTORS = (NEWTONS_PER_KGF, 1 / NEWTONS_PER_KGF, 1000, 1 / 1000)
SHARE_PER_RUN = 0.02
MOST_TABLES = 20
THREEFOLD, A_THIRD = "off by 3 to 10 times", "off by a third"
_RIGHT_WITHIN = 0.01

Fault = Callable[[pd.DataFrame, int, random.Random], list[str]]


def scaled(*factors: float, fields: Sequence[str] = VALUES) -> Fault:
    def plant(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
        name = chance.choice([name for name in fields if pd.notna(frame.at[index, name])])
        printed, factor = frame.at[index, name], chance.choice(factors)
        step = 1 if name == BALL_ROWS else _step(frame, index, name)
        rounded = round(printed * factor / step) * step
        keeps_its_size = rounded and (name == BALL_ROWS or abs(gap(rounded, printed) / gap(factor, 1) - 1) < 0.3)
        frame.loc[index, name] = float(f"{rounded if keeps_its_size else printed * factor:.12g}")
        return [name]

    return plant


def _step(frame: pd.DataFrame, index: int, name: str) -> float:
    table = frame.loc[frame["table_id"] == frame.at[index, "table_id"], ["table_id", name]]
    rows = rows_of(table, BALL_SCREWS)
    return printed_steps(rows, name)[rows[table.index.get_loc(index)]]


def slipped_point(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
    name = chance.choice([name for name in VALUES if pd.notna(frame.at[index, name])])
    frame.loc[[index], name] *= chance.choice((10, 0.1))
    return [name]


def swapped_digits(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
    name = chance.choice(RATINGS)
    printed = frame.at[index, name]
    frame.loc[index, name] = next(transpositions(printed), printed * 10)
    return [name]


def swapped(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
    # As a list: an array may be a view of the very cells that it is written to.
    frame.loc[index, RATINGS] = frame.loc[index, RATINGS[::-1]].tolist()
    return RATINGS


def row_unit(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
    frame.loc[index, RATINGS] *= chance.choice(UNIT_FACTORS)
    return RATINGS


def table_unit(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
    frame.loc[frame["table_id"] == frame.at[index, "table_id"], RATINGS] *= chance.choice(UNIT_FACTORS)
    return RATINGS


LARGE_FAULTS = {
    A_THIRD: scaled(4 / 3, 2 / 3),
    "off by 1.5 to 3 times": scaled(1.5, 2, 3, 1 / 2, 1 / 3),
    "slipped decimal point": slipped_point,
    "Ca and C0a swapped": swapped,
    "wrong unit in a row": row_unit,
    "wrong unit in a table": table_unit,
}
TENTH_IN_RATINGS, TENTH_IN_VALUES = scaled(1.1, 0.9, fields=RATINGS), scaled(1.1, 0.9)
SMALL_FAULTS = {
    "first two digits swapped": swapped_digits,
    "off by 20%": scaled(1.2, 0.8),
    "off by 10%, Ca or C0a": TENTH_IN_RATINGS,
    "off by 10%, those or rigidity": TENTH_IN_VALUES,
    "off by 10%, lead or a diameter of the track": scaled(1.1, 0.9, fields=DIMENSIONS),
    "off by 5%": scaled(1.05, 0.95),
}


def part_faults(kind: str) -> dict[str, Fault]:
    """The size is read from the model code, and one of a guide's two dynamic ratings is worked out from the other."""
    fields = [name for name in numeric_fields(kind) if name not in (SIZE, DYNAMIC_100_KM)]
    return {
        THREEFOLD: scaled(3, 1 / 3, 5, 1 / 5, 10, 1 / 10, fields=fields),
        A_THIRD: scaled(4 / 3, 2 / 3, fields=fields),
        "C and C0 swapped": swapped,
        "wrong unit in a row": row_unit,
        "wrong unit in a table": table_unit,
    }


def numeric_fields(kind: str) -> list[str]:
    return [field.name for field in KINDS[kind].fields if field.type == "DOUBLE"]


@dataclass(frozen=True)
class Trial:
    """What came of one planted fault."""

    flags: int
    """On its row or table, in any field."""
    found: bool
    offered: bool
    offer_is_right: bool
    fields: tuple[str, ...] = ()
    """Those that were spoiled."""
    names_others: bool = False
    """A flag on it also names a sound field."""

    def __bool__(self) -> bool:
        return self.found


def queued(frame: pd.DataFrame, offers: bool = False, kind: str = BALL_SCREWS.name) -> list[Finding]:
    findings = check_catalog({kind: frame}, offers=offers)
    return [finding for finding in findings if finding.severity != "info"]


def unflagged(frame: pd.DataFrame, kind: str = BALL_SCREWS.name) -> pd.DataFrame:
    flagged = {finding.row_id or finding.table_id for finding in queued(frame, kind=kind)}
    sound = frame[~frame["row_id"].isin(flagged) & ~frame["table_id"].isin(flagged)]
    if kind == BALL_SCREWS.name:
        return sound.dropna(subset=RATINGS)
    return sound.dropna(subset=[name for name in numeric_fields(kind) if name != SIZE], how="all")


def trials(
    frame: pd.DataFrame,
    sound: pd.DataFrame,
    fault: Fault,
    count: int,
    seed: str,
    offers: bool = False,
    kind: str = BALL_SCREWS.name,
) -> Iterator[Trial]:
    chance = random.Random(seed)
    if fault in (swapped, row_unit, table_unit):
        sound = sound.dropna(subset=RATINGS)
    if fault is swapped:
        sound = sound[sound[RATINGS[0]] != sound[RATINGS[1]]]
    if fault is table_unit:
        sound = sound.drop_duplicates("table_id")
    per_run = math.ceil(SHARE_PER_RUN * len(sound))
    order = chance.sample(list(sound.index), min(count, len(sound)))
    for start in range(0, len(order), per_run or 1):
        spoiled = frame.copy()
        planted = {index: fault(spoiled, index, chance) for index in order[start : start + per_run]}
        if DYNAMIC_100_KM in frame:
            spoiled[DYNAMIC_100_KM] *= spoiled[RATINGS[0]] / frame[RATINGS[0]]
        findings = queued(spoiled, offers, kind)
        for index, names in planted.items():
            places = set(frame.loc[index, ["row_id", "table_id"]])
            own = [finding for finding in findings if (finding.row_id or finding.table_id) in places]
            offered = {name: value for each in own for name, value in _offer(each, spoiled.loc[index]).items()}
            named = {name for finding in own for name in (finding.field or "").split(",")} - {DYNAMIC_100_KM}
            is_right = all(_restores(frame.at[index, name], offered.get(name)) for name in {*names, *offered})
            found = not named.isdisjoint(names)
            yield Trial(len(own), found, bool(offered), is_right, tuple(names), not named <= {*names})


def cut_trials(sound: pd.DataFrame, rows: int, fault: Fault, count: int, seed: str, kind: str) -> Iterator[Trial]:
    """Each fault in a catalog of its own: that many neighbouring rows of one table, which raise no flag as they are."""
    chance = random.Random(seed)
    tables = [table for _, table in sound.groupby("table_id") if len(table) >= rows]
    cuts = [table.iloc[start : start + rows] for table in tables for start in range(len(table) - rows + 1)]
    for number, cut in enumerate(chance.sample(cuts, min(count, len(cuts)))):
        if not queued(cut, kind=kind):
            yield from trials(cut, cut, fault, 1, f"{seed} {number}", kind=kind)


def _offer(finding: Finding, row: pd.Series) -> dict[str, object]:
    names = (finding.field or "").split(",")
    if finding.scale:
        return {name: row[name] * finding.scale for name in names}
    return dict(finding.expected_values) or (
        {} if finding.expected_value is None else {names[0]: finding.expected_value}
    )


def _restores(printed: object, offered: object) -> bool:
    return isinstance(offered, float) and isinstance(printed, float) and gap(printed, offered) < _RIGHT_WITHIN


def frames_by_kind(*places: Path) -> dict[str, dict[str, pd.DataFrame]]:
    """By kind and catalog, from catalog files or folders of them."""
    files = [
        path
        for place in places
        for path in ([source.path for source in list_catalogs(place).sources] if place.is_dir() else [place])
    ]
    tables = {path.stem: extract_catalog(path).tables for path in files}
    return {
        kind.name: {name: as_frame(rows, kind.name) for name, own in tables.items() if (rows := own[kind.rows_table])}
        for kind in (BALL_SCREWS, *PART_KINDS)
    }


def as_frame(rows: list[dict[str, object]], kind: str = BALL_SCREWS.name) -> pd.DataFrame:
    frame, numbers = pd.DataFrame(rows), [*VALUES, *DIMENSIONS] if kind == BALL_SCREWS.name else numeric_fields(kind)
    return frame.reindex(columns=list(dict.fromkeys([*frame, *numbers]))).astype(dict.fromkeys(numbers, float))


def _share(trials: Sequence[object]) -> str:
    return f"{sum(map(bool, trials)) / len(trials):.1%} of {len(trials)}" if trials else ""


def report(kind: str, frames: dict[str, pd.DataFrame], faults: int, seed: int) -> str:
    is_screw = kind == BALL_SCREWS.name
    sound = {catalog: unflagged(frame, kind) for catalog, frame in frames.items()}
    table, by_fault = [], {}
    for name, fault in (LARGE_FAULTS | SMALL_FAULTS if is_screw else part_faults(kind)).items():
        count = min(faults, MOST_TABLES) if fault is table_unit else faults
        each = [
            list(trials(frame, sound[catalog], fault, count, f"{seed} {name} {catalog}", offers=True, kind=kind))
            for catalog, frame in frames.items()
        ]
        by_fault[name] = [trial for of_catalog in each for trial in of_catalog]
        found = [trial for trial in by_fault[name] if trial]
        tally = Counter((trial.offered, trial.offer_is_right) for trial in found)
        once = _share([trial.flags == 1 for trial in found])
        alone = _share([not trial.names_others for trial in found])
        table.append(
            [name, *map(_share, each), _share(by_fault[name]), once, alone, tally[True, True], tally[True, False]]
        )
    headings = [kind, *frames, "all", "one flag", "names no sound field", "right offers", "wrong offers"]
    tables = [tabulate(table, headings, tablefmt="github")]
    if not is_screw:
        tables.append(_by_field_and_length(kind, by_fault, sound, faults, seed))
    return "\n\n".join(tables)


def _by_field_and_length(
    kind: str, by_fault: dict[str, list[Trial]], sound: dict[str, pd.DataFrame], faults: int, seed: int
) -> str:
    names = (THREEFOLD, A_THIRD)
    table = [
        [field, *(_share([trial for trial in by_fault[name] if field in trial.fields]) for name in names)]
        for field in numeric_fields(kind)
    ]
    for rows, title in ((3, "any, in a table of three rows"), (1, "any, in a table of one row")):
        cut = {
            name: [
                trial
                for catalog, frame in sound.items()
                for trial in cut_trials(frame, rows, part_faults(kind)[name], faults, f"{seed} {name} {catalog}", kind)
            ]
            for name in names
        }
        table.append([title, *map(_share, cut.values())])
    return tabulate([line for line in table if any(line[1:])], ["field", *names], tablefmt="github")


def main() -> None:
    kinds = [kind.name for kind in (BALL_SCREWS, *PART_KINDS)]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--catalogs", type=Path, nargs="+", default=[BUNDLED], help="files, or folders of them")
    parser.add_argument("--kinds", nargs="+", choices=kinds, default=kinds)
    parser.add_argument("--faults", type=int, default=60, help="most faults of each sort in each catalog")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    frames = frames_by_kind(*options.catalogs)
    for kind in options.kinds:
        if frames[kind]:
            print(report(kind, frames[kind], options.faults, options.seed), end="\n\n")


if __name__ == "__main__":
    main()
