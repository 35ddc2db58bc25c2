"""Between the browser and the pages.

`guard` and `access` ask for the password. `browser_key` tells browsers apart, and `sessions` tabs.
"""
