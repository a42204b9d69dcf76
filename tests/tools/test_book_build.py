"""Running chapters for the site."""

import nbformat
import pytest
from jupyter_cache import get_cache

from tools import book


def write(path, source):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    nbformat.write(notebook, path)
    return path


def test_a_second_run_replaces_the_outputs_and_a_failure_spoils_no_other(tmp_path):
    library, outputs = tmp_path / "library.txt", tmp_path / "outputs"
    code = f"import os; print(open({str(library)!r}).read(), os.environ['SIMLAB_BOOK'])"
    good, bad = write(tmp_path / "01-a.ipynb", code), write(tmp_path / "02-b.ipynb", "1 / 0")
    for version in ("old", "new"):
        library.write_text(version)
        (failure,) = book.run_chapters([bad, good], outputs)
        assert failure.startswith("02-b.ipynb failed")
        assert "ZeroDivisionError" in failure
        _, page = get_cache(outputs).merge_match_into_file(str(good))
        assert page.cells[0].outputs[0].text == f"{version} 1\n"


@pytest.mark.parametrize(("chapter", "words"), [("8", "no previous build"), ("99", "no chapter")])
def test_what_cannot_be_rebuilt_is_refused(tmp_path, monkeypatch, capsys, chapter, words):
    monkeypatch.setattr(book, "BUILD", tmp_path)
    with pytest.raises(SystemExit):
        book.main([chapter])
    assert words in capsys.readouterr().err
