import numpy as np
import pytest
from scipy import stats

import simlab as sl

few = {"n_resamples": 499, "rng": 0}


@pytest.mark.parametrize("n", [2, 3, 10])
def test_too_few_values(n):
    with pytest.warns(sl.SimlabWarning, match="too few to resample.*studentized"):
        sl.bootstrap(np.arange(n), **few)


def test_only_the_median_does_not_vary():
    with pytest.warns(sl.SimlabWarning, match="The data vary, but the median"):
        found = sl.bootstrap(np.random.default_rng(0).poisson(3, 300), statistic="median", **few)
    assert found.conclusion == "Nearly every resample puts the median of x at 3."


@pytest.mark.parametrize("statistic", [np.max, lambda x: np.quantile(x, 0.99)])
def test_a_tail_that_the_data_cannot_show(statistic):
    with pytest.warns(sl.SimlabWarning, match="extreme"):
        sl.bootstrap(stats.norm.ppf(np.linspace(0.02, 0.98, 30)), statistic=statistic, **few)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_the_studentized_interval_is_archs():
    from arch.bootstrap import IIDBootstrap

    x = np.random.default_rng(0).exponential(size=20)
    theirs = IIDBootstrap(x, seed=0).conf_int(
        np.mean, 9999, "studentized", std_err_func=lambda _, v: np.array([stats.sem(v)])
    )
    ours = sl.bootstrap(x, method="studentized", n_resamples=49_999, rng=0)
    assert [ours.low, ours.high] == pytest.approx(theirs.ravel(), rel=0.03)


@pytest.mark.parametrize("options", [{"statistic": "median"}, {"scheme": "stationary"}])
def test_what_cannot_be_studentized(options):
    with pytest.raises(ValueError, match="for method='studentized'"):
        sl.bootstrap(np.arange(30), method="studentized", **options)
