"""The Scenarios page.

Its view `change` has the `edit_form` and a card for one `client`. Its other view is `compare`. Both
give a `verdict` on one plan against another.
"""
