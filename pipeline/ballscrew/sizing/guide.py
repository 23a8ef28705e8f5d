"""Life and static safety of the linear guide that carries the table."""

from itertools import product

import numpy as np

from ballscrew.sizing.candidates import Candidates, flags_on_used_values, refuse_doubtful_data
from ballscrew.sizing.cycle import Cycle, Step
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.duty_tables import OFFSETS, Guide
from ballscrew.sizing.keys import MOMENTS
from ballscrew.sizing.stock import Stock
from ballscrew.sizing.worksheet import Columns, Worksheet
from ballscrew_checks.mechanics import life


def size_guide(duty: Duty, guide: Guide, cycle: Cycle, stock: Stock) -> Candidates:
    work = Worksheet(stock.guides if guide.dynamic_load_n is None else _described(guide))
    work.section = "Guide"
    work.given(
        load_factor=guide.load_factor or duty.load_factor or cycle.usual_load_factor,
        mean_speed_m_s=cycle.mean_speed_m_s,
        reliability_factor=life.reliability_factor(duty.reliability_percent),
    )
    work.assume(not (guide.load_factor or duty.load_factor), "load_factor is not in the duty: taken as {load_factor}.")
    work.put("dynamic_load_n", "Dynamic rating for 50 km", work.catalog("dynamic_load_n"))
    work.put("static_load_n", "Static rating", work.catalog("static_load_n"))
    work.put("block_length_mm", "Length of a block", work.products["block_length_mm"])
    _loads(work, guide, cycle)
    _ratings(work, duty, guide, cycle)
    refuse_doubtful_data(work)
    sizes = [work.products["size_mm"], work["dynamic_load_n"]]
    return Candidates(work, sizes, lambda index, _: flags_on_used_values(work, stock.flags, index))


def _described(guide: Guide) -> Columns:
    """The block whose ratings the duty gives, as a table of one product."""
    texts = {
        "product_id": "",
        "vendor": "",
        "series": None,
        "model": "the duty's block",
        "process": None,
        "variant": None,
        "status": "ok",
        "discontinued": False,
    }
    numbers = {
        "size_mm": None,
        "block_length_mm": None,
        "dynamic_load_n": guide.dynamic_load_n,
        "static_load_n": guide.static_load_n,
    }
    numbers |= dict.fromkeys(MOMENTS)
    columns = {name: np.array([text], object) for name, text in texts.items()}
    return columns | {name: np.array([number], float) for name, number in numbers.items()}


def _loads(work: Worksheet, guide: Guide, cycle: Cycle) -> None:
    if guide.block_load_n is not None:
        _one_block(work, guide)
        return
    by_block = list(zip(*(_block_loads_n(guide, step) for step in cycle.steps), strict=True))
    work.put("max_block_load_n", "Greatest load on a block", max(map(max, by_block)), "|radial| + |lateral|")
    mean = max(life.mean_load_n(loads, cycle.distances_mm) for loads in by_block)
    work.put("mean_block_load_n", "Mean load on the worst block", mean, "∛(Σ load³ × distance / Σ distance)")
    work.assume(True, "Four blocks on two rails share the load, and the screw runs between them.")
    # Where the weight does not rest squarely on the blocks, the offsets are all that loads them.
    is_placed = not guide.model_fields_set.isdisjoint(OFFSETS)
    rests_on_them = cycle.sag_share == 1 and guide.mounting != "wall"
    advice = f"give where the load acts: {', '.join(OFFSETS)}. Without them too little load reaches the blocks"
    work.refuse("guide_load", "Load on the blocks", advice, undecided=mean == 0 or not (is_placed or rests_on_them))
    work.assume(
        rests_on_them and not is_placed,
        "No offsets are given: the load is taken to lie on the screw's axis, midway between the blocks.",
    )


def _one_block(work: Worksheet, guide: Guide) -> None:
    """A permissible moment strains the balls as much as the static rating does, which makes it an equivalent load."""
    load, formula = guide.block_load_n, "{block_load_n}"
    work.given(block_load_n=load)
    for name in MOMENTS:
        if moment := getattr(guide, name):
            work.given(**{f"applied_{name}": moment})
            load = load + work["static_load_n"] * moment / work.catalog(name)
            formula += f" + {{static_load_n}} × {{applied_{name}}} / {{{name}}}"
    work.put("max_block_load_n", "Equivalent load on the block", load, formula)
    work.put("mean_block_load_n", "Mean load on the block", load, "it is steady")


def _block_loads_n(guide: Guide, step: Step) -> list[float]:
    """The table is rigid, and a block is as strong sideways as it is radially."""
    assert guide.block_spacing_mm and guide.rail_spacing_mm
    down, side, thrust = step.down_n, step.side_n, step.load_n - step.friction_n
    pitch = (down * guide.offset_along_mm - thrust * guide.offset_height_mm) / (2 * guide.block_spacing_mm)
    roll = (down * guide.offset_across_mm + side * guide.offset_height_mm) / (2 * guide.rail_spacing_mm)
    yaw = (side * guide.offset_along_mm + thrust * guide.offset_across_mm) / (2 * guide.block_spacing_mm)
    return [
        abs(down / 4 + end * pitch + rail * roll) + abs(side / 4 + end * yaw)
        for end, rail in product((1, -1), repeat=2)
    ]


def _ratings(work: Worksheet, duty: Duty, guide: Guide, cycle: Cycle) -> None:
    contact = life.CONTACT_FACTORS[guide.blocks_in_contact]
    dynamic_share, static_share = life.rating_factors(guide.hardness_hrc, duty.temperature_c)
    work.given(contact_factor=contact, dynamic_rating_factor=dynamic_share, static_rating_factor=static_share)

    rating, load = contact * static_share * work["static_load_n"], work["max_block_load_n"]
    formula = "{contact_factor} × {static_rating_factor} × {static_load_n} / {max_block_load_n}"
    work.put("static_safety", "Static safety", rating / load, formula)
    limit = rating / (guide.static_safety_factor or duty.static_safety_factor)
    advice = "spread the blocks, or cut static_safety_factor below {static_safety}"
    work.check("static_safety", "Static safety", load, limit, "N", advice)

    rating = contact * dynamic_share * work["dynamic_load_n"]
    distance = work["reliability_factor"] * life.guide_life_km(rating, work["mean_block_load_n"], work["load_factor"])
    formula = (
        "{reliability_factor} × ({contact_factor} × {dynamic_rating_factor} × {dynamic_load_n} "
        f"/ ({{load_factor}} × {{mean_block_load_n}}))³ × {life.GUIDE_RATED_KM}"
    )
    work.put("life_km", "Life in distance", distance, formula)
    hours = distance / (3.6 * work["mean_speed_m_s"])
    work.put("life_h", "Life in hours", hours, "{life_km} / (3.6 × {mean_speed_m_s})")
    work.check(
        "life", "Life", cycle.hours_of(duty), hours, "h", "spread the blocks, or lower life_h below {life_h}", power=3
    )
