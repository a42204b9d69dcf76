import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from simlab._core import streams
from simlab._core.resamples import draws


def test_split_mix_gives_the_published_sequence():
    published = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert draws.split_mix(np.uint64(1234567), 3).tolist() == published


@pytest.mark.parametrize("lag", [1, 2, 1000])
def test_positions_are_uniform_and_independent(lag):
    rng = np.random.default_rng(0)
    bits = np.concatenate([draws.random_bits(rng, 1, 1000)[0] for _ in range(400)])
    pairs = (bits.astype(np.int64) * 10 >> 32).reshape(-1, 2, lag)
    assert stats.chisquare(np.bincount((10 * pairs[:, 0] + pairs[:, 1]).ravel())).pvalue > 1e-4


@given(st.integers(2**32, 2**64 - 1), st.integers(0, 10**6), st.integers(0, 2**33))
def test_a_run_gets_the_stream_that_its_error_message_names(root, system, replication):
    ours = streams.at(root, system, replication)
    plain = np.random.default_rng([root, system, replication])
    assert ours.random() == plain.random()
    assert ours.spawn(2)[1].random() == plain.spawn(2)[1].random()
