"""Bundled networks, and generators of random ones.

`catalogue` lists the bundled ones. `geo` generates networks on the real `regions`, and `paper`
those of the article. Both check their `arguments`, and make round `figures`.
"""

from tuflp_core.examples.catalogue import EXAMPLES, Example
from tuflp_core.examples.geo import generate_geo
from tuflp_core.examples.paper import generate_paper
from tuflp_core.examples.regions import REGIONS

__all__ = ["EXAMPLES", "REGIONS", "Example", "generate_geo", "generate_paper"]
