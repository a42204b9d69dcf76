"""Answers for chapter 14, Inference errors."""

from simlab.course.exercises.keys import Key, Match, between, near

# At 80% coverage, κ / (1 + κ) is the squared ratio of t's 90th and 95th percentiles on 9 df.
_SHARE_SEEN = (1.38303 / 1.83311) ** 2
_OBSERVATIONS = _SHARE_SEEN / (1 - _SHARE_SEEN) * 10 * 4000 / 1.5

# From 20,000 studies. Over sets of 1,000 studies, the factor has a standard deviation of 0.7.
_FACTOR = 17.5

# From 4,000 experiments. 300 measure it with a standard error of 0.023.
_FITTED_COVERAGE = 0.194


def _within_two_percent(value: float) -> Match:
    return near(value, 0.02 * value)


KEYS = {
    1: Key(
        right=near(0.5965, 0.007),
        lesson="Averaging 20 runs leaves the data as the larger error, and the interval omits it.",
        hint="Find κ, multiply the 97.5th percentile of t by √(κ/(1+κ)), and take Pr(|T| ≤ that).",
        mistakes=[
            (near(0.9233, 0.007), "Divide the run noise by the 20 replications to get κ."),
            (near(0.5112, 0.007), "That is for a 90% interval. This one uses t's 97.5% point."),
            (near(0.2690, 0.007), "κ/(1+κ) is a share of the variance. Take its square root."),
            (near(0.7983, 0.007), "That is Pr(T ≤ ...). The interval can miss on either side."),
            (near(59.65, 0.7), "Give a share between 0 and 1, not a percentage."),
        ],
    ),
    2: Key(
        right=_within_two_percent(_OBSERVATIONS),
        lesson="She would have to observe nearly as many cars as she simulates.",
        hint="Find the κ that makes predicted(κ, 10) equal 0.8. Solve κ = 1.5 n / (r L) for n.",
        mistakes=[
            (_within_two_percent(_OBSERVATIONS / 10), "That is for one run. She averages ten."),
            (
                _within_two_percent(_OBSERVATIONS * 5000 / 4000),
                "L is the 4,000 cars that are counted, without the warm-up.",
            ),
            (
                _within_two_percent(_OBSERVATIONS * (1 - _SHARE_SEEN)),
                "The squared ratio of the two percentiles is κ/(1+κ). Solve that for κ.",
            ),
        ],
    ),
    3: Key(
        right=near(_FACTOR, 2.8),
        lesson="The intervals are about a seventeenth of the width that they need.",
        hint="Divide each study's absolute error by its half-width, and take the 90th percentile.",
        mistakes=[
            (
                between(5.4, 10.2),
                "That is about half of what is needed. Divide by the half-width, not the whole "
                "width, and take the 90th percentile of the ratios, not their mean or median.",
            ),
        ],
    ),
    4: Key(
        right=near(_FITTED_COVERAGE, 0.092),
        lesson="Knowing the family does not help, because its parameters are still estimates.",
        hint="Each experiment collects data, fits both inputs, and returns a ten-run interval.",
        mistakes=[
            (
                between(0.72, 0.97),
                "That is what the true models give, or a new fit for every run. Fit once in each "
                "experiment, and use that fit for all ten runs.",
            ),
            (
                between(0, 0.102),
                "Check that the runs have 1,000 cars, that scale is the mean and not the rate, and "
                "that every experiment collects its own data.",
            ),
            (between(10.2, 28.6), "Give a share between 0 and 1, not a percentage."),
        ],
    ),
}
