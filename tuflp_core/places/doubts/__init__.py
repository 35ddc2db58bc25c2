"""Coordinates that are probably swapped, of the wrong sign, or a stand-in for none.

`fixes` has the changes that mend such mistakes. `plausibility` says how likely a spot is to hold a
site, and `bulk` where the other sites are. From those, `suspects` picks a change for each site, and
`doubt` groups and words them.
"""

from tuflp_core.places.doubts.doubt import Doubt, coordinate_doubts
from tuflp_core.places.doubts.fixes import Fix

__all__ = ["Doubt", "Fix", "coordinate_doubts"]
