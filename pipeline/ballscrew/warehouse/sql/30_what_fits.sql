CREATE OR REPLACE VIEW screw_grades AS
WITH screws AS (
    SELECT product_id, vendor, series, model, process, grades, axial_clearance_mm, max_shaft_length_mm,
        shaft_diameter_mm, nominal_diameter_mm, lead_mm
    FROM ball_screws WHERE status <> 'excluded'
),
stocked AS (
    SELECT s.product_id, i.grade, i.clearance_class, max(i.axial_clearance_mm) AS clearance_mm,
        max(i.shaft_length_mm) AS length_mm
    FROM screws AS s JOIN stock_items AS i
        ON i.vendor = s.vendor AND i.model = s.model AND i.process IS NOT DISTINCT FROM s.process
    WHERE i.status <> 'excluded' GROUP BY ALL
),
-- A row for the screw's own series replaces those for all series. A row for a standard, such as DIN, is left out.
limits AS (
    SELECT s.product_id, l.grade, l.clearance_class, l.max_length_mm
    FROM screws AS s JOIN max_shaft_lengths AS l
        ON l.vendor = s.vendor AND coalesce(l.process = s.process, l.process IS NULL)
        AND s.nominal_diameter_mm BETWEEN l.diameter_from_mm AND coalesce(l.diameter_to_mm, 1e9)
        AND coalesce(l.lead_mm = s.lead_mm, true) AND coalesce(l.applies_to = s.series, true)
    WHERE l.status = 'ok'
    QUALIFY rank() OVER (PARTITION BY s.product_id ORDER BY l.applies_to IS NULL) = 1
),
clearances AS (
    SELECT s.product_id, c.clearance_class, c.max_clearance_mm
    FROM screws AS s JOIN axial_clearance AS c
        ON c.vendor = s.vendor AND coalesce(c.process = s.process, c.process IS NULL)
        AND s.nominal_diameter_mm BETWEEN coalesce(c.diameter_from_mm, 0) AND coalesce(c.diameter_to_mm, 1e9)
        AND coalesce(c.applies_to = s.series, true)
    WHERE c.status = 'ok'
    QUALIFY rank() OVER (PARTITION BY s.product_id ORDER BY c.applies_to IS NULL) = 1
),
-- Failing its own list and its stock, a screw is made in the grades for which its vendor states a length.
made AS (
    SELECT product_id, unnest(string_split(grades, ', ')) AS grade FROM screws
    UNION
    SELECT product_id, grade FROM limits JOIN screws USING (product_id) WHERE grades IS NULL
),
to_order AS (
    SELECT s.product_id, m.grade, c.clearance_class, coalesce(s.axial_clearance_mm, min(c.max_clearance_mm)) AS clearance_mm,
        least(s.max_shaft_length_mm, min(l.max_length_mm)) AS length_mm
    FROM screws AS s
    LEFT JOIN made AS m USING (product_id)
    LEFT JOIN clearances AS c ON c.product_id = s.product_id AND s.axial_clearance_mm IS NULL
    LEFT JOIN limits AS l ON l.product_id = s.product_id AND coalesce(l.grade = m.grade, true)
        AND (l.clearance_class IS NULL OR l.clearance_class = c.clearance_class)
    WHERE s.product_id NOT IN (SELECT product_id FROM stocked)
    GROUP BY s.product_id, m.grade, c.clearance_class, s.axial_clearance_mm, s.max_shaft_length_mm
)
SELECT product_id, vendor, model, process, grade, clearance_class, clearance_mm AS axial_clearance_mm,
    length_mm AS max_length_mm, stocked
FROM (SELECT *, true AS stocked FROM stocked UNION ALL SELECT *, false FROM to_order) JOIN screws USING (product_id);

COMMENT ON VIEW screw_grades IS 'Each grade and clearance in which a ball screw is made, with its greatest length.';
COMMENT ON COLUMN screw_grades.product_id IS 'The product in `ball_screws`.';
COMMENT ON COLUMN screw_grades.vendor IS 'Who sells it.';
COMMENT ON COLUMN screw_grades.model IS 'Its model code.';
COMMENT ON COLUMN screw_grades.process IS 'Ground, rolled or peeled.';
COMMENT ON COLUMN screw_grades.grade IS 'Accuracy grade; null where the catalog names none.';
COMMENT ON COLUMN screw_grades.clearance_class IS 'The vendor''s symbol, where clearance is ordered by class.';
COMMENT ON COLUMN screw_grades.axial_clearance_mm IS 'Greatest axial clearance.';
COMMENT ON COLUMN screw_grades.max_length_mm IS 'Greatest overall length in that grade and class.';
COMMENT ON COLUMN screw_grades.stocked IS 'Whether it comes only in the lengths of `stock_items`.';

CREATE OR REPLACE VIEW screw_supports AS
SELECT DISTINCT
    s.product_id, s.vendor, s.model, s.process, u.side, u.vendor AS support_vendor, u.model AS support_model,
    u.product_id AS support_id, u.bore_mm, u.dynamic_load_n, u.status
FROM ball_screws AS s
JOIN support_fits AS f ON f.screw_diameter_mm = s.nominal_diameter_mm AND f.status <> 'excluded'
JOIN support_units AS u ON u.vendor = f.vendor AND u.model = f.model AND u.status <> 'excluded'
WHERE s.status <> 'excluded' AND (
    u.vendor = s.vendor OR s.vendor NOT IN (SELECT vendor FROM support_fits)
);

COMMENT ON VIEW screw_supports IS 'The supports that are recommended for each ball screw''s diameter: its vendor''s, or if that has none, the others''.';
COMMENT ON COLUMN screw_supports.product_id IS 'The product in `ball_screws`.';
COMMENT ON COLUMN screw_supports.vendor IS 'Who sells the screw.';
COMMENT ON COLUMN screw_supports.model IS 'The screw''s model code.';
COMMENT ON COLUMN screw_supports.process IS 'Ground, rolled or peeled.';
COMMENT ON COLUMN screw_supports.side IS 'Which end of the shaft the support holds.';
COMMENT ON COLUMN screw_supports.support_vendor IS 'Who sells the support.';
COMMENT ON COLUMN screw_supports.support_model IS 'The support''s model code.';
COMMENT ON COLUMN screw_supports.support_id IS 'The product in `support_units`.';
COMMENT ON COLUMN screw_supports.bore_mm IS 'Diameter of the shaft end that it takes.';
COMMENT ON COLUMN screw_supports.dynamic_load_n IS 'The support''s dynamic rating.';
COMMENT ON COLUMN screw_supports.status IS 'The support''s status.';

CREATE OR REPLACE VIEW interchangeable_nuts AS
SELECT
    s.product_id, s.vendor, s.model, s.process, o.product_id AS other_id, o.vendor AS other_vendor,
    o.model AS other_model, o.process AS other_process, o.status,
    o.nut_length_mm - s.nut_length_mm AS longer_by_mm, o.flange_diameter_mm - s.flange_diameter_mm AS flange_larger_by_mm,
    round(o.dynamic_load_n / s.dynamic_load_n, 3) AS dynamic_ratio
FROM ball_screws AS s
JOIN ball_screws AS o
    ON o.nominal_diameter_mm = s.nominal_diameter_mm AND o.lead_mm = s.lead_mm AND o.nut_diameter_mm = s.nut_diameter_mm
    AND o.bolt_circle_mm = s.bolt_circle_mm AND o.product_id <> s.product_id
    -- Holes of 6.5 and 6.6 mm take the same bolt.
    AND coalesce(abs(o.bolt_hole_mm - s.bolt_hole_mm) <= 0.5, true)
WHERE 'excluded' NOT IN (s.status, o.status)
    AND (s.bearing_dynamic_load_n IS NULL) = (o.bearing_dynamic_load_n IS NULL);

COMMENT ON VIEW interchangeable_nuts IS 'Pairs of ball screws of one size whose nuts have the same body, bolt circle and bolts. Catalogs only draw the number and angles of the holes, so compare those.';
COMMENT ON COLUMN interchangeable_nuts.product_id IS 'The product in `ball_screws`.';
COMMENT ON COLUMN interchangeable_nuts.vendor IS 'Who sells it.';
COMMENT ON COLUMN interchangeable_nuts.model IS 'Its model code.';
COMMENT ON COLUMN interchangeable_nuts.process IS 'Ground, rolled or peeled.';
COMMENT ON COLUMN interchangeable_nuts.other_id IS 'The product that bolts in its place, together with its own shaft.';
COMMENT ON COLUMN interchangeable_nuts.other_vendor IS 'Who sells that.';
COMMENT ON COLUMN interchangeable_nuts.other_model IS 'Its model code.';
COMMENT ON COLUMN interchangeable_nuts.other_process IS 'Its process.';
COMMENT ON COLUMN interchangeable_nuts.status IS 'Its status.';
COMMENT ON COLUMN interchangeable_nuts.longer_by_mm IS 'How much longer its nut is.';
COMMENT ON COLUMN interchangeable_nuts.flange_larger_by_mm IS 'How much larger its flange is.';
COMMENT ON COLUMN interchangeable_nuts.dynamic_ratio IS 'Its Ca over the first''s.';
