"""From records whose roles and numbers are settled to a `Network`.

`tables` turns every form into our own tables, through `joining`, `matrices`, `legs`, `lanes`,
`options` and `ids`. `locating`, `columns`, `existing`, `sites` and `build` make the model's
objects. `unused` warns of idle parts, and `cautions` of those that may not do what is expected.
"""
