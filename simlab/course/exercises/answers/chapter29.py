"""Answers for chapter 29, A study with many outputs."""

from simlab.course.exercises.keys import Key, between, each, near

_ANY = between(-float("inf"), float("inf"))
_FAMILYWISE = near(1 - 0.95**40, 0.006)
_LEVEL = near(1 - 0.05 / 40, 0.00006)

_WIDER = 3.3415 / 1.9600  # the normal quantile for 60 intervals, over that for one


KEYS = {
    1: Key(
        right=each(_FAMILYWISE, _LEVEL),
        lesson="Without the correction, most such studies have an interval that misses.",
        hint="Count the intervals, and find the chance that all of them hold. The correction "
        "divides the 0.05 equally among them.",
        mistakes=[
            (
                each(near(0.95**40, 0.006), _ANY),
                "That is the chance that all 40 hold. We want the chance that at least one misses.",
            ),
            (
                each(near(2, 0.001), _ANY),
                "40 × 0.05 is the expected number of misses. A chance cannot be above 1.",
            ),
            (
                each(near(1 - 0.95**10, 0.006), _ANY),
                "That counts only the outputs. Each of the 4 scenarios has 10 intervals.",
            ),
            (
                each(_FAMILYWISE, near(0.05 / 40, 0.00006)),
                "The second number is each interval's error rate. Its level is 1 minus that.",
            ),
            (
                each(_FAMILYWISE, near(1 - 0.05 / 80, 0.00006)),
                "The second number is the probability for the t quantile. The level allows for "
                "both tails: 1 − α/m.",
            ),
            (
                each(_FAMILYWISE, _ANY),
                "The error rate is right. Give the level, 1 − α/m, to five decimal places.",
            ),
        ],
    ),
    2: Key(
        right=near(62.75, 0.26),
        lesson="A ratio of totals gives every patient the same weight.",
        hint="Divide the total minutes that late patients waited by their total number. "
        "np.nansum leaves out NaN.",
        mistakes=[
            (near(51, 0.1), "That gives each day the same weight. Give each patient the same."),
            (near(30.6, 0.1), "That counts a day with no late patient as a wait of 0 minutes."),
            (near(502, 0.5), "That is the total for an average day. Divide by patients, not days."),
        ],
    ),
    3: Key(
        right=near(200 * _WIDER**2, 4),
        lesson="Sixty times as many intervals need only about three times as many runs.",
        hint="The half-width is z·s/√n. Find z for one interval and for 60, and keep z/√n equal.",
        mistakes=[
            (near(200 * _WIDER, 3), "The half-width falls as 1/√n, so square the ratio."),
            (near(200 * 60), "The correction divides α by 60. The quantile grows far less."),
            (
                near(200 * (3.1440 / 1.9600) ** 2, 4),
                "An interval has two tails, so the quantile is at 1 − α/(2m).",
            ),
        ],
    ),
    4: Key(
        right=between(6.5, 18),  # about 12; 100 skewed days give a standard error of 1.2
        lesson="Once urgent patients go first, most of their wait is for the nurse.",
        hint='Run both hires with rule="urgent", and compare the output "urgent wait".',
        mistakes=[
            (between(-18, -6.5), "Check the sign: we want the doctor's value minus the nurse's."),
            (
                between(-5, 6.5),
                'The hires are that close on "wait", or in order of arrival. Use "urgent wait", '
                'with rule="urgent".',
            ),
        ],
    ),
}
