import json
from typing import NamedTuple

import pytest

from tests.support.table_files import folder_of
from tuflp_core.cli import main


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def tuflp(capsys):
    """Run the command line in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as exit_:
            main([str(argument) for argument in arguments])
        return Run(exit_.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def net(tmp_path):
    return folder_of(tmp_path / "net")
