import nbformat
import pytest
from nbclient import NotebookClient

import simlab as sl
from simlab._core import progress


@pytest.fixture(autouse=True)
def bars_allowed(monkeypatch):
    monkeypatch.delenv("SIMLAB_PROGRESS", raising=False)


def nested_study():
    sl.replicate(lambda rng: sl.replicate(lambda r: r.random(), 77, rng=rng).mean(), 3)


def test_no_bar_before_the_delay(monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 1e6)
    nested_study()
    assert capsys.readouterr().err == ""


def test_only_the_outer_bar_shows(monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    nested_study()
    shown = capsys.readouterr().err
    assert "0/3" in shown
    assert "/77" not in shown


def test_bars_can_be_switched_off(monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    monkeypatch.setenv("SIMLAB_PROGRESS", "off")
    nested_study()
    assert capsys.readouterr().err == ""


def test_a_notebook_shows_the_bar_and_saves_none_of_it():
    code = "import time, simlab as sl\nx = sl.replicate(lambda r: time.sleep(0.3) or r.random(), 6)"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    messages = []

    class Listener(NotebookClient):
        def process_message(self, msg, cell, cell_index):
            messages.append(str(msg["content"].get("data")))
            return super().process_message(msg, cell, cell_index)

    Listener(notebook, timeout=60, kernel_name="python3").execute()
    assert any("/6" in message for message in messages)
    assert [output.get("data") for output in notebook.cells[0].outputs] == [{}]
