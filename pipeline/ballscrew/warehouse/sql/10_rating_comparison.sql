-- The groove depth of 1.12 balls and the exponent 0.86 are those of ballscrew_checks.mechanics.
CREATE OR REPLACE VIEW rating_comparison AS
WITH grooves AS (
    SELECT *, (ball_center_diameter_mm - root_diameter_mm) / 1.12 AS groove_ball_mm
    FROM ball_screws
    WHERE status <> 'excluded' AND loaded_turns > 0 AND dynamic_load_n > 0 AND static_load_n > 0
),
nuts AS (
    SELECT
        product_id, vendor, model, process, status, nominal_diameter_mm, lead_mm, loaded_turns,
        dynamic_load_n, static_load_n,
        pow(loaded_turns, 0.86) AS dynamic_turns,
        -- A ball estimated from the groove is taken as the nearest common size.
        coalesce(ball_diameter_mm, CASE
            WHEN groove_ball_mm < 0.98 THEN 0.8
            WHEN groove_ball_mm < 1.38 THEN 1.2
            WHEN groove_ball_mm < 1.78 THEN 1.588
            WHEN groove_ball_mm < 2.18 THEN 2.0
            WHEN groove_ball_mm < 2.57 THEN 2.381
            WHEN groove_ball_mm < 2.8 THEN 2.778
            WHEN groove_ball_mm < 3.55 THEN 3.175
            WHEN groove_ball_mm < 4.3 THEN 3.969
            WHEN groove_ball_mm < 5.5 THEN 4.762
            WHEN groove_ball_mm < 6.7 THEN 6.35
            WHEN groove_ball_mm < 7.5 THEN 7.144
            WHEN groove_ball_mm < 8.3 THEN 7.938
            WHEN groove_ball_mm < 10 THEN 9.525
            ELSE round(groove_ball_mm, 1)
        END) AS ball_mm
    FROM grooves
),
-- One claim for each vendor and geometry, per loaded turn. A product with an open error claims nothing.
claims AS (
    SELECT
        vendor, nominal_diameter_mm, lead_mm, round(ball_mm, 1) AS ball_class,
        median(dynamic_load_n / dynamic_turns) FILTER (WHERE status <> 'error') AS dynamic_n,
        median(static_load_n / loaded_turns) FILTER (WHERE status <> 'error') AS static_n
    FROM nuts
    GROUP BY vendor, nominal_diameter_mm, lead_mm, ball_class
),
peers AS (
    SELECT
        vendor, nominal_diameter_mm, lead_mm, ball_class,
        count(dynamic_n) OVER rivals AS other_vendors,
        median(dynamic_n) OVER rivals AS dynamic_n,
        median(static_n) OVER rivals AS static_n,
        arg_min(vendor, dynamic_n) OVER rivals AS lowest_vendor,
        min(dynamic_n) OVER rivals AS lowest_dynamic_n
    FROM claims
    WINDOW rivals AS (
        PARTITION BY nominal_diameter_mm, lead_mm, ball_class ORDER BY vendor
        ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW
    )
)
SELECT
    n.product_id, n.vendor, n.model, n.process, n.nominal_diameter_mm, n.lead_mm,
    n.ball_mm AS ball_diameter_mm, n.loaded_turns, n.dynamic_load_n, n.static_load_n,
    coalesce(p.other_vendors, 0) AS other_vendors,
    round(p.dynamic_n * n.dynamic_turns) AS peer_dynamic_load_n,
    round(p.static_n * n.loaded_turns) AS peer_static_load_n,
    round(n.dynamic_load_n / (p.dynamic_n * n.dynamic_turns), 3) AS dynamic_ratio,
    round(n.static_load_n / (p.static_n * n.loaded_turns), 3) AS static_ratio,
    p.lowest_vendor,
    round(p.lowest_dynamic_n * n.dynamic_turns) AS lowest_dynamic_load_n
FROM nuts AS n
LEFT JOIN peers AS p
    ON p.vendor = n.vendor AND p.nominal_diameter_mm = n.nominal_diameter_mm AND p.lead_mm = n.lead_mm
    AND p.ball_class = round(n.ball_mm, 1);

COMMENT ON VIEW rating_comparison IS 'Each ball screw with known turns, beside what other vendors claim for the same diameter, lead and ball.';
COMMENT ON COLUMN rating_comparison.product_id IS 'The product in `ball_screws`.';
COMMENT ON COLUMN rating_comparison.vendor IS 'Who sells it.';
COMMENT ON COLUMN rating_comparison.model IS 'Its model code.';
COMMENT ON COLUMN rating_comparison.process IS 'Ground, rolled or peeled. All are compared together.';
COMMENT ON COLUMN rating_comparison.nominal_diameter_mm IS 'The size in the model code.';
COMMENT ON COLUMN rating_comparison.lead_mm IS 'Travel per revolution.';
COMMENT ON COLUMN rating_comparison.ball_diameter_mm IS 'As printed, or the common size nearest to what the groove implies.';
COMMENT ON COLUMN rating_comparison.loaded_turns IS 'Turns of balls that carry the load. Other vendors'' ratings are scaled to these.';
COMMENT ON COLUMN rating_comparison.dynamic_load_n IS 'Its own Ca.';
COMMENT ON COLUMN rating_comparison.static_load_n IS 'Its own C0a.';
COMMENT ON COLUMN rating_comparison.other_vendors IS 'How many other vendors rate this geometry.';
COMMENT ON COLUMN rating_comparison.peer_dynamic_load_n IS 'The median Ca of the other vendors; null with none.';
COMMENT ON COLUMN rating_comparison.peer_static_load_n IS 'The median C0a of the other vendors; null with none.';
COMMENT ON COLUMN rating_comparison.dynamic_ratio IS 'Its Ca over theirs. Rated life goes with the cube of this.';
COMMENT ON COLUMN rating_comparison.static_ratio IS 'Its C0a over theirs.';
COMMENT ON COLUMN rating_comparison.lowest_vendor IS 'The other vendor that claims the lowest Ca.';
COMMENT ON COLUMN rating_comparison.lowest_dynamic_load_n IS 'That vendor''s Ca.';
