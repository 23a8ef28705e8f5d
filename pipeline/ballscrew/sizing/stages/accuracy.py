"""Choose an accuracy grade, and add up the positioning error."""

import math
from itertools import chain

import numpy as np

from ballscrew.sizing.cycle import Cycle
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.grades import COARSE_GRADES, GRADES, Demands, GradeOffer, Grades, SizeClass
from ballscrew.sizing.stock import DesignTables, Stock
from ballscrew.sizing.stocked import offer_stock
from ballscrew.sizing.worksheet import Worksheet, known
from ballscrew_checks.mechanics import shaft
from ballscrew_checks.mechanics.values import Values


def check_accuracy(work: Worksheet, duty: Duty, cycle: Cycle, stock: Stock) -> None:
    work.section = "Accuracy"
    offers = _offers(work, duty, cycle, stock.design)
    _own_limits(work, offers)
    offer_stock(work, duty, duty.backlash_mm if cycle.reverses else None, stock, offers)
    offers["clearance_mm"] = np.where(work["is_preloaded"], 0, offers["clearance_mm"])
    with_clearance = np.where(work["is_preloaded"], np.inf, offers["length_with_clearance_mm"])
    offers["length_is_estimated"] &= offers["max_length_mm"] < with_clearance
    offers["max_length_mm"] = np.minimum(offers["max_length_mm"], with_clearance)
    offers["backlash_mm"] = offers["clearance_mm"] * cycle.reverses
    offers["growth_mm"] = _growth_by_grade_mm(work, duty)
    both_ways = duty.approach == "both-ways"
    offers["error_mm"] = (
        offers["travel_error_mm"]
        + offers["growth_mm"]
        + _other_errors_mm(work, duty, cycle)
        + both_ways * offers["backlash_mm"]
    )
    choice = _choose(work, duty, offers)
    chosen = {name: values[choice, np.arange(work.count)] for name, values in offers.items()}
    # With no process stated and no table of grades, a finer grade may well exist.
    may_be_finer = np.equal(work.products["process"], None) & ~offers["is_made"][len(COARSE_GRADES) :].any(axis=0)  # type: ignore[call-overload]
    _grade(work, duty, choice, chosen, may_be_finer)
    _backlash(work, duty, cycle, chosen)
    _growth(work, duty, choice, chosen)
    _length(work, duty, chosen)
    formula = "{travel_error_mm} + {thermal_growth_mm} + {pitching_error_mm} + {stretch_error_mm}"
    work.put("positioning_error_mm", "Positioning error", chosen["error_mm"], formula + " + {backlash_mm}" * both_ways)
    advice = "raise positioning_accuracy_mm above {positioning_error_mm}; warming takes {thermal_growth_mm} of that"
    limit = duty.positioning_accuracy_mm
    doubtful = limit is not None and (
        (may_be_finer & (chosen["error_mm"] - chosen["travel_error_mm"] < limit))
        | (work["clearance_is_estimated"] & (chosen["error_mm"] - both_ways * chosen["backlash_mm"] < limit))
    )
    work.check("positioning", "Positioning error", chosen["error_mm"], limit, "mm", advice, doubtful=doubtful)


def _offers(work: Worksheet, duty: Duty, cycle: Cycle, tables: DesignTables) -> dict[str, Values]:
    """Each field of `Offer` as an array of grades by products, looked up once for each size of each vendor."""
    grades = Grades(tables, Demands(duty.stroke_mm, duty.span_mm, duty.backlash_mm if cycle.reverses else None))
    diameters, leads = (np.nan_to_num(work[name]).tolist() for name in ("nominal_diameter_mm", "lead_mm"))
    own = [work.catalog(name) for name in ("standard", "grades", "clearance_classes")]
    sizes: dict[SizeClass, int] = {}
    keys = map(
        grades.size, work.products["vendor"], work.catalog("process"), diameters, leads, work.products["series"], *own
    )
    size_of = np.array([sizes.setdefault(key, len(sizes)) for key in keys], int)
    numbers = chain.from_iterable(offer for size in sizes for offer in grades.offers(size))
    table = np.fromiter(numbers, float).reshape(-1, len(GRADES), len(GradeOffer._fields)).T
    offers = {
        name: table[n].astype(kind)[:, size_of] for n, (name, kind) in enumerate(GradeOffer.__annotations__.items())
    }
    places = np.where(work["is_preloaded"], offers.pop("tight_class"), offers["clearance_class"])
    return offers | {"clearance_class": np.array(grades.classes, object)[places]}


def _own_limits(work: Worksheet, offers: dict[str, Values]) -> None:
    """What a screw's own table prints outranks an estimate, and holds beside the vendor's general tables."""
    longest, clearance = work.catalog("max_shaft_length_mm"), work.catalog("axial_clearance_mm")
    general = np.where(offers["length_is_estimated"] & known(longest), np.inf, offers["max_length_mm"])
    offers["max_length_mm"] = np.fmin(general, longest)
    offers["length_is_estimated"] &= ~known(longest)
    offers["clearance_mm"] = np.where(known(clearance), clearance, offers["clearance_mm"])
    offers["clearance_is_estimated"] &= ~known(clearance)


def _can_be_ground_to_order(work: Worksheet) -> Values:
    process = work.products["process"]
    return (process != "rolled") & (process != "peeled") & ~work.products["is_stocked"]


def _growth_by_grade_mm(work: Worksheet, duty: Duty) -> Values:
    """A pretension stretches the cold shaft as warming would. Only a screw that is ground to order is compensated."""
    rise = np.maximum(duty.temperature_rise_k, work["pretension_rise_k"])
    work.given(stretch_as_rise_k=rise)
    is_fine = ~np.isin(GRADES, COARSE_GRADES)[:, None]
    return shaft.thermal_growth_mm(
        abs(rise - duty.lead_compensation_k * (is_fine & _can_be_ground_to_order(work))), duty.stroke_mm
    )


def _growth(work: Worksheet, duty: Duty, choice: Values, chosen: dict[str, Values]) -> None:
    is_compensated = _can_be_ground_to_order(work) & (choice >= len(COARSE_GRADES)) & bool(duty.lead_compensation_k)
    short = np.where(is_compensated, -shaft.thermal_growth_mm(duty.lead_compensation_k, duty.stroke_mm), np.nan)
    work.put(
        "lead_compensation_mm",
        "Lead compensation over the stroke",
        short,
        "−12 × 10⁻⁶ × {lead_compensation_k} × {stroke_mm}",
    )
    formula = "12 × 10⁻⁶ × {stretch_as_rise_k} × {stroke_mm}"
    work.put(
        "thermal_growth_mm",
        "Thermal growth",
        chosen["growth_mm"],
        formula,
        (is_compensated, f"|{formula} + {{lead_compensation_mm}}|"),
    )
    work.assume(
        is_compensated,
        "Order the travel {lead_compensation_mm} mm off over the stroke. "
        "The accuracy holds once the shaft is warm, or stretched by its pretension.",
    )
    work.assume(
        ~is_compensated & bool(duty.lead_compensation_k),
        "The lead is not compensated: that takes a screw that is ground to order, in C5 or finer.",
    )


def _other_errors_mm(work: Worksheet, duty: Duty, cycle: Cycle) -> Values:
    work.assume(
        duty.positioning_accuracy_mm is not None and "temperature_rise_k" not in duty.model_fields_set,
        "temperature_rise_k is not in the duty: the shaft is taken to warm by {temperature_rise_k} K.",
    )
    pitching = duty.pitching_offset_mm * math.sin(math.radians(duty.pitching_arcsec / 3600))
    work.put("pitching_error_mm", "Pitching error", pitching, "{pitching_offset_mm} × sin({pitching_arcsec}″)")
    # A steady load stretches more shaft as the nut leaves the bearing that takes the thrust.
    length = duty.span_mm if duty.mounting == "fixed-fixed" else duty.stroke_mm
    load = max(abs(step.steady_load_n if step.distance_mm else step.load_n) for step in cycle.steps)
    rigidity = shaft.shaft_rigidity_n_per_um(work["root_diameter_mm"], length, duty.mounting)
    work.given(steady_load_n=load, stroke_rigidity_n_per_um=rigidity)
    formula = "{steady_load_n} / {stroke_rigidity_n_per_um} / 1000"
    return pitching + work.put("stretch_error_mm", "Change of stretch", load / rigidity / 1000, formula)


def _choose(work: Worksheet, duty: Duty, offers: dict[str, Values]) -> Values:
    """The coarsest grade that meets everything, or else the one that misses least. Earlier keys weigh more."""
    rank = np.broadcast_to(np.arange(len(GRADES))[:, None], offers["is_made"].shape)
    too_coarse = np.maximum(GRADES.index(duty.accuracy_grade or GRADES[0]) - rank, 0)
    limit = duty.positioning_accuracy_mm
    # A grade whose error is not known may do, so it comes before one that is known to miss.
    excess = np.nan_to_num(np.maximum(offers["error_mm"] - limit, 0), nan=1e-9) if limit else 0 * rank
    too_loose = offers["backlash_mm"] > (math.inf if duty.backlash_mm is None else duty.backlash_mm)
    too_long = (_needed_length_mm(work, duty) > offers["max_length_mm"]) | (duty.stroke_mm > offers["stock_stroke_mm"])
    return np.lexsort([~offers["is_made"], too_coarse, excess, too_loose, too_long, rank][::-1], axis=0)[0]


def _needed_length_mm(work: Worksheet, duty: Duty) -> Values:
    """A stock item's ends are its own, so it need only reach across the span."""
    return np.where(work.products["is_stocked"], max(duty.span_mm, duty.shaft_length_mm or 0), work["shaft_length_mm"])


def _grade(work: Worksheet, duty: Duty, choice: Values, chosen: dict[str, Values], may_be_finer: Values) -> None:
    work.put("accuracy_grade", "Accuracy grade", np.array(GRADES, object)[choice])
    work.put("travel_error_mm", "Travel error of that grade", chosen["travel_error_mm"])
    if duty.accuracy_grade:
        too_coarse = choice < GRADES.index(duty.accuracy_grade)
        advice = "its finest grade on record is {accuracy_grade}"
        work.refuse("accuracy_grade", "Accuracy grade", advice, failed=too_coarse & ~may_be_finer, undecided=too_coarse)
    work.assume(
        chosen["error_is_borrowed"],
        "The catalog gives no travel error for grade {accuracy_grade}: that of JIS B 1192 is taken. "
        "Confirm that the vendor makes this grade.",
    )
    work.assume(
        np.equal(work.products["process"], None) & (choice >= len(COARSE_GRADES)),  # type: ignore[call-overload]
        "The catalog states no process: grade {accuracy_grade} is taken to be ordered as a ground screw.",
    )


def _backlash(work: Worksheet, duty: Duty, cycle: Cycle, chosen: dict[str, Values]) -> None:
    estimated = chosen["clearance_is_estimated"] & ~work["is_preloaded"]
    work.given(clearance_is_estimated=estimated)
    cases = (work["is_preloaded"], "preloaded"), (estimated, "estimated")
    work.put("clearance_class", "Class of clearance", chosen["clearance_class"])
    work.put("axial_clearance_mm", "Axial clearance", chosen["clearance_mm"], "", *cases)
    work.assume(estimated, "The catalog gives no axial clearance: estimated as {axial_clearance_mm} mm, a loose nut.")
    formula = "{axial_clearance_mm}" if cycle.reverses else "the load never changes direction"
    backlash = work.put("backlash_mm", "Backlash", chosen["backlash_mm"], formula)
    if duty.backlash_mm is not None:
        advice = "raise backlash_mm to {backlash_mm}, or take a preloaded nut"
        work.check("backlash", "Backlash", backlash, duty.backlash_mm, "mm", advice, doubtful=estimated, governs=False)
        ordered = (backlash > 0) & ~estimated & (work.products["process"] == "ground") & ~work.products["is_stocked"]
        work.assume(ordered, "The nut is taken to be ordered with at most {axial_clearance_mm} mm of clearance.")


def _length(work: Worksheet, duty: Duty, chosen: dict[str, Values]) -> None:
    estimated = chosen["length_is_estimated"]
    longest = work.put(
        "max_shaft_length_mm", "Longest shaft made", chosen["max_length_mm"], "", (estimated, "estimated")
    )
    work.assume(estimated, "The catalog gives no greatest shaft length: estimated as {max_shaft_length_mm} mm.")
    advice = "cut shaft_length_mm to {max_shaft_length_mm}, the longest in grade {accuracy_grade} with this clearance"
    length, is_stocked = _needed_length_mm(work, duty), work.products["is_stocked"]
    work.given(shaft_length_mm=np.where(is_stocked, longest, length), stock_order_code=chosen["order_code"])
    stroke = work.put("stock_stroke_mm", "Stroke of the stock item", chosen["stock_stroke_mm"])
    too_short = "cut the stroke to {stock_stroke_mm}, the longest that is stocked"
    work.check(
        "stock_stroke", "Stocked stroke", duty.stroke_mm, stroke, "mm", too_short, applies=is_stocked, governs=False
    )
    work.assume(
        is_stocked & (stroke > duty.stroke_mm),
        "It is stocked with finished ends and {stock_stroke_mm} mm of stroke: see that span_mm suits its length.",
    )
    work.given(length_if_standard_mm=chosen["length_if_standard_mm"])
    work.assume(
        (chosen["length_if_standard_mm"] < length) & (length <= longest),
        "The vendor makes screws to a standard such as DIN only {length_if_standard_mm} mm long in this grade: "
        "this one is taken not to be among them.",
    )
    work.check("shaft_length", "Shaft length", length, longest, "mm", advice, doubtful=estimated, governs=False)
