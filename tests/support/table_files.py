"""A small network as CSV text, to change one table at a time.

Its optimum is 95: "near" alone, at 25 + 10 × (1 + 2 + 4).
"""

import io
import zipfile

import pytest

from tuflp_core.io import Upload, load
from tuflp_core.model import InputError

TABLES = {
    "plants": "id,capacity,unit_cost\np,10,1\n",
    "dcs": "id,fixed_cost\nnear,25\nfar,5\n",
    "clients": "id,demand\nc,10\n",
    "inbound": "plant,dc,unit_cost\np,near,2\np,far,2\n",
    "outbound": "dc,client,unit_cost\nnear,c,4\nfar,c,9\n",
}


def uploads(**changes):
    """A table given as None is left out."""
    return [
        Upload(f"{name}.csv", text if isinstance(text, bytes) else text.encode())
        for name, text in (TABLES | changes).items()
        if text is not None
    ]


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return Upload("net.zip", stream.getvalue())


def reading(**changes):
    return load(*uploads(**changes))


def error_of(*inputs, **options):
    with pytest.raises(InputError) as caught:
        load(*inputs, **options)
    return str(caught.value)


def refusal(**changes):
    return error_of(*uploads(**changes))


def folder_of(path, **changes):
    path.mkdir(exist_ok=True)
    for upload in uploads(**changes):
        (path / upload.name).write_bytes(upload.data)
    return path
