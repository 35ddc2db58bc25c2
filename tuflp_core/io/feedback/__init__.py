"""What reading tells the user.

Each step adds to one `report`, and goes on. `survey` has what a page or the terminal then shows.
"""
