"""Every kind of row that the catalogs yield."""

from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds.axis_parts import LINEAR_BEARINGS, LINEAR_GUIDES, OTHER_PARTS, SUPPORT_UNITS
from ballscrew_checks.kinds.ball_screws import BALL_SCREWS
from ballscrew_checks.kinds.companions import COMPANION_KINDS
from ballscrew_checks.kinds.design_tables import DESIGN_KINDS

PRODUCT_KINDS = (BALL_SCREWS, LINEAR_GUIDES, SUPPORT_UNITS, LINEAR_BEARINGS, OTHER_PARTS)
KINDS: dict[str, Kind] = {kind.name: kind for kind in (*PRODUCT_KINDS, *DESIGN_KINDS, *COMPANION_KINDS)}
