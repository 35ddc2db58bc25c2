"""What reading tells the user.

Each step adds to one `report`, and goes on. `survey` has what a page or the terminal then shows.
A message carries its remedies as data, and only `flags` spells those for the command line.
"""
