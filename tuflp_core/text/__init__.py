"""Numbers, lists and messages in words. No flags, and no markup."""

from tuflp_core.text.wording import counted, listing, names, number, plural, suggestion

__all__ = ["counted", "listing", "names", "number", "plural", "suggestion"]
