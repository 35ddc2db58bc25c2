"""The part of the plane that a drawing opens on."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.plots.style import Spec

CANVAS = np.array([900.0, 500.0])  # pixels; the real size is known only in the browser
MARGIN = 0.055  # of the longer side of the box around the sites
AROUND_A_LONE_SITE = 8.0  # degrees, or units of the plane
X, Y = 0, 1  # the columns of an array of points


@dataclass(frozen=True, eq=False)
class View:
    """A box from the corner `low` to the corner `high`.

    With `true_aspect`, a unit is as long across as it is up.
    """

    low: Floats
    high: Floats
    true_aspect: bool = True

    @classmethod
    def around(cls, points: Floats) -> "View":
        """The box that holds the points which are not NaN, with a margin."""
        low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
        extent = (high - low).max()
        margin = MARGIN * extent if extent > 0 else AROUND_A_LONE_SITE / 2
        margin = max(margin, 1e-9 * np.abs(high).max())  # or rounding could swallow it
        return cls(low - margin, high + margin)

    @property
    def centre(self) -> Floats:
        return (self.low + self.high) / 2

    @property
    def pixel(self) -> float:
        """The length of a pixel, on a typical screen."""
        return float(((self.high - self.low) / CANVAS).max())

    @property
    def width(self) -> float:
        """How much a typical screen shows across."""
        return float(self.pixel * CANVAS[X])

    def to_pixels(self, points: Floats) -> Floats:
        scale = self.pixel if self.true_aspect else (self.high - self.low) / CANVAS
        return (points - self.low) / scale

    def coordinates(self, points: Floats) -> Spec:
        """A trace's x and y, in half the bytes where that loses nothing visible."""
        # A float32 has seven digits, so within 1e5 pixels of zero it is good to 0.01 of a pixel.
        is_near_zero = np.abs(self.centre).max() < 1e5 * self.pixel
        is_in_range = 1e-30 < self.pixel < 1e30
        number_type = np.float32 if is_near_zero and is_in_range else float
        x, y = points.astype(number_type).T.copy()
        return {"x": x, "y": y}

    def limits(self, axis: int) -> Spec:
        """As automatic limits, so that a resize or a double click comes back to this view."""
        options = {"minallowed": float(self.low[axis]), "maxallowed": float(self.high[axis])}
        return {"autorange": True, "autorangeoptions": options}
