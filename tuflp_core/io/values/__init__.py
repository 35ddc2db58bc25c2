"""From the text in recognised columns to numbers in one unit.

`trimming` drops rows that are no data, `uncalculated` refuses formulas without a value, `amounts`
reads the numbers, and `units` makes the tables agree. `loads` asks where a price may be a truck's.
"""
