import os

import jupyterlab.labapp
import pytest

from simlab.course import cli, copies

NAMES = [chapter.name for chapter in copies.chapters()]


def test_lab_copies_the_chapters_and_opens_the_folder(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(jupyterlab.labapp, "main", started.append)
    monkeypatch.chdir(tmp_path)
    cli.main(["lab", "--", "--port", "8899"])
    folder = tmp_path.resolve() / "simlab-course"
    assert started == [[str(folder), "--port", "8899"]]
    assert "02-randomization-tests.ipynb" in NAMES
    assert all(
        (folder / copies.place_of(c)).read_bytes() == c.read_bytes() for c in copies.lessons()
    )


def test_a_readers_notebook_is_never_overwritten(tmp_path, capsys):
    folder = tmp_path / "my cöurse"
    folder.mkdir()
    (folder / NAMES[0]).write_text("my work")
    cli.main(["lab", str(folder), "--copy-only"])
    assert (folder / NAMES[0]).read_text() == "my work"
    assert sorted(os.listdir(folder)) == [*NAMES, "cases", "labs"]
    assert "Left 1 as they were" in capsys.readouterr().out


def test_a_failed_copy_leaves_no_half_notebook(tmp_path, monkeypatch):
    monkeypatch.setattr(cli, "lessons", lambda: [tmp_path / "gone" / "01-lost.ipynb"])
    with pytest.raises(SystemExit, match="cannot copy"):
        cli.main(["lab", str(tmp_path), "--copy-only"])
    assert os.listdir(tmp_path) == []


def test_a_file_is_not_a_folder(tmp_path):
    (tmp_path / "notes").write_text("keep")
    with pytest.raises(SystemExit, match=r"cannot copy the chapters to .*notes"):
        cli.main(["lab", str(tmp_path / "notes"), "--copy-only"])
    assert (tmp_path / "notes").read_text() == "keep"
