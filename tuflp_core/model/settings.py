"""The old path of `schema.settings`."""

from tuflp_core.model.schema import LEGS, SETTINGS
from tuflp_core.model.schema.settings import Settings

AMOUNTS = [key for key, spec in SETTINGS.items() if spec.is_scalable and key != "circuity"]
COUNTS = [key for key, spec in SETTINGS.items() if spec.is_whole]
CHOICES = {key: spec.choices for key, spec in SETTINGS.items() if spec.choices}

__all__ = ["AMOUNTS", "CHOICES", "COUNTS", "LEGS", "Settings"]
