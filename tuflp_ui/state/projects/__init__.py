"""Work as projects, between memory and disk.

An `open_project` saves itself. The server holds them in one `project_cache`, and each visitor
reaches them through a `project_list`.
"""
