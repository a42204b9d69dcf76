"""Answers for chapter 22, Validation."""

from simlab.course.exercises.keys import Key, between, named, near

_SLOPE = 7 / 39.4

# From 100,000 experiments; 1,000 measure it with a standard error of 0.016.
_AVERAGED_RATE = 0.429

KEYS = {
    1: Key(
        right=near(_SLOPE, 0.003),
        lesson="The slope has the sign of the model's variance minus the real one.",
        hint="Divide Cov(D, T), the difference of the two variances, by Var(X + Y).",
        mistakes=[
            (near(0.8, 0.003), "That is the naive slope, of simulated on real."),
            (near(7 / 25, 0.003), "X and Y are correlated: Var(X + Y) includes their covariance."),
            (near(7 / 32.2, 0.003), "The covariance enters Var(X + Y) twice."),
            (near(-_SLOPE, 0.003), "The sign is reversed: the difference is simulated − real."),
        ],
    ),
    2: Key(
        right=near(0.1197, 0.003),
        lesson="One F test covers the mean and the variance, and eight days give it little power.",
        hint="Pass both arrays to sl.validate_trace, and take its pvalue.",
        mistakes=[
            (near(0.0729, 0.003), "That is the naive test. Use sl.validate_trace."),
            (near(0.1489, 0.003), "That is the naive test, axes swapped. Use sl.validate_trace."),
            (near(0.5234, 0.004), "That tests the slope alone. Test the intercept with it."),
            (near(0.0417, 0.003), "That is the paired t test, which compares only the means."),
        ],
    ),
    3: Key(
        right=named("lathe_cycle"),
        lesson="The belief was wrong, not the model: a slower lathe is cheaper, and keeps up.",
        hint='Run partial(line, measure="profit"), and give the name in check_signs(...).wrong.',
        mistakes=[
            (
                named("mill_repair"),
                "That is the planted bug. Use the sound line, without bug=True.",
            ),
            (
                named("mill_cycle", "paint_scrap"),
                "That coefficient is negative, as expected. Look for a positive one.",
            ),
        ],
    ),
    4: Key(
        right=near(_AVERAGED_RATE, 0.063),
        lesson="An average varies less than a day does, so the test rejects a perfect model.",
        hint="Draw 50 levels. Add noise once for the real days, and ten times for the replays.",
        mistakes=[
            (
                between(0.02, 0.08),
                "That is the rate when both sides are equally noisy. Average ten replays, each "
                "with its own noise, and leave the real day as it is.",
            ),
            (between(0.95, 1), "That looks like the naive test. Use sl.validate_trace."),
            (near(100 * _AVERAGED_RATE, 6.3), "Give a share between 0 and 1, not a percentage."),
        ],
    ),
}
