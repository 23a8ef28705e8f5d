"""Buckling, stress, sag, whirling and the speed that the ball returns allow."""

import numpy as np

from ballscrew.sizing.cycle import Cycle
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.worksheet import Worksheet, either, known
from ballscrew_checks.mechanics import shaft

# The lowest and the highest DN limit in the shipped catalogs.
_LOWEST_DN = 50_000
_HIGHEST_DN = 210_000
_SAG_IN_SPANS = 1e-3


def check_shaft(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    work.section = "Shaft"
    _built_in_force(work, duty)
    _load_limits(work, duty)
    _sag(work, duty, cycle)
    _critical_speed(work, duty)
    _nut_speed(work)
    _rotary_nut_speed(work)


def _built_in_force(work: Worksheet, duty: Duty) -> None:
    """Between two fixed ends, warming compresses the shaft, less what its pretension takes up."""
    is_held = duty.mounting == "fixed-fixed"
    # A thicker root pushes harder, so an estimated one is taken at its thickest.
    root = work["root_diameter_mm"] * work["root_gain"]
    work.given(thickest_root_mm=root)
    formula = "12 × 10⁻⁶ × {%s} × 206,000 × π/4 × {thickest_root_mm}²"
    thrust = shaft.thermal_thrust_n(duty.temperature_rise_k, root) if is_held else np.nan
    work.put("thermal_thrust_n", "Thermal thrust", thrust, formula % "temperature_rise_k")
    tension = shaft.thermal_thrust_n(duty.pretension_k, root) if duty.pretension_k else duty.pretension_n or 0
    work.put(
        "pretension_n",
        "Pretension",
        tension if is_held else np.nan,
        formula % "pretension_k" if duty.pretension_k else "",
    )
    compression = np.maximum(thrust - tension, 0) if is_held else 0
    work.given(
        warm_compression_n=compression,
        cold_tension_n=tension,
        built_in_force_n=np.maximum(compression, tension),
        pretension_rise_k=tension / shaft.thermal_thrust_n(1, root),
    )
    work.assume(
        is_held and "temperature_rise_k" not in duty.model_fields_set,
        "temperature_rise_k is not in the duty: {temperature_rise_k} K between two fixed ends give a thrust of "
        "{thermal_thrust_n} N.",
    )
    work.assume(
        compression > 1e-6,
        "Warm, the shaft is compressed by {warm_compression_n} N, which also lowers its critical speed; "
        "pretension_k = {temperature_rise_k} takes that up.",
    )


def _sag(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    diameter = work["nominal_diameter_mm"]
    ratio = work.put("slenderness", "Slenderness", duty.span_mm / diameter, "{span_mm} / {nominal_diameter_mm}")
    advice = "cut the span, add a travelling support, or raise max_slenderness above {slenderness}"
    work.check("slenderness", "Slenderness", ratio, duty.max_slenderness, "d", advice, governs=False)
    sag = cycle.sag_share * shaft.sag_mm(
        work["shaft_diameter_mm"], work["root_diameter_mm"], duty.span_mm, duty.mounting
    )
    work.given(sag_share=cycle.sag_share, sag_divisor=1 / shaft.MOUNTINGS[duty.mounting].sag)
    formula = (
        "{sag_share} × 77 × 10⁻⁶ × 16 × {shaft_diameter_mm}² × {span_mm}⁴ "
        "/ ({sag_divisor} × 206,000 × {root_diameter_mm}⁴)"
    )
    work.put("sag_mm", "Sag under its own weight", sag, formula)
    if cycle.sag_share:
        most = duty.max_sag_mm or _SAG_IN_SPANS * duty.span_mm
        advice = f"cut the span or raise max_sag_mm above {{sag_mm}}{_firmer(duty.mounting)}"
        work.check(
            "sag", "Sag", sag, most, "mm", advice, doubtful=sag / work["root_gain"] ** 4 <= most, governs=False, power=2
        )


def _load_limits(work: Worksheet, duty: Duty) -> None:
    root, load = work["root_diameter_mm"], work["max_axial_load_n"] + work["warm_compression_n"]
    mounting, span = duty.buckling_mounting or duty.mounting, duty.buckling_span_mm or duty.span_mm
    buckling = shaft.buckling_load_n(root, span, mounting)
    work.given(buckling_span_mm=span, buckling_reach_mm=span * (buckling / load) ** 0.5)
    formula = f"{shaft.MOUNTINGS[mounting].buckling} × {{root_diameter_mm}}⁴ / {{buckling_span_mm}}² × 10⁴"
    work.put("buckling_load_n", f"Buckling load, {mounting}", buckling, formula)
    span_key = "buckling_span_mm" if duty.buckling_span_mm else "span_mm"
    advice = f"cut {span_key} below {{buckling_reach_mm}} or the load below {{buckling_load_n}} N{_firmer(mounting)}"
    if np.any(work["warm_compression_n"]):
        advice += "; warming gives {warm_compression_n} N of the load, which pretension_k takes up"
    doubtful = load <= buckling * work["root_gain"] ** 4
    work.check("buckling", "Buckling", load, buckling, "N", advice, doubtful=doubtful, power=2)

    load = work["max_axial_load_n"] + work["built_in_force_n"]
    formula = f"{shaft.TENSILE_N_PER_MM2} × π/4 × {{root_diameter_mm}}²"
    tensile = work.put("tensile_limit_n", "Tensile limit", shaft.tensile_limit_n(root), formula)
    advice, doubtful = "cut the load below {tensile_limit_n} N", load <= tensile * work["root_gain"] ** 2
    work.check("tensile", "Tensile limit", load, tensile, "N", advice, doubtful=doubtful)


def _critical_speed(work: Worksheet, duty: Duty) -> None:
    critical = shaft.critical_speed_rpm(work["root_diameter_mm"], duty.span_mm, duty.mounting)
    formula = f"{shaft.MOUNTINGS[duty.mounting].whirling} × {{root_diameter_mm}} / {{span_mm}}² × 10⁷"
    if np.any(work["warm_compression_n"]):
        # Compression softens a shaft in bending, down to nothing at Euler's load.
        euler = 2 * shaft.buckling_load_n(work["root_diameter_mm"], duty.span_mm, duty.mounting)
        work.given(euler_load_n=euler)
        critical = critical * np.maximum(1 - work["warm_compression_n"] / euler, 0) ** 0.5
        formula += " × √(1 − {warm_compression_n} / {euler_load_n})"
    work.put("critical_speed_rpm", f"Critical speed, {duty.mounting}", critical, formula)
    margin = critical / work["max_speed_rpm"]
    work.given(whirl_feed=work["peak_speed_m_s"] * margin, whirl_span_mm=duty.span_mm * margin**0.5)
    advice = f"cut the speed below {{whirl_feed}} m/s or span_mm below {{whirl_span_mm}}{_firmer(duty.mounting)}"
    doubtful = margin * work["root_gain"] >= 1
    work.check("critical_speed", "Critical speed", work["max_speed_rpm"], critical, "rpm", advice, doubtful=doubtful)


def _nut_speed(work: Worksheet) -> None:
    speed, circle = work["max_speed_rpm"], work["ball_center_diameter_mm"]
    stated, permissible = work.catalog("dn_limit"), work.catalog("permissible_speed_rpm")
    # A printed speed is the vendor's whole answer, and needs no DN limit beside it.
    applies = known(stated) | ~known(permissible)
    guessed = applies & ~known(stated)
    work.put("dn_limit", "DN limit", either(stated, permissible * circle, _LOWEST_DN), "", (guessed, "estimated"))
    work.assume(guessed, "dn_limit is not in the catalog: estimated as {dn_limit}, the lowest that vendors give.")
    dn_speed = shaft.dn_speed_rpm(work["dn_limit"], circle)
    work.put("dn_speed_rpm", "Speed at the DN limit", dn_speed, "{dn_limit} / {ball_center_diameter_mm}")
    work.put("permissible_speed_rpm", "Permissible speed, as printed", permissible)
    feed_per_rpm = work["peak_speed_m_s"] / speed
    work.given(dn_feed=dn_speed * feed_per_rpm, permissible_feed=permissible * feed_per_rpm)
    doubtful = speed * work["least_ball_circle_mm"] <= either(stated, _HIGHEST_DN)
    advice = "cut the speed below {dn_feed} m/s"
    work.check("dn_limit", "DN limit", speed, dn_speed, "rpm", advice, applies=applies, doubtful=doubtful)
    advice = "cut the speed below {permissible_feed} m/s"
    work.check("permissible_speed", "Permissible speed", speed, permissible, "rpm", advice, applies=known(permissible))


def _rotary_nut_speed(work: Worksheet) -> None:
    limit, speed = work.catalog("bearing_speed_rpm"), work["max_speed_rpm"]
    work.given(bearing_feed=work["peak_speed_m_s"] * limit / speed)
    advice = "cut the speed below {bearing_feed} m/s"
    work.check("bearing_speed", "Speed of the nut's bearing", speed, limit, "rpm", advice, applies=known(limit))
    work.assume(
        work["is_rotary"] & ~known(limit),
        "The catalog gives no speed limit for this rotary nut's own bearing: confirm {max_speed_rpm} rpm.",
    )


def _firmer(mounting: str) -> str:
    return "" if mounting == "fixed-fixed" else ", or choose a firmer mounting"
