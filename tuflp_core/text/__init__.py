"""Numbers, lists and messages in words. No flags, and no markup."""

from tuflp_core.text.wording import listing, names, number, suggestion

__all__ = ["listing", "names", "number", "suggestion"]
