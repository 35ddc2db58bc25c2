"""What is drawn on a map.

`site_markers`, with their `labels`, `clusters` and `hover` text, which has the `site_terms`;
`flow_lines` for the `lanes` that are shown; and `marks` and `doubt_marks`, which draw attention.
"""
