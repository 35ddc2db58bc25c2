"""Numbers, lists and messages in words. No flags, and no markup.

`wording` has numbers and lists. `messages` has a message and its remedies as data.
"""

# For the core and the dashboard. Unlike an `__all__`, these may change in any release.
from tuflp_core.text.messages import (
    USERS_VALUE as USERS_VALUE,
    Message as Message,
    Remedy as Remedy,
    as_message as as_message,
)
from tuflp_core.text.wording import (
    counted as counted,
    listing as listing,
    names as names,
    number as number,
    plural as plural,
    suggestion as suggestion,
)
