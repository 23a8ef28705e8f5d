"""The preload of the nut, once its clearance is chosen."""

import numpy as np

from ballscrew.sizing.duty import Duty
from ballscrew.sizing.worksheet import Worksheet, either, known

# The shipped catalogs advise up to 0.05 Ca for automation, and up to 0.08 or 0.1 Ca at all.
_USUAL_SHARE, _MAX_SHARE = 0.05, 0.1


def find_preload(work: Worksheet, duty: Duty) -> None:
    work.section = "Preload"
    # A nut with no clearance has oversize balls, or two halves that press on each other.
    is_tight = work["axial_clearance_mm"] == 0
    rating, most = work["dynamic_load_n"], either(work.catalog("max_preload_ratio", is_tight), _MAX_SHARE)
    work.given(max_preload_ratio=most, max_preload_percent=100 * most)
    if duty.preload_n:
        work.put("preload_n", "Preload", duty.preload_n)
    elif duty.preload_percent:
        formula = "{preload_percent} / 100 × {dynamic_load_n}"
        work.put("preload_n", "Preload", duty.preload_percent / 100 * rating, formula)
    else:
        _assume_preload(work, is_tight)
        return
    work.assume(
        ~is_tight,
        "The nut is not listed as preloaded: the duty's preload counts against life and torque, but not toward "
        "backlash or rigidity.",
    )
    heavy = work["preload_n"] > most * rating * 1.001
    work.assume(heavy, "The preload is over {max_preload_percent}% of Ca, more than vendors advise: expect heat.")


def _assume_preload(work: Worksheet, is_tight: np.ndarray) -> None:
    rating, most = work["dynamic_load_n"], work["max_preload_ratio"]
    usual = np.minimum(np.maximum(work["max_axial_load_n"] / 3, _USUAL_SHARE * rating), most * rating)
    formula = (
        f"min(max({{max_axial_load_n}} / 3, {_USUAL_SHARE} × {{dynamic_load_n}}), "
        "{max_preload_ratio} × {dynamic_load_n})"
    )
    work.put("preload_n", "Preload", np.where(is_tight, usual, 0), "", (is_tight, formula))
    work.assume(
        is_tight,
        f"preload_n is not in the duty: taken as {{preload_n}} N. That is {_USUAL_SHARE:.0%} of Ca, the preload that "
        "catalogs give for automation axes, or a third of the greatest load if more, "
        "up to {max_preload_percent}% of Ca. Ask the vendor what it supplies; a heavier preload shortens the life.",
    )
    work.assume(
        ~known(work.products["preloaded"]) & ~is_tight,
        "The catalog does not say whether the nut is preloaded: taken as one with clearance.",
    )
