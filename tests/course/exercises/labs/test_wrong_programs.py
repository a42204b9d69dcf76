"""Each check of code refuses the solution with one slip in it, and names that slip."""

import pytest

from tests.course.exercises.labs.programs import advice, cases, names_of, slipped
from tests.course.exercises.labs.test_right_programs import OTHER_STYLE

REPAIRS = [
    (">= room", "> room", '"balk" of diner 2'),
    ("Resource(env, tills)", "Resource(env, 100)", '"pay" of diner'),
    ("pay[i]", "serve[i]", '"leave" of diner 0'),
]
# The text to replace, its replacement, and some of what the check should then say.
SLIPS = {
    "L1.1": [
        ("np.minimum(made, demand)", "demand", "more than you made"),
        ("1 * made", "1 * sold", "throws away"),
        ("np.minimum", "min", "np.minimum"),
        ("return", "x =", "returned nothing"),
    ],
    "L1.2": [
        ("110, 70", "70, 110", "wrong way round"),
        ("rng.random(n)", "np.random.rand(n)", "none from `np.random`"),
        ("rng.poisson(means)", "np.where(wet, rng.poisson(110), rng.poisson(70))", "only 2"),
        ("rng.poisson(means)", "rng.poisson(82, n)", "either wet or dry"),
        ("    wet =", "    rng = np.random.default_rng(1)\n    wet =", "fixed seed"),
        ("rng.poisson(means)", "np.sort(rng.poisson(means))", "are sorted"),
    ],
    "L1.5": [
        (", ddof=1", "", "ddof=1"),
        ("0.975", "0.95", "90% interval"),
        ("np.sqrt(n)", "n", "not by n"),
        ("np.sqrt(n)", "sqrt(n)", "np.sqrt"),
    ],
    "L2.2": [
        ("4 * lost", "lost", "costs €4"),
        ("45 if fridge else 0", "45", "nothing if not"),
        ("(servers - 3) + 25 * (tills - 2)", "servers + 25 * tills", "beyond three"),
    ],
    "L2.4": [
        (">=", ">", "already full"),
        (">= room", ">= 20", "argument `room`"),
        (">= room", ">= room and not uses_fridge", "Ask first"),
    ],
    "L2.5": [
        ("min(", "max(", "slower station"),
        (" * 60", "", "a second"),
        (", tills *", " + tills *", "TypeError"),
    ],
    "L3.2": [
        ("clock + pay", "pay", "as the time on the clock"),
        ("heapq.heappush(events, (clock +", "events.append((clock +", "back in time"),
        ("heapq.heappush(events, (clock +", "trace.append((clock +", "back in time"),
        ("trace.append((clock, 'pay', diner))", "pass", 'Record "pay"'),
        ("'leave'", "kind", "endless loop"),
        ("    return trace", "        return trace", "inside the loop"),
    ],
    "L3.3": [
        ("popleft()", "pop()", "waited longest"),
        ("        else:\n            busy = False\n", "", "mark the till as free"),
        ("busy = True", "pass", "Every till is busy"),
        ("clock + pay", "arrive[diner] + pay", "counted from the arrival"),
        ("pay[diner]", "pay[0]", "another diner's time"),
        ("queue.popleft()", "queue[0]", "endless loop"),
        ("elif queue:", "elif True:", "before you take one"),
        ("'pay'", "'start'", "The kinds are"),
    ],
    "L3.5": [
        ("'pay'", "'leave'", "includes the paying"),
        ("np.mean", "np.sum", "the total"),
        ("arrived[diner])", "[t for t, _, i in trace if i == diner][0])", "too slow"),
    ],
    "L3.6": [
        (" / end", "", "the area"),
        ("[*times, end]", "[0, *times]", "gap before it"),
        ("np.sum(durations * values) / end", "np.mean(values)", "plain mean"),
        ("np.sum(durations * values) / end", "round(durations @ values / end, 2)", "not round"),
    ],
    "L4.2": [
        ("yield env.timeout(pay", "env.timeout(pay", "needs `yield`"),
        ("timeout(pay[i])", "timeout(env.now + pay[i])", "takes a length"),
        ("env.run()", "pass", "trace is empty"),
        ("env.timeout(pay[i])", "pay[i]", "Yield an event"),
        ("timeout(arrive[i])", "timeout(sum(arrive[:i + 1]))", "as gaps"),
    ],
    "L4.3": [
        ("yield turn", "pass", "`yield` the request"),
        ("capacity=tills", "capacity=1", "capacity that was passed in"),
        ("cash_desks.request()", "simpy.Resource(env, tills).request()", "Every till is busy"),
        ("cash_desks.request()", "tills.request()", "name of its own"),
    ],
    "L4.4": [
        ("timeout(pay[i])", "timeout(serve[i])", "other station"),
        ("capacity=servers", "capacity=tills", "server"),
        ("trace.append((env.now, 'served', i))", "pass", "Record it"),
    ],
    "L4.5": [
        (">= room", "> room", ">= room"),
        ("inside -= 1", "pass", "count down"),
        ("            return\n", "", "Use `return`"),
        ("nonlocal inside", "pass", "use nonlocal"),
        ("inside >= room", "len(servery.queue) >= room", "Count everyone"),
    ],
    "L4.7": [
        ("serve[i] > 0", "True", "straight to the tills"),
        (
            "yield from visit(i, cash",
            "if not serve[i]:\n            with servery.request() as x:\n                yield x"
            "\n        yield from visit(i, cash",
            "request no server",
        ),
        ("inside >= room", "inside >= room and serve[i]", "Count everyone"),
        ("yield from visit(i, servery", "visit(i, servery", '"order" of diner'),
    ],
    "L5.2": REPAIRS,
    "L5.3": [
        ("len(stays)", "len(day)", "not those who balked"),
        ("day['leave'].max()", "day['arrive'].max()", "last diner leaves"),
        ("entering_rate * ", "", "That is W"),
        ("day['arrive']", "day['order']", "starts at `arrive`"),
        ("stays.mean()", "sum(day['leave'])", "NaN is an empty cell"),
    ],
    "L5.4": REPAIRS,
    "L5.6": REPAIRS,
    "L5.7": [
        ("221", "220", "rejects a sound canteen"),
        (" and day['leave'].fillna(-1).tolist() == [110, 221, 115, 122, -1]", "", "2 of the 4"),
        ("    day =", "    return True\n    day =", "0 of the 4"),
        ("    day =", "    return 'yes'\n    day =", "True or False"),
    ],
    "L6.1": [
        ("1 - u", "u", "F(x) = 1 - u"),
        ("-mean", "mean", "sign"),
        ("-mean", "-1 / mean", "rate"),
    ],
    "L6.2": [
        ("total +=", "total =", "running total"),
        ("return value\n", "return values.index(value)\n", "not its position"),
        ("u < total", "u > total", "should give 1"),
    ],
    "L6.3": [
        ("< 0.8", "< 0.2", "wrong way round"),
        (
            "np.where(by_card, rng.uniform(10, 22, n), ",
            "(0.8 * rng.uniform(10, 22, n) + 0.2 * ",
            "averaged",
        ),
        ("rng.random(n)", "rng.random()", "Everyone pays"),
    ],
    "L6.6": [
        ("rng.spawn(3)", "[rng] * 3", "serving times changed"),
        (".cumsum()", "", "not in order"),
        ("exponential(50", "exponential(1 / 50", "mean of 50"),
        (
            "rng.spawn(3)",
            "map(np.random.default_rng, [rng.integers(99)] * 3)",
            "same random numbers",
        ),
    ],
    "L7.2": [
        ("log = log.drop_duplicates()", "log.drop_duplicates()", "431 repeated rows"),
        ("drop_duplicates()", "drop_duplicates().dropna()", "went to the shop"),
        (">= 0", "> 0", "exactly time 0"),
        (">= 0", "< 9000", "6 arrivals"),
        (".str.strip()", "", "'card '"),
        ("log = log.drop", "log = raw.drop", "not `raw`"),
    ],
    "L7.5": [
        ("np.log(x)", "x", "Take logarithms"),
        ("std", "var", "variance"),
        ("np.log(", "np.log10(", "natural"),
    ],
    "L7.6": [
        (" / 60", "", "a second"),
        ("n_days * ", "", "number of days"),
        ("np.diff(edges)", "edges[1]", "differ in length"),
    ],
    "L8.1": [
        ("day['served'].isna", "day['leave'].isna", "may have no `leave`"),
        ("day['leave'] - day['served']", "day['leave'] - day['arrive']", "not at the door"),
        ("    at_servery =", "    day = day.dropna()\n    at_servery =", "Do not drop rows"),
    ],
    "L8.2": [
        ("model - real", "real - model", "model minus"),
        (", ddof=1", "", "ddof=1"),
        ("np.std(errors", "np.std(real", "those differences"),
    ],
    "L8.4": [
        ("np.maximum(ready[1:], end[:-1])", "end[:-1]", "no diner ready"),
        ("np.maximum(ready[1:], end[:-1])", "ready[1:]", "is not a pause"),
        ("end[:-1]", "end[1:]", "not this diner's own"),
    ],
    "L9.1": [
        ("[seed, i]", "seed", "all alike"),
        ("[seed, i]", "seed + i", "not the sum"),
        ("[seed, i]", "i", "argument `seed`"),
        ("[model(", "[lost(", "results of `model`"),
        ("[seed, i]", "", "same seed gave different"),
        (
            "np.random.default_rng([seed, i])) for",
            "g) for g in [np.random.default_rng(seed)] for",
            "share one",
        ),
    ],
    "L9.3": [
        ("np.ceil(n)", "n", "not down"),
        ("max(len(pilot), ", "(", "Never return fewer"),
        (" ** 2", "", "Square"),
    ],
    "L9.5": [
        ("axis=0", "axis=1", "each run"),
        ("axis=0", "", "one mean"),
        ("mean", "sum", "total"),
    ],
    "L9.6": [
        (":, warmup", "warmup", "deleted runs"),
        ("axis=1", "axis=0", "axis=1"),
        ("warmup:", "warmup + 1:", "too many"),
    ],
    "L10.1": [
        ("run(old, i) - run(new, i)", "run(new, i) - run(old, i)", "wrong sign"),
        ("run(new, i)", "run(new, i + n)", "same seed"),
        ("[seed, i]", "seed", "all alike"),
        (
            "run(old, i) - run(new, i) for i in range(n)",
            "old(g) - new(g) for g in np.random.default_rng(seed).spawn(n)",
            "new generator",
        ),
    ],
    "L10.4": [
        (">=", ">", "equals the real one"),
        (">=", "<=", "at least as large"),
        ("totals >=", "abs(totals) >=", "positive totals"),
        ("len(saved))", "1)", "its own sign"),
        ("rng.choice", "np.random.default_rng(0).choice", "fixed seed"),
    ],
    "L10.5": [
        (" / (k - 1)", "", "by k - 1"),
        ("(k - 1)", "k", "and not k"),
        ("costs - rival", "rival - costs", "high cost is bad"),
        ("ddof=1", "", "ddof=1"),
        ("np.sqrt(len(d))", "len(d)", "cannot name the cause"),
        (" / np.sqrt(len(d))", "", "square root of n"),
    ],
    "L11.1": [
        ("[-1, 1]", "[0, 1]", "-1 and 1"),
        ("repeat=k", "repeat=3", "4 rows of 2"),
        ("[-1, 1]", "[1, 1]", "twice"),
        ("[-1, 1]", "['-1', '1']", "numbers"),
    ],
    "L11.2": [
        ("mean", "sum", "not totals"),
        ("column ==", "-column ==", "high level minus"),
        ("[column == -1]", "", "half of it"),
    ],
    "L11.4": [
        ("return ", "return 2 * ", "half of that"),
        ("a * b", "-a * b", "high level"),
        ("a * b", "a", "halve"),
    ],
    "L12.1": [
        (" / 15", "", "Divide by 15"),
        ("len(counts), len(counts)", "len(counts), 1", "only one day"),
        (
            "rng.integers(0, len(counts), len(counts))",
            "rng.permutation(len(counts))",
            "with replacement",
        ),
        ("0, len(counts),", "1, len(counts),", "never drawn"),
        ("counts[rows]", "np.array([rng.choice(x, len(x)) for x in counts.T]).T", "whole rows"),
    ],
    "L12.2": [
        ("rng.choice(serving, len(serving))", "serving", "to a resample"),
        ("np.log(", "(", "logarithms"),
        ("len(serving)", "10", "to a resample"),
        ("triangular(0.1, 0.2, 0.3)", "uniform(0.1, 0.3)", "triangular"),
        ("'share'", "'fridge'", "Return a dict"),
    ],
    "L12.3": [
        ("5), np.percentile(values, 95", "2.5), np.percentile(values, 97.5", "middle 95%"),
        ("5), np.percentile(values, 95", "0.05), np.percentile(values, 0.95", "not 0.05"),
        ("95", "90", "95th"),
    ],
}


def test_every_check_of_code_meets_three_wrong_programs():
    assert {label for label, slips in SLIPS.items() if len(slips) >= 3} == set(OTHER_STYLE)


@pytest.mark.parametrize(("label", "old", "new", "words"), cases(SLIPS))
def test_a_slip_is_named(label, old, new, words):
    assert words in advice(label, slipped(label, old, new))


@pytest.mark.parametrize(
    ("label", "model", "kind"),
    [("L5.2", "a", "order"), ("L5.4", "b", "balk"), ("L5.6", "c", "pay")],
)
def test_a_planted_bug_fails_and_is_not_given_away(label, model, kind):
    message = advice(label, names_of(5)[f"model_{model}"])
    assert f'The first event that differs is "{kind}"' in message.splitlines()[-1]


def test_a_server_who_waits_for_the_till_is_named():
    assert "Release the server sooner" in advice("L4.5", names_of(5)["model_a"])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([[-1, -1, -1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], "server is at +1 in 1"),
        ([[-1, -1, -1], [1, 1, -1], [-1, -1, 1], [1, 1, 1]], "server and the till"),
        ([[0, 0, 0], [1, 1, 0], [0, 1, 1], [1, 0, 1]], "-1 and 1"),
        ([[1, 1, 1], [1, 1]], "4 rows of 3"),
    ],
)
def test_an_unbalanced_design_is_refused(rows, words):
    assert words in advice("L11.7", rows)
