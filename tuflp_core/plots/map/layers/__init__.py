"""What is drawn on a map.

`site_markers`, with their `labels`, `clusters` and `hover` text; `flow_lines` for the `lanes` that
are shown; and `marks` and `doubt_marks`, which draw attention.
"""
