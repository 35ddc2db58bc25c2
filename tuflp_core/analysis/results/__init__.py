"""What one plan means.

`loads`, `travel`, `costs`, `spend` and `service` add it up. `site_tables`, `tables`, `overview` and
`geometry` are the forms in which it is handed on. `today` is the plan that the company runs now.
"""
