"""From the bytes of a workbook to the `Content` of each sheet, in memory that fits that content.

`xlsx`, `ods` and `apart` (.xls and .xlsb) each read one family of formats. `formulas` finds the
formulas that were never calculated, and `strays` the lone cells far from a table.
"""
