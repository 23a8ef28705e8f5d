"""How a catalog's figures depart from the contact model as the ball track changes its shape.

Vendors count the balls in the return path, and the helix, each in their own way. That tilts every series alike.
"""

from collections.abc import Sequence

import numpy as np

from ballscrew_checks.evidence.nuts import Nut
from ballscrew_checks.evidence.witnesses import Kinship, Pairs

_FEWEST_SIZES = 8
# Between tracks that are closer in shape, a slope would measure only the rounding.
_LEAST_STEP = 0.02


def trend_of(nuts: Sequence[Nut], pairs: Pairs, residuals: np.ndarray) -> np.ndarray:
    """The part of each residual that follows the curvature and the helix, by the median slope within series."""
    trend = np.zeros_like(residuals)
    in_series = np.isin(pairs.kinship, (Kinship.SAME_BALL, Kinship.SAME_SERIES))
    if np.isin(pairs.speakers, pairs.nut[in_series]).sum() < _FEWEST_SIZES:
        return trend
    for shape in np.array([(nut.track.curvature, nut.track.helix_cosine) for nut in nuts]).T:
        steps = shape[pairs.nut] - shape[pairs.witness]
        tells = in_series & (np.abs(steps) > _LEAST_STEP)
        for column, left in enumerate((residuals - trend).T):
            slopes = (left[pairs.nut] - left[pairs.witness])[tells] / steps[tells]
            if np.isfinite(slopes).sum() >= _FEWEST_SIZES:
                trend[:, column] += np.nanmedian(slopes) * shape
    return trend
