"""Answers for chapter 15, Three ways to resample."""

from simlab.course.exercises.keys import Key, between, near

_ALL_BELOW = 0.9**20  # 100,000 sets of uniforms measure this with a standard error of 0.001.

# Each was measured with 4,000 studies. The tolerances are four standard errors of 200 and of 500.
_T_ON_RESAMPLES = 0.29
_THIRD_TO_EIGHTH = 0.883

_PERCENTAGE = "Give a share between 0 and 1, not a percentage."

KEYS = {
    1: Key(
        right=near(199),
        lesson="The range of r runs leaves out 2 of r + 1 equally likely pieces.",
        hint="Find the smallest r for which 1 − 2 / (r + 1) reaches 0.99.",
        mistakes=[
            (between(99, 100), "That leaves 1% in each tail. The two tails must share the 1%."),
            (
                between(200, 201),
                "Nearly: r runs cut the line into r + 1 pieces, and exactly 99% is enough.",
            ),
            (between(1999, 2000), "That puts ten runs in each tail: wise, but not the fewest."),
        ],
    ),
    2: Key(
        right=near(_ALL_BELOW, 0.0045),
        lesson="The true height at the longest timing is the largest of 20 uniform numbers.",
        hint="How likely is the largest of 20 uniform numbers to be below 0.9?",
        mistakes=[
            (
                near(1 - _ALL_BELOW, 0.0045),
                "That is the opposite event. A large tail means a height below 0.9.",
            ),
            (
                between(0.045, 0.051),
                "That is the tail's average share. How often does its share exceed a tenth?",
            ),
            (near(100 * _ALL_BELOW, 0.45), _PERCENTAGE),
        ],
    ),
    3: Key(
        right=near(_T_ON_RESAMPLES, 0.13),
        lesson="The spread of bootstrap runs is already the uncertainty: do not divide it by √r.",
        hint="In each study, collect new data, bootstrap them, and pass .runs to mean_interval.",
        mistakes=[
            (
                between(0.78, 0.98),
                "That looks like the percentile interval. Pass its .runs to sl.mean_interval.",
            ),
            (
                between(0, 0.16),
                "Too low. Check that each study collects new data, and that the method is "
                "'bootstrap', not 'none'.",
            ),
            (near(100 * _T_ON_RESAMPLES, 13), _PERCENTAGE),
        ],
    ),
    4: Key(
        right=near(_THIRD_TO_EIGHTH, 0.057),
        lesson="Here about half the runs fall below the truth, though their mean is far above it.",
        hint="Sort the .runs of method='direct' with 10 replications, and return two of them.",
        mistakes=[
            (
                between(0.66, 0.83),
                "That is what the t interval gives, or ends that are one place too high. "
                "The 3rd and 8th sorted runs have the indices 2 and 7.",
            ),
            (between(0.96, 1), "That interval is too wide. Leave out two runs at each end."),
            (between(0.15, 0.4), "Sort the runs before you pick the 3rd and the 8th."),
            (near(100 * _THIRD_TO_EIGHTH, 5.7), _PERCENTAGE),
        ],
    ),
}
