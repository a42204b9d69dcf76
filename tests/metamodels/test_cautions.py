import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

import simlab as sl

DESIGN = sl.full_factorial({"a": (170, 180), "b": (80, 90)})
COMPOSITE = sl.central_composite(2)


def runs_of(crn=False):
    def model(rng, a, b):
        return a + b / 10 + rng.normal(0, 0.01)

    return sl.run_design(model, DESIGN, n_replications=3, crn=crn, rng=0)


def test_a_column_whose_runs_were_renumbered():
    runs = runs_of()
    assert sl.fit_metamodel(DESIGN, runs.drop(5)["response"]).effects.round().tolist() == [10, 1]
    with pytest.raises(ValueError, match="renumbered"):
        sl.fit_metamodel(DESIGN, runs.drop(5).reset_index(drop=True)["response"])
    with pytest.warns(sl.SimlabWarning, match="renumbered"):
        sl.fit_metamodel(DESIGN, runs.sort_values("a", ignore_index=True)["response"])


@pytest.mark.parametrize(("crn", "df"), [(False, 1), (True, 0)])
def test_means_by_factor(crn, df):
    fit = sl.fit_metamodel(DESIGN, runs_of(crn).groupby(["a", "b"])["response"].mean())
    assert (fit.effects.round().to_dict(), fit.df) == ({"a": 10, "b": 1}, df)


def test_the_whole_table_as_the_factors():
    runs = runs_of()
    assert sl.fit_metamodel(runs, runs["response"]).effects.round().to_dict() == {"a": 10, "b": 1}


def test_blocks_go_by_label():
    runs = runs_of()
    shifted = runs.assign(response=runs["response"] + 7 * (runs["replication"] == 2))
    fit = sl.fit_metamodel(
        DESIGN, shifted, blocks=runs["replication"].sample(frac=1, random_state=0)
    )
    assert fit.coefficients["block 2"] == pytest.approx(7, abs=0.1)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@given(st.integers(0, 1000), st.sampled_from(["interactions", "quadratic"]), st.booleans())
def test_natural_units_give_the_effects_of_coded_ones(seed, terms, paired):
    design = sl.central_composite({"a": (170, 180), "b": (80, 90)}, alpha="face-centred")
    points = pd.concat([design.natural] * 3, ignore_index=True)
    y = np.random.default_rng(seed).normal(size=27) + points["a"] * points["b"] / 50
    options = {"terms": terms, "replications": np.repeat([0, 1, 2], 9) if paired else None}
    coded = sl.fit_metamodel(design, points.assign(response=y), **options)
    natural = sl.fit_metamodel(points, y, **options)
    assert natural.effects.to_dict() == pytest.approx(coded.effects.to_dict())
    assert natural.table_at_centre["pvalue"].tolist() == pytest.approx(
        coded.table["pvalue"].tolist(), abs=1e-6
    )
    signs = [sl.check_signs(fit, {"a": 1, "b": -1}).table["verdict"] for fit in (natural, coded)]
    assert signs[0].equals(signs[1])


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@given(st.integers(0, 1000))
def test_weighted_least_squares_is_statsmodels(seed):
    rng = np.random.default_rng(seed)
    X, weights = pd.DataFrame(rng.normal(size=(15, 2)), columns=["a", "b"]), rng.uniform(0.1, 9, 15)
    y = X["a"] + rng.normal(size=15)
    ours, theirs = (
        sl.fit_metamodel(X, y, weights=weights),
        sm.WLS(y, sm.add_constant(X), weights).fit(),
    )
    assert ours.table[["low", "high"]].to_numpy() == pytest.approx(theirs.conf_int().to_numpy())
    assert ours.r_squared == pytest.approx(theirs.rsquared)
    without_first = sm.WLS(y[1:], sm.add_constant(X)[1:], weights[1:]).fit()
    predicted = ours.cross_validate().table["predicted"][0]
    assert predicted == pytest.approx(without_first.params.to_numpy() @ [1, *X.iloc[0]])


def test_unequal_variances_and_their_remedies():
    points = pd.concat([COMPOSITE.coded] * 10, ignore_index=True)
    y = np.exp(points["A"]) * np.random.default_rng(0).normal(size=90)
    with pytest.warns(sl.SimlabWarning, match="weighted least squares"):
        sl.fit_metamodel(points, y)
    assert not sl.fit_metamodel(points, y, weights=np.exp(-2 * points["A"])).cautions


def shape_of(design, surface):
    return sl.fit_metamodel(design, surface(design.coded), terms="quadratic").canonical()


def test_a_long_peak_is_a_peak():
    assert shape_of(COMPOSITE, lambda x: -2 * x["A"] ** 2 - 50 * x["B"] ** 2).kind == "peak"


def test_a_corner_of_the_box_is_not_inside():
    five = sl.central_composite(5)
    assert not shape_of(five, lambda x: -((x - 1.9) ** 2).sum(axis=1)).inside
    assert shape_of(five, lambda x: -((x - 0.9) ** 2).sum(axis=1)).inside


def test_a_shape_made_of_noise():
    runs = sl.run_design(lambda rng, A, B: rng.normal(), COMPOSITE, n_replications=3, rng=0)
    with pytest.warns(sl.SimlabWarning, match="stands out from the noise"):
        sl.fit_metamodel(COMPOSITE, runs, terms="quadratic").canonical()
