"""Each check of code passes the lab's solution, and a right program in another style."""

import pytest

import simlab as sl
from simlab.course.exercises.checking import keys_of
from tests.course.exercises.labs.programs import solution, written
from tools.answer_boxes import export

LINDLEY = """
def f(arrive, pay, tills=1):
    free, trace = [0] * tills, []
    for i, (came, needs) in enumerate(zip(arrive, pay)):
        start = max(came, min(free))
        free[free.index(min(free))] = start + needs
        trace += [[came, "arrive", i], [start, "pay", i], [start + needs, "leave", i]]
    return sorted(trace)
"""
NO_QUEUE = """
def f(arrive, pay):
    times = {"arrive": np.array(arrive), "pay": np.array(arrive), "leave": np.add(arrive, pay)}
    yield from sorted((t, kind, i) for kind in times for i, t in enumerate(times[kind]))
"""
# A class, with one source of arrivals, and requests that are released by hand.
CANTEEN = """
class Hall:
    def __init__(self, servers, tills, room):
        self.env, self.room, self.log = simpy.Environment(), room, []
        self.desks = simpy.Resource(self.env, servers), simpy.Resource(self.env, tills)

    def door(self, arrive, serve, pay):
        for i in range(len(arrive)):
            yield self.env.timeout(arrive.pop(0) - self.env.now)
            self.log.append((self.env.now, "arrive", i))
            if sum(desk.count + len(desk.queue) for desk in self.desks) == self.room:
                self.log.append((self.env.now, "balk", i))
            else:
                self.env.process(self.diner(i, [serve[i], pay[i]]))

    def diner(self, i, needs):
        for desk, need, names in zip(self.desks, needs, [("order", "served"), ("pay", "leave")]):
            if need:
                yield (request := desk.request())
                self.log.append((self.env.now, names[0], i))
                yield self.env.timeout(need)
                self.log.append((self.env.now, names[1], i))
                desk.release(request)

def f(arrive, serve, pay, servers, tills, room=None):
    hall = Hall(servers, tills, room)
    hall.env.process(hall.door(arrive, serve, pay))
    hall.env.run(until=10**6)
    return hall.log
"""
OTHER_STYLE = {
    "L1.1": "lambda made, demand: [4 * made if d > made else 5 * d - made for d in demand]",
    "L1.2": "lambda rng, n: [rng.poisson(rng.choice([70, 110], p=[0.7, 0.3])) for _ in range(n)]",
    "L1.5": "lambda x: list(stats.ttest_1samp(x, 0).confidence_interval())",
    "L2.2": "lambda n, s, t, f: 4.0 * n + 75 * (s == 4) + 25 * (t == 3) + 45 * f",
    "L2.4": "lambda n, room, f: ['Servery', 'Tills'][f] if n < room else 'Shop'",
    "L2.5": "lambda s, serve, t, pay: 1 / max(serve / 60 / s, pay / 60 / t)",
    "L3.2": NO_QUEUE,
    "L3.3": LINDLEY,
    "L3.5": "lambda t: sum(x * {'pay': 1, 'arrive': -1}.get(k, 0) for x, k, _ in t) * 3 / len(t)",
    "L3.6": "lambda t, v, end: np.mean([v[sum(x <= s for x in t) - 1] for s in range(end)])",
    "L4.2": NO_QUEUE,
    "L4.3": LINDLEY,
    **dict.fromkeys(["L4.4", "L4.5", "L4.7", "L5.2", "L5.4", "L5.6"], CANTEEN),
    "L5.3": "lambda d: np.mean(["
    "sum((d.arrive <= t) & (t < d.leave)) for t in range(int(d.leave.max()))])",
    "L5.7": """
def f(model):
    diners = random_diners(60, 10, 40, 30)
    ours = sl.models.canteen_trace(*diners, 2, 2, 6)["leave"]
    day = table(model(*diners, servers=2, tills=2, room=6))
    return np.allclose(day["leave"], ours, equal_nan=True)
""",
    "L6.1": "lambda u, mean: stats.expon(scale=mean).ppf(u)",
    "L6.2": "lambda u, values, chances: np.array(values)[np.cumsum(chances) > u][0]",
    "L6.3": "lambda rng, n: [10 + 15 * u if u < 0.8 else 150 * u - 95 for u in rng.random(n)]",
    "L6.6": """
def f(rng, n):
    rows = np.array([[rng.exponential(m) for m in (20, 50, 20)] for _ in range(n)])
    return [list(np.cumsum(rows[:, 0])), rows[:, 1], rows[:, 2]]
""",
    "L7.2": """
def f(log):
    log["payment"] = log["payment"].map(lambda x: x[:4].lower(), na_action="ignore")
    return log.query("door > -1").groupby("id", as_index=False).first()
""",
    "L7.5": "lambda x: [np.log(stats.gmean(x)), pd.Series(np.log(x)).std()]",
    "L7.6": "lambda x, n, e: [sum((a <= x) & (x < b)) / n / (b - a) * 60 for a,b in zip(e, e[1:])]",
    "L8.1": "lambda d: [len(d) - d.served.count(),"
    "*d[['arrive', 'served', 'leave']].diff(axis=1).mean()[1:]]",
    "L8.2": "lambda model, real: stats.ttest_rel(model, real).confidence_interval()",
    "L8.4": "lambda r, s, e: [min(s[i] - r[i], s[i] - e[i - 1]) for i in range(1, len(r))]",
    "L9.1": "lambda model, n, seed: list(map(model, np.random.default_rng(seed).spawn(n)))",
    "L9.3": """
def f(pilot, h):
    n, error = len(pilot), stats.t.isf(0.025, len(pilot) - 1) * stats.tstd(pilot)
    while error / n**0.5 > h:
        n += 1
    return n
""",
    "L9.5": "lambda waits: [sum(column) / len(column) for column in zip(*waits)]",
    "L9.6": "lambda waits, warmup: [np.mean(run[warmup:]) for run in waits]",
    "L10.1": "lambda old, new, n, seed: sl.replicate(old, n, rng=seed)"
    " - sl.replicate(new, n, rng=seed)",
    "L10.4": """
def f(rng, saved):
    flipped = [sum(x if rng.random() < 0.5 else -x for x in saved) for _ in range(2000)]
    return (1 + sum(total >= sum(saved) for total in flipped)) / 2001
""",
    "L10.5": "lambda a, b, k: stats.ttest_rel(a, b, alternative='greater')[1] * (k - 1) < 0.05",
    "L11.1": "lambda k: [[1 if row >> i & 1 else -1 for i in range(k)] for row in range(2**k)]",
    "L11.2": "lambda column, y: 2 * np.polyfit(column, y, 1)[0]",
    "L11.4": "lambda a, b, y: sum(s * our_effect(a[b == s], y[b == s]) for s in (1, -1)) / 2",
    "L12.1": "lambda rng, c: rng.multinomial(len(c), [1 / len(c)] * len(c)) @ c / (15 * len(c))",
    "L12.2": """
def f(rng, counts, serving):
    logs = pd.Series(np.log(serving)).sample(frac=1, replace=True, random_state=rng)
    share = rng.uniform(0.05, 0.15) + rng.uniform(0.05, 0.15)
    rates = list(sum(rng.choice(counts, len(counts))) / 15 / len(counts))
    return dict(share=share, sigma=logs.std(), mu=logs.mean(), rates=rates)
""",
    "L12.3": "lambda x: [sorted(x)[int(share * len(x))] for share in (0.05, 0.95)]",
}


def test_every_check_of_code_is_tried():
    keys = {label: key for lab in range(1, 13) for label, key in keys_of(f"L{lab}").items()}
    assert {label for label in keys if not export(keys[label])} - {"L11.7"} == set(OTHER_STYLE)


@pytest.mark.parametrize("label", OTHER_STYLE)
def test_two_styles_pass(label):
    for source in (solution(label), OTHER_STYLE[label]):
        feedback = sl.check(label, written(label, source))
        assert feedback.correct, feedback.message


@pytest.mark.parametrize("sign", [1, -1])
def test_either_half_of_the_design_passes(sign):
    assert sl.check("L11.7", [(a, sign * a * b, b) for a in (1, -1) for b in (-1, 1)])
