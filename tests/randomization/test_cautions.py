import numpy as np
import pytest
from scipy import stats

import simlab as sl


def test_a_ratio_is_not_centred_on_zero():
    x, y = np.arange(1.0, 6), np.arange(11.0, 16)
    with pytest.warns(sl.SimlabWarning, match="takes 0 to mean no difference"):
        sl.permutation_test(x, y, statistic=lambda a, b: a.mean() / b.mean())
    for right in (lambda a, b: np.log(a.mean() / b.mean()), lambda a, b: abs(a.mean() - b.mean())):
        assert sl.permutation_test(x, y, statistic=right).pvalue == 2 / 252


@pytest.mark.parametrize("test", [sl.permutation_test, sl.rank_test, sl.bootstrap_test])
def test_few_wide_values_against_many_narrow_ones(test):
    wide, narrow = (stats.norm.ppf((np.arange(n) + 0.5) / n) for n in (8, 32))
    with pytest.warns(sl.SimlabWarning, match='statistic="welch"'):
        test(narrow, 4 * wide, rng=0)
    assert not sl.permutation_test(narrow, 4 * wide, statistic="welch", rng=0).cautions
    assert not test(narrow + 50, wide, rng=0).cautions


def test_pairs_that_are_tested_apart():
    rng = np.random.default_rng(0)
    x = rng.normal(size=10)
    with pytest.warns(sl.SimlabWarning, match="paired=True"):
        sl.permutation_test(x, x + rng.normal(0.3, 0.1, 10))
