"""Fits the checks' limits with one vendor left out, and scores them on that vendor, for each in turn.

    python -m benchmarks.unseen_vendors [--real ../shared/real] [--faults N]

Each limit of `Calibration` is tried at several values, with the others as shipped. The fit takes the value that finds
most planted 10% faults among the other vendors, where wrongly flagging 1% of their rows costs as much as missing 5% of
the faults. Each catalog is checked alone, and THK counts with one edition. Verdicts come from flag_labels.csv.
"""

import argparse
import csv
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import pandas as pd
from tabulate import tabulate

from ballscrew.extract.catalog import extract_catalog
from ballscrew_checks.calibration import FITTED, Calibration, calibrated
from benchmarks import seeded_faults
from benchmarks.flag_precision import LABELS

BUNDLED = {"THK": ["thk_zh.txt"], "WODTOP": ["wodtop.txt"], "THZK": ["thzk.txt"], "ant-fa": ["antfa.txt"]}
REAL = {
    "HIWIN": ["hiwin_fsi.pdf", "hiwin_rolled_fsh.pdf", "hiwin_de_ballscrews.md"],
    "PMI": ["pmi_zh_fsbw_fskw.md"],
    "TBI": ["tbi_sfb.md"],
}
TRIED = {
    "peer_factor": (1.13, 1.17, 1.22),
    "turns_factor": (1.03, 1.05, 1.08),
    "rigidity_turns_factor": (1.05, 1.08, 1.12),
    "rating_odds": (1.5, 2, 3, 6),
    "rigidity_odds": (3, 10, 30),
}
FALSE_FLAG_COST = 5
_FAULTS = {"ratings": seeded_faults.TENTH_IN_RATINGS, "values": seeded_faults.TENTH_IN_VALUES}

Catalogs = dict[str, list[pd.DataFrame]]


def read(folder: Path, files: dict[str, list[str]]) -> Catalogs:
    return {
        vendor: [seeded_faults.as_frame(extract_catalog(folder / name).tables["ball_screw_rows"]) for name in names]
        for vendor, names in files.items()
    }


def score(vendor: str, frames: list[pd.DataFrame], limits: Calibration, faults: int, seed: str) -> Counter[str]:
    with LABELS.open(encoding="utf-8") as file:
        labels = [label for label in csv.DictReader(file) if label["vendor"] == vendor and label["verdict"] == "real"]
    wrong = {(label["model"], label["field"]) for label in labels}
    tally: Counter[str] = Counter()
    with calibrated(limits):
        for frame in frames:
            models = dict(zip(frame["row_id"], frame["model"], strict=True))
            findings = seeded_faults.queued(frame)
            sound = seeded_faults.unflagged(frame)
            real = {
                each.row_id
                for each in findings
                for name in (each.field or "").split(",")
                if (models.get(each.row_id), name) in wrong
            }
            tally.update(rows=len(frame), flagged=len({each.row_id for each in findings}), real=len(real))
            for name, fault in _FAULTS.items():
                trials = list(seeded_faults.trials(frame, sound, fault, faults, f"{seed} {name}"))
                tally.update({f"{name} planted": len(trials), f"{name} found": sum(map(bool, trials))})
    return tally


def merit(tally: Counter[str]) -> float:
    found = sum(tally[f"{name} found"] for name in _FAULTS) / sum(tally[f"{name} planted"] for name in _FAULTS)
    return found - FALSE_FLAG_COST * (tally["flagged"] - tally["real"]) / tally["rows"]


def fit(scores: dict[Calibration, dict[str, Counter[str]]], vendors: list[str]) -> Calibration:
    def best(name: str) -> float:
        tallies = {value: scores[FITTED._replace(**{name: value})] for value in TRIED[name]}
        return max(tallies, key=lambda value: merit(sum((tallies[value][each] for each in vendors), Counter())))

    return Calibration(**{name: best(name) for name in TRIED})


def _score_all(catalogs: Catalogs, faults: int, limits: Calibration) -> dict[str, Counter[str]]:
    return {vendor: score(vendor, frames, limits, faults, "fit") for vendor, frames in catalogs.items()}


def _line(name: str, tally: Counter[str]) -> list[object]:
    flagged, real, rows = tally["flagged"], tally["real"], tally["rows"]
    found = [
        f"{tally[f'{each} found'] / tally[f'{each} planted']:.1%} of {tally[f'{each} planted']}" for each in _FAULTS
    ]
    precision = f"{real} ({real / flagged:.0%})" if flagged else ""
    return [
        name,
        rows,
        f"{flagged} ({flagged / rows:.1%})",
        precision,
        f"{(flagged - real) / (rows - real):.1%}",
        *found,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--real", type=Path, default=Path("../shared/real"))
    parser.add_argument("--faults", type=int, default=150, help="most faults of each kind in each catalog")
    options = parser.parse_args()
    catalogs = read(seeded_faults.BUNDLED, BUNDLED) | read(options.real, REAL)
    settings = list({FITTED._replace(**{name: value}) for name, values in TRIED.items() for value in values})
    with ProcessPoolExecutor() as pool:
        scores = dict(zip(settings, pool.map(partial(_score_all, catalogs, options.faults), settings), strict=True))
    fitted = {vendor: fit(scores, [other for other in catalogs if other != vendor]) for vendor in catalogs}
    tallies = {vendor: score(vendor, catalogs[vendor], fitted[vendor], options.faults, "test") for vendor in catalogs}
    table = [_line(name, tally) for name, tally in (tallies | {"all": sum(tallies.values(), Counter())}).items()]
    headings = ["left out", "rows", "flagged", "real", "sound rows flagged", "10% in Ca, C0a", "10% with rigidity"]
    print(tabulate(table, headings, tablefmt="github"), end="\n\n")
    fits = fitted | {"none": fit(scores, list(catalogs)), "(shipped)": FITTED}
    print(tabulate([[name, *limits] for name, limits in fits.items()], ["left out", *TRIED], tablefmt="github"))


if __name__ == "__main__":
    main()
