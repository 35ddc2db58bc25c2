"""What one plan means.

`loads`, `travel`, `costs`, `spend`, `changes` and `service` add it up. `site_tables` (in their
`layout`), `lanes`, `tables`, `overview` and `geometry` are the forms in which it is handed on, and
`naming` puts names in place of its ids. `today` is the plan that the company runs now, which is the
best one of its `today_network`.
"""
