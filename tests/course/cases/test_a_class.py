"""A case from `simlab assign`, through `simlab observe`, to `simlab grade`."""

import json
import re
from dataclasses import replace

import nbformat
import pytest

from simlab.course import cli
from simlab.course.cases.clients import CLIENTS
from simlab.course.coursework import packs
from simlab.course.coursework.assignment import Assignment
from tests.course.marking.helpers import grade

TEAMS = ["owls", "foxes", "<b>$x$", "late"]


@pytest.fixture(autouse=True)
def fewer_runs(monkeypatch):
    monkeypatch.setitem(CLIENTS, "clinic", replace(CLIENTS["clinic"], n_runs=2000))


def simlab(*words):
    cli.main([*map(str, words)])


@pytest.fixture
def project(tmp_path):
    (tmp_path / "teams.csv").write_text("\n".join(["team", *TEAMS]))
    simlab("assign", tmp_path / "project", "--roster", tmp_path / "teams.csv", "--case", "clinic")
    return tmp_path / "project"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_pack_has_the_letter_and_logs_and_nothing_hidden(project):
    pack = contents(project / "papers" / "owls")
    assert {x.name for x in pack} == {"owls.ipynb", "letter.md", "door.csv", "consultations.csv"}
    nbformat.validate(nbformat.read(project / "papers/owls/owls.ipynb", as_version=4))
    assignment = Assignment.open(project)
    case, record = packs.reopen(assignment, assignment.roster.students[0])
    text = b"".join(pack.values()).decode()
    for hidden in (assignment.secret, str(case._seed), case._trap.name, record["fingerprint"]):
        assert hidden not in text
    assert len({path.read_bytes() for path in project.glob("papers/*/door.csv")}) == len(TEAMS)


def test_a_late_team_changes_nobody_elses_pack(project, tmp_path):
    simlab("observe", project, "owls", "door=3")
    before = contents(project / "papers")
    (project / "papers/owls/owls.ipynb").unlink()
    (tmp_path / "teams.csv").write_text("team\nowls\nnew")
    simlab("assign", project, "--roster", tmp_path / "teams.csv")
    after = contents(project / "papers")
    assert before.items() < after.items()
    assert {path.parent.name for path in after.keys() - before.keys()} == {"new"}


@pytest.mark.parametrize("other", [["--case", "warehouse"], ["--topics", "8"]])
def test_a_folder_keeps_its_case(project, tmp_path, other):
    with pytest.raises(SystemExit, match="has papers on clinic"):
        simlab("assign", project, "--roster", tmp_path / "teams.csv", *other)


def test_the_budget_is_remembered_and_a_lost_log_comes_back(project, capsys):
    simlab("observe", project, "owls", "door=10", "consultations=5")
    before = contents(project)
    with pytest.raises(SystemExit, match="has 10 left"):
        simlab("observe", project, "owls", "door=6")
    (project / "papers/owls/door-2.csv").unlink()
    simlab("observe", project, "owls")
    assert contents(project) == before
    simlab("observe", project, "foxes")
    assert capsys.readouterr().out.endswith("owls has 10 hours left\nfoxes has 40 hours left\n")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["bats", "door=1"], "no team 'bats'"),
        (["owls", "door"], "whole number"),
        (["owls", "door=1", "door=2"], "each log once"),
        (["owls", "gate=1"], "name logs from"),
    ],
)
def test_a_bad_request_changes_nothing(project, words, cause):
    before = contents(project)
    with pytest.raises(SystemExit, match=cause):
        simlab("observe", project, *words)
    assert contents(project) == before


def test_a_case_that_would_be_drawn_differently_is_refused(project):
    ledger = project / "keys" / "owls.case.json"
    ledger.write_text(json.dumps(json.loads(ledger.read_text()) | {"fingerprint": "other"}))
    with pytest.raises(SystemExit, match=r"draws another case for owls.*NumPy"):
        simlab("observe", project, "owls", "door=1")


def hand_in(assignment, team, folder, option, interval):
    notebook = nbformat.read(paper := assignment.paper_file(team), as_version=4)
    for cell in notebook.cells:
        cell.source = cell.source.replace("option = ...", f"option = {option!r}")
        cell.source = cell.source.replace("high = ..., ...", f"high = {interval}")
        cell.source = cell.source.replace("*Double-click this cell, and write here.*", "Reasons.")
    notebook.cells.append(nbformat.v4.new_code_cell("while True:\n    pass"))  # a long study
    folder.mkdir(exist_ok=True)
    nbformat.write(notebook, folder / paper.name)


def test_the_class_learns_its_coverage_and_luck_earns_no_marks(project, tmp_path):
    assignment = Assignment.open(project)
    owls, foxes, odd, _ = assignment.roster.students
    truth = packs.reopen(assignment, owls)[0].decide("3 doctors", (0, 1)).table["cost"]
    hand_in(assignment, owls, tmp_path / "in", truth.idxmin(), (truth.min() - 5, truth.min() + 5))
    hand_in(assignment, foxes, tmp_path / "in", "3 doctors", (2, 1))
    hand_in(assignment, odd, tmp_path / "in", "8 doctors", (1, 2))

    marks = grade(tmp_path, "--keys", project / "keys")
    assert [marks[team]["total"] for team in TEAMS] == ["2", "2", "2", "0"]
    assert "low end first" in marks["foxes"]["notes"]
    assert "stopped" not in marks["owls"]["notes"]
    details = tmp_path / "marks-details"
    page = (details / "verdicts.html").read_text(encoding="utf-8")
    assert "1 of 2 intervals contain the truth" in page
    assert "2 team(s) gave no decision that could be read" in page
    assert ">owls<" not in page
    assert "$x$" not in page
    feedback = (details / "feedback/owls.html").read_text(encoding="utf-8")
    assert "That was the best option. Your interval contains the truth." in feedback

    assert "The trap was" in (details / "feedback/foxes.html").read_text(encoding="utf-8")
    assert not re.search("trap|truth", (details / "feedback/late.html").read_text("utf-8")[-400:])
    assert "Their trap: " in (details / "words.html").read_text(encoding="utf-8")

    (details / "by-hand.csv").write_text("id,data,advice\nowls,5,4\n")
    assert grade(tmp_path, "--keys", project / "keys", "--names")["owls"]["total"] == "11"
    page = (details / "verdicts.html").read_text(encoding="utf-8")
    assert ">owls<" in page
    assert "&lt;b&gt;" in page


def test_the_notebook_with_the_report_is_marked_and_not_a_longer_draft(project, tmp_path):
    assignment = Assignment.open(project)
    owls, folder = assignment.roster.students[0], tmp_path / "in" / "owls"
    folder.parent.mkdir()
    hand_in(assignment, owls, folder, "4 doctors", (1, 9000))
    final = (folder / "owls.ipynb").rename(folder / "final.ipynb")
    draft = final.read_text(encoding="utf-8").replace("Reasons.", "").replace("pass", "x = 1 + 2")
    (folder / "owls.ipynb").write_text(draft, encoding="utf-8")
    assert "final.ipynb was marked" in grade(tmp_path, "--keys", project / "keys")["owls"]["notes"]


@pytest.mark.parametrize(
    ("option", "interval", "words"),
    [("five doctors", (1, 9000), "one of"), ("5 doctors", (150, 200), "includes the option's")],
)
def test_a_pack_tells_its_team_of_a_slip(project, tmp_path, option, interval, words):
    assignment = Assignment.open(project)
    hand_in(assignment, assignment.roster.students[0], tmp_path, option, interval)
    cells = nbformat.read(tmp_path / "owls.ipynb", as_version=4).cells
    code = "\n".join([cell.source for cell in cells if cell.cell_type == "code"][:3])
    with pytest.raises(AssertionError, match=words):
        exec(code, {})
