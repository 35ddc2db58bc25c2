"""Small tables as the files that a browser uploads."""

import csv
import io

# North alone costs 10 + 2×1 + 3×9 = 39, South alone 20 + 2×5 + 3×1 = 33, and both 35.
TWO_DCS = {
    "dcs": [["id", "fixed_cost"], ["North", 10], ["South", 20]],
    "clients": [["id", "demand"], ["a", 2], ["b", 3]],
    "outbound": [
        ["dc", "client", "unit_cost"],
        *[["North", "a", 1], ["North", "b", 9], ["South", "a", 5], ["South", "b", 1]],
    ],
}


def files(**tables):
    def content(rows):
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        return text.getvalue().encode()

    return [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": content(rows)}
        for name, rows in tables.items()
    ]
