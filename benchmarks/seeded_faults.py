"""Plants faults in one catalog at a time, and counts how many the rules flag and what they offer for them.

    python -m benchmarks.seeded_faults [--catalogs DIR ...] [--faults N] [--seed S]

Each run spoils up to 2% of a catalog's unflagged rows, one fault to a row, and checks that catalog alone. A spoiled
value is rounded as its column is, so its digits do not give it away. A fault is found when an error or warning names
its row (or its table) and one of the spoiled fields.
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
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import rows_of
from ballscrew_checks.validate import check_catalog

BUNDLED = Path(__file__).parent.parent / "raw_catalogs"
RATINGS = ["dynamic_load_n", "static_load_n"]
VALUES = [*RATINGS, "rigidity_n_per_um"]
DIMENSIONS = ["lead_mm", "shaft_diameter_mm", "ball_diameter_mm", "root_diameter_mm", "ball_center_diameter_mm"]
UNIT_FACTORS = (NEWTONS_PER_KGF, 1 / NEWTONS_PER_KGF, 1000, 1 / 1000)
SHARE_PER_RUN = 0.02
MOST_TABLES = 20
_RIGHT_WITHIN = 0.01

Fault = Callable[[pd.DataFrame, int, random.Random], list[str]]


def scaled(*factors: float, fields: Sequence[str] = VALUES) -> Fault:
    def plant(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
        name = chance.choice([name for name in fields if pd.notna(frame.at[index, name])])
        printed, step, factor = frame.at[index, name], _step(frame, index, name), chance.choice(factors)
        rounded = round(printed * factor / step) * step
        keeps_its_size = rounded and abs(gap(rounded, printed) / gap(factor, 1) - 1) < 0.3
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
    frame.loc[index, RATINGS] = frame.loc[index, RATINGS[::-1]].to_numpy()
    return RATINGS


def row_unit(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
    frame.loc[index, RATINGS] *= chance.choice(UNIT_FACTORS)
    return RATINGS


def table_unit(frame: pd.DataFrame, index: int, chance: random.Random) -> list[str]:
    frame.loc[frame["table_id"] == frame.at[index, "table_id"], RATINGS] *= chance.choice(UNIT_FACTORS)
    return RATINGS


LARGE_FAULTS = {
    "off by a third": scaled(4 / 3, 2 / 3),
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


@dataclass(frozen=True)
class Trial:
    """What came of one planted fault."""

    flags: int
    """On its row or table, in any field."""
    found: bool
    offered: bool
    offer_is_right: bool

    def __bool__(self) -> bool:
        return self.found


def queued(frame: pd.DataFrame, offers: bool = False) -> list[Finding]:
    findings = check_catalog({"ball_screws": frame}, offers=offers)
    return [finding for finding in findings if finding.severity != "info"]


def unflagged(frame: pd.DataFrame) -> pd.DataFrame:
    flagged = {finding.row_id or finding.table_id for finding in queued(frame)}
    return frame[~frame["row_id"].isin(flagged) & ~frame["table_id"].isin(flagged)].dropna(subset=RATINGS)


def trials(
    frame: pd.DataFrame, sound: pd.DataFrame, fault: Fault, count: int, seed: str, offers: bool = False
) -> Iterator[Trial]:
    chance = random.Random(seed)
    if fault is table_unit:
        sound = sound.drop_duplicates("table_id")
    per_run = math.ceil(SHARE_PER_RUN * len(sound))
    order = chance.sample(list(sound.index), min(count, len(sound)))
    for start in range(0, len(order), per_run or 1):
        spoiled = frame.copy()
        planted = {index: fault(spoiled, index, chance) for index in order[start : start + per_run]}
        findings = queued(spoiled, offers)
        for index, names in planted.items():
            places = set(frame.loc[index, ["row_id", "table_id"]])
            own = [finding for finding in findings if (finding.row_id or finding.table_id) in places]
            offered = {name: value for each in own for name, value in _offer(each, spoiled.loc[index]).items()}
            is_right = all(_restores(frame.at[index, name], offered.get(name)) for name in {*names, *offered})
            found = any(name in (finding.field or "").split(",") for finding in own for name in names)
            yield Trial(len(own), found, bool(offered), is_right)


def _offer(finding: Finding, row: pd.Series) -> dict[str, object]:
    names = (finding.field or "").split(",")
    if finding.scale:
        return {name: row[name] * finding.scale for name in names}
    return dict(finding.expected_values) or (
        {} if finding.expected_value is None else {names[0]: finding.expected_value}
    )


def _restores(printed: object, offered: object) -> bool:
    return isinstance(offered, float) and isinstance(printed, float) and gap(printed, offered) < _RIGHT_WITHIN


def ball_screw_frames(*folders: Path) -> dict[str, pd.DataFrame]:
    sources = [source for folder in folders for source in list_catalogs(folder).sources]
    tables = {source.catalog_id: extract_catalog(source.path).tables["ball_screw_rows"] for source in sources}
    return {name: as_frame(rows) for name, rows in tables.items() if rows}


def as_frame(rows: list[dict[str, object]]) -> pd.DataFrame:
    frame = pd.DataFrame(rows)
    return frame.reindex(columns=list(dict.fromkeys([*frame, *VALUES, *DIMENSIONS]))).astype(
        dict.fromkeys([*VALUES, *DIMENSIONS], float)
    )


def _share(trials: Sequence[object]) -> str:
    return f"{sum(map(bool, trials)) / len(trials):.1%} of {len(trials)}" if trials else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--catalogs", type=Path, nargs="+", default=[BUNDLED])
    parser.add_argument("--faults", type=int, default=60, help="most faults of each kind in each catalog")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    frames = ball_screw_frames(*options.catalogs)
    sound = {catalog: unflagged(frame) for catalog, frame in frames.items()}
    table = []
    for name, fault in (LARGE_FAULTS | SMALL_FAULTS).items():
        count = min(options.faults, MOST_TABLES) if fault is table_unit else options.faults
        each = [
            list(trials(frame, sound[catalog], fault, count, f"{options.seed} {name} {catalog}", offers=True))
            for catalog, frame in frames.items()
        ]
        found = [trial for of_catalog in each for trial in of_catalog if trial]
        tally = Counter((trial.offered, trial.offer_is_right) for trial in found)
        once = _share([trial.flags == 1 for trial in found])
        offers = [tally[True, True], tally[True, False]]
        table.append([name, *map(_share, each), _share([trial for some in each for trial in some]), once, *offers])
    print(tabulate(table, ["fault", *frames, "all", "one flag", "right offers", "wrong offers"], tablefmt="github"))


if __name__ == "__main__":
    main()
