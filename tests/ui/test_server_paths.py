import pandas as pd
import pytest

from tuflp_core.io.writing.writer import write_file
from tuflp_ui.server_paths import without_folders, without_own_folders
from tuflp_ui.state.background.jobs import BatchJob


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("[Errno 13] Denied: '/srv/tuflp/cache/a.nbi'", "[Errno 13] Denied: 'a.nbi'"),
        ("/home/Ana Ruiz/work/a.jsonl: cannot be written", "a.jsonl: cannot be written"),
        (r"No such file: 'C:\\Users\\Ana Ruiz\\a.mps'", "No such file: 'a.mps'"),
        (r"cannot open \\files\share\a.csv", "cannot open a.csv"),
        ("0.4 $/t/km, or 3 / 4, n/d", "0.4 $/t/km, or 3 / 4, n/d"),
    ],
)
def test_the_systems_words_lose_every_folder(message, shown):
    assert without_folders(message) == shown


def test_a_users_text_keeps_its_slashes_and_the_home_folder_goes(monkeypatch):
    monkeypatch.setenv("TUFLP_HOME", "/srv/our plans")
    message = '/srv/our plans/work/a.tuflp: no DC "/north/east". See /srv/our plans.'
    shown = 'a.tuflp: no DC "/north/east". See a folder of the server.'
    assert without_own_folders(message) == shown


def test_a_batch_that_cannot_write_its_journal_names_no_folder(home):
    def write_journal(batch):
        (home / "file").touch()
        write_file(home / "file" / "runs.jsonl", b"")

    job = BatchJob("sweep", "", write_journal)
    job.start("me")
    assert job.wait(60)
    assert job.error.startswith("runs.jsonl: cannot be written")


def test_the_table_of_a_batch_names_no_folder():
    failed = pd.DataFrame({"status": ["failed"], "message": ["OSError('/opt/secret/lib.so')"]})
    job = BatchJob("sweep", "", lambda batch: failed)
    job.start("me")
    assert job.wait(60)
    assert list(job.value["message"]) == ["OSError('lib.so')"]
