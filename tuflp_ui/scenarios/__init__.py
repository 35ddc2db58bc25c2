"""The Scenarios page.

Its view `change` has the `edit_form`, the `edit_wording` and a card for one `client`. Its other
view is `compare`, with its `sites_compared`. Both give a `verdict` on one plan against another.
"""
