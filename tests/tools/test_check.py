"""Which chapters `run.py check` runs, and which versions `run.py versions` asks for."""

import subprocess

import pytest

from simlab.course.copies import lessons, number_of
from tools import check, versions

ALL = set(map(number_of, lessons()))


def touched(*changed):
    return set(map(number_of, check.touched_chapters(set(changed))))


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ("README.md", set()),
        ("tests/test_anything.py", set()),
        ("notebooks/08-two-stage-intervals.ipynb", {"8"}),
        ("simlab/course/exercises/answers/chapter21.toml", {"21"}),
        ("simlab/course/exercises/answers/chapter23.py", {"23"}),
        ("notebooks/labs/03-one-till.ipynb", {"L3"}),
        ("simlab/course/exercises/answers/labs/lab04.toml", {"L4"}),
        ("simlab/course/exercises/key_files.py", ALL),
        ("constraints.txt", ALL),
    ],
)
def test_a_file_touches_its_own_chapters(changed, expected):
    assert touched(changed) == expected


def test_a_module_touches_the_chapters_that_rest_on_it():
    found = touched("simlab/resampling/segments.py")
    assert "7" in found  # the threshold bootstrap
    assert "21" not in found  # factorial designs


def test_edited_new_deleted_and_committed_files_have_changed(tmp_path):
    def git(*words):
        who = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        subprocess.run(["git", *who, *words], cwd=tmp_path, check=True, capture_output=True)

    git("init")
    for names in (["same", "edited", "deleted"], ["committed"]):
        for name in names:
            (tmp_path / name).touch()
        git("add", ".")
        git("commit", "-m", "Add")
    (tmp_path / "edited").write_text("now")
    (tmp_path / "née new").touch()
    (tmp_path / "deleted").unlink()
    assert check.changed_files(None, tmp_path) == {"edited", "deleted", "née new"}
    assert "committed" in check.changed_files("HEAD~1", tmp_path)
    with pytest.raises(SystemExit, match="since nowhere"):
        check.changed_files("nowhere", tmp_path)


@pytest.mark.parametrize("name", versions.SETS)
def test_every_set_fixes_the_scientific_packages(name):
    fixed = {line.split("==")[0] for line in versions.SETS[name]() if "==" in line}
    assert {"matplotlib", "numpy", "pandas", "scikit-learn", "scipy"} <= fixed


def test_a_mistyped_set_is_refused_before_anything_is_installed(monkeypatch):
    tried = []
    monkeypatch.setattr(versions, "passes", lambda *given: not tried.append(given))
    with pytest.raises(SystemExit, match=r"'lowset' is neither a set \(lowest, site, newest\)"):
        versions.main(["lowset"])
    versions.main(["--help"])
    versions.main(["site", "tests/files", "-k", "large"])
    assert tried == [("site", ["tests/files", "-k", "large"])]
