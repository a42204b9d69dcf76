import numpy as np
import pytest
import statsmodels.api as sm

import simlab as sl


def valid_pair(rng):
    return rng.multivariate_normal([50, 50], [[1, 0.7], [0.7, 1]], 25).T


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_both_tests_agree_with_statsmodels():
    real, simulated = valid_pair(np.random.default_rng(0))
    for ours, x, y, expected in [
        (sl.validate_trace(real, simulated), simulated + real, simulated - real, [0, 0]),
        (sl.naive_trace_test(real, simulated), real, simulated, [0, 1]),
    ]:
        fit = sm.OLS(y, sm.add_constant(x)).fit()
        test = fit.f_test((np.eye(2), expected))
        assert (ours.statistic, ours.pvalue, ours.intercept, ours.slope) == pytest.approx(
            (test.fvalue, test.pvalue, *fit.params)
        )
        assert ours.plot().lines[0].get_ydata() == pytest.approx(y)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize(
    ("test", "expected"), [(sl.validate_trace, 0.05), (sl.naive_trace_test, 0.41)]
)
def test_how_often_a_valid_model_is_rejected(test, expected):
    rate = sl.rejection_rate(lambda rng: test(*valid_pair(rng)), n_experiments=3000, rng=0)
    assert rate.estimate == pytest.approx(expected, abs=4 * rate.standard_error)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_degenerate_records():
    real = np.array([0.1, 0.7, 0.3, 1.9])
    assert sl.validate_trace(real * 0.3, real * (0.1 + 0.2)).pvalue == 1
    assert sl.validate_trace([2, 2, 2], [2, 2, 2]).pvalue == 1
    assert sl.validate_trace(real, real + 0.1).pvalue == 0
    with pytest.raises(ValueError, match="real and simulated must be equally long"):
        sl.validate_trace(real, real[:3])


@pytest.mark.parametrize(("bug", "wrong"), [(False, []), (True, ["mill_repair"])])
def test_a_wrong_sign_exposes_the_planted_bug(bug, wrong):
    factors = sl.models.line_factors().loc[["mill_cycle", "mill_repair", "oven_repair"]]
    design = sl.full_factorial(factors)

    def model(rng, **x):
        return sl.models.production_line(rng, bug=bug, **x)

    fit = sl.fit_metamodel(design, sl.run_design(model, design, n_replications=8, crn=True, rng=0))
    result = sl.check_signs(fit, factors["sign"])
    assert result.wrong == wrong
    assert len(result.plot().collections) == 1 + bug
