"""What users stored with a release opens, whole, in this one. The browser has its own tests."""

import io
import shutil
from pathlib import Path

import pandas as pd
import pytest

import simlab as sl
from simlab.course import cli
from tests.release import stored, studies

HERE = Path(__file__).parent
every_checkpoint = pytest.mark.parametrize(
    "original",
    sorted(HERE.glob("*/checkpoints/*.db")),
    ids=lambda path: f"{path.parts[-3]}: {path.stem}",
)
every_release = pytest.mark.parametrize(
    "release", [path.parent for path in HERE.glob("*/keys.toml")], ids=lambda path: path.name
)


def test_the_files_are_there():
    assert {path.stem for path in HERE.glob("c01d43a/checkpoints/*.db")} >= {"run_systems"}
    assert (HERE / "c01d43a/keys.toml").exists()


@every_checkpoint
def test_a_checkpoint_gives_back_every_run(original, tmp_path):
    runs = sl.load_runs(shutil.copy(original, tmp_path))
    found, expected = io.StringIO(runs.to_csv()), original.with_suffix(".csv")
    pd.testing.assert_frame_equal(pd.read_csv(found), pd.read_csv(expected), check_exact=True)


@every_checkpoint
@pytest.mark.filterwarnings("ignore:Each value of data")  # The stored times look correlated.
def test_a_checkpoint_resumes_with_its_own_seed_and_runs(original, tmp_path):
    study = studies.STUDIES[original.stem]
    studies.CALLS.clear()
    afresh, n_afresh = study(rng=stored.SEED), len(studies.CALLS)
    studies.CALLS.clear()
    assert repr(study(checkpoint=shutil.copy(original, tmp_path))) == repr(afresh)
    assert len(studies.CALLS) <= n_afresh / 4  # A few may be repeated, to check the model.


@every_release
def test_a_checkpoint_extends(release, tmp_path):
    path = shutil.copy(release / "checkpoints/replicate.db", tmp_path)
    longer = sl.replicate(studies.wait, 20, checkpoint=path)
    assert longer == pytest.approx(sl.replicate(studies.wait, 20, rng=stored.SEED), rel=1e-12)
    assert len(sl.load_runs(path)) == 20


@every_release
def test_a_handout_and_keys_give_the_same_marks_and_the_old_table_is_kept(release, tmp_path):
    marks = Path(shutil.copy(release / "marks.csv", tmp_path))
    stored.grade(release, marks)
    old, new = pd.read_csv(release / "marks.csv"), pd.read_csv(marks)
    pd.testing.assert_frame_equal(new[old.columns], old)
    assert (tmp_path / "marks-old-1.csv").read_bytes() == (release / "marks.csv").read_bytes()


@every_release
@pytest.mark.parametrize("command", [["handout"], ["lab", "--copy-only"]], ids=" ".join)
def test_an_edited_handout_is_never_overwritten(release, command, tmp_path):
    copy = shutil.copytree(release / "handouts", tmp_path / "mine")
    cli.main([*command, str(copy)])
    for original in (release / "handouts").iterdir():
        assert (copy / original.name).read_bytes() == original.read_bytes()
