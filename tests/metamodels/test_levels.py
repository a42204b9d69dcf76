import numpy as np
import pytest
import statsmodels.formula.api as smf

import simlab as sl

DESIGN = sl.full_factorial({"nurses": (2, 3, 5), "rule": ("fifo", "spt", "triage")})
SHIFT = {"fifo": 0, "spt": -4, "triage": 2}


def clinic(rng, nurses, rule):
    return sum(range(nurses)) + SHIFT[rule] * nurses + rng.normal()


RUNS = sl.run_design(clinic, DESIGN, n_replications=3, rng=0)


def test_every_combination_and_whole_numbers_stay_whole():
    assert DESIGN.natural.values.tolist()[:4] == [[2, "fifo"], [3, "fifo"], [5, "fifo"], [2, "spt"]]
    assert (len(DESIGN), DESIGN.factors["nurses"]) == (9, (2, 3, 5))
    assert sl.full_factorial({"n": (1, 5)}).with_center().natural["n"].dtype == np.int64


@pytest.mark.parametrize("X", [DESIGN, RUNS[["nurses", "rule"]]])
def test_agrees_with_statsmodels(X):
    ours = sl.fit_metamodel(X, RUNS, terms="quadratic")
    theirs = smf.ols("response ~ I(nurses - 3.5) * C(rule) + I((nurses - 3.5)**2)", RUNS).fit()
    assert ours.predict(RUNS) == pytest.approx(theirs.fittedvalues.to_numpy())
    assert ours.effects["rule[spt]"] == pytest.approx(theirs.params["C(rule)[T.spt]"])
    assert ours.table_at_centre["pvalue"]["rule[triage]"] == pytest.approx(
        theirs.pvalues["C(rule)[T.triage]"]
    )
    at_ends = ours.predict({"nurses": [2] * 3 + [5] * 3, "rule": list(SHIFT) * 2})
    assert ours.effects["nurses"] == pytest.approx(at_ends[3:].mean() - at_ends[:3].mean())
    lines = ours.plot_interaction("nurses", "rule").lines
    assert [line.get_ydata()[0] for line in lines] == pytest.approx(at_ends[:3])


def test_what_names_cannot_do():
    fit = sl.fit_metamodel(DESIGN, RUNS, terms=["nurses", "rule", "nurses:rule"])
    with pytest.raises(ValueError, match="must be numbers"):
        fit.steepest_ascent()
    with pytest.raises(ValueError, match="rule must be one of"):
        fit.predict({"nurses": 2, "rule": "edd"})
