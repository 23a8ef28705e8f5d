"""A first and an unchanged build of the five whole catalogs, beside the time that their libraries take to import."""

import argparse
import shutil
import tempfile
from pathlib import Path
from statistics import median

from processes import Cost, measure, measure_build

ROOT = Path(__file__).parent.parent
IMPORTS = "import dagster, pandera.pandas, duckdb"
MEASURED = ("imports", "first build", "unchanged build", "one sidecar changed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--catalogs", type=Path, default=ROOT.parent / "shared/catalogs")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()

    costs: dict[str, list[Cost]] = {name: [] for name in MEASURED}
    with tempfile.TemporaryDirectory() as work:
        catalogs = Path(work, "catalogs")
        catalogs.mkdir()
        for path in options.catalogs.iterdir():
            for file in (path, *(ROOT / "raw_catalogs").glob(f"{path.stem}.toml")):
                shutil.copyfile(file, catalogs / file.name)
        # These fill the disk cache and write bytecode.
        measure("-c", IMPORTS)
        measure_build(catalogs, Path(work, "warm-up"))
        for repeat in range(options.repeats):
            costs["imports"].append(measure("-c", IMPORTS))
            for name in ("first build", "unchanged build"):
                costs[name].append(measure_build(catalogs, Path(work, f"out{repeat}")))
            with max(catalogs.glob("*.toml")).open("a", encoding="utf-8") as sidecar:
                sidecar.write("\n")
            costs["one sidecar changed"].append(measure_build(catalogs, Path(work, f"out{repeat}")))

    seconds = {name: median(cost.seconds for cost in runs) for name, runs in costs.items()}
    print(f"{'':<20}{'seconds':>8}{'CPU s':>8}{'peak MB':>9}{'× imports':>11}")
    for name in MEASURED:
        peak = max(cost.megabytes for cost in costs[name])
        cpu, ratio = median(cost.cpu_seconds for cost in costs[name]), seconds[name] / seconds["imports"]
        print(f"{name:<20}{seconds[name]:>8.2f}{cpu:>8.1f}{peak:>9.0f}{ratio:>11.2f}")


if __name__ == "__main__":
    main()
