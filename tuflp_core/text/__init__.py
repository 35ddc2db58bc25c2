"""Numbers, lists and messages in words. No flags, and no markup."""

# For the core and the dashboard. Unlike an `__all__`, these may change in any release.
from tuflp_core.text.wording import (
    counted as counted,
    listing as listing,
    names as names,
    number as number,
    plural as plural,
    suggestion as suggestion,
)
