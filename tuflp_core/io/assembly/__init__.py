"""From records whose roles and numbers are settled to a `Network`.

`tables` turns every form into our own tables, through `joining`, `matrices`, `legs`, `lanes` and
`ids`. `locating`, `columns`, `sites` and `build` make the model's objects, and `unused` warns of
idle parts.
"""
