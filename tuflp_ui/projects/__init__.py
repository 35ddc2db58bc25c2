"""The Projects page.

The `listing` is made of `rows`, whose buttons take `actions`. `recovery` finds lost work again.
"""
