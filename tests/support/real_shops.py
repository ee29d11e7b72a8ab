"""Tiny shops with any mix of rules, and a brute force that steps tick by tick.

The brute force reads the constructor's arguments, so it shares nothing with shoplab.
"""

import random
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import permutations

from hypothesis import strategies as st

import shoplab as sl

RULES = ("alternatives", "setups", "calendars", "lags", "precedences", "frozen", "then")
OBJECTIVES = ("makespan", "tardiness", "flow-time", "late-jobs", "max-tardiness")
RULES_OF = {
    "job_shop": RULES,
    "flow_shop": ("setups", "calendars", "lags", "then"),
    "single_machine": RULES[1:],
}


@dataclass(frozen=True)
class RealShop:
    """Whole numbers, machines by position, and every step as {machine: duration}."""

    shop: str
    steps: list
    n_machines: int
    due: list
    weights: list
    release: list
    objective: str
    then: str | None = None
    families: list | None = None  # [job][step]
    setups: dict = field(default_factory=dict)
    calendars: dict = field(default_factory=dict)  # the keywords of each machine's Calendar
    lags: list | None = None
    precedences: tuple = ()
    until: int = 0
    frozen: dict = field(default_factory=dict)  # (job, step): (machine, start)
    unit: float = 1  # what the instance's times are multiplied by

    @cached_property
    def instance(self):
        def times(value):
            if isinstance(value, dict):
                return {key: times(item) for key, item in value.items()}
            if isinstance(value, list | tuple):
                return [times(item) for item in value]
            return value if value is None or isinstance(value, bool) else value * self.unit

        jobs = times(self.steps)
        if self.shop != "job_shop":
            jobs = [[time for step in route for time in step.values()] for route in jobs]
        instance = getattr(sl.Instance, self.shop)(
            [row[0] for row in jobs] if self.shop == "single_machine" else jobs,
            machine_names=range(self.n_machines),
            due=times(self.due),
            weights=self.weights,
            release=times(self.release),
            objective=self.objective,
            then=self.then,
            families=self.families,
            setups=times(self.setups),
            calendars={key: sl.Calendar(**item) for key, item in times(self.calendars).items()},
            lags=times(self.lags),
            precedences=self.precedences,
        )
        if not self.until:
            return instance
        return instance.with_frozen(self.schedule(self.frozen, instance), times(self.until))

    def schedule(self, plan, instance=None):
        """The Schedule of a plan, which is {(job, step): (machine, start)}."""
        rows = [
            [plan.get((job, step)) for step in range(len(route))]
            for job, route in enumerate(self.steps)
        ]
        starts = [[item and item[1] * self.unit for item in row] for row in rows]
        machines = [[item and item[0] for item in row] for row in rows]
        return sl.Schedule.from_starts(instance or self.instance, starts, machines=machines)

    def is_open(self, machine, tick):
        calendar = self.calendars.get(machine, {})
        if any(begin <= tick < end for begin, end in calendar.get("closed", ())):
            return False
        if "open" not in calendar:
            return True
        return any(
            (tick - begin) % calendar["every"] < end - begin for begin, end in calendar["open"]
        )

    def after(self, machine, tick, work):
        while work:
            work -= self.is_open(machine, tick)
            tick += 1
        return tick

    def may_start(self, machine, tick, duration):
        pauses = self.calendars.get(machine, {}).get("resumable", True)
        return all(
            self.is_open(machine, tick + offset) for offset in range(1 if pauses else duration)
        )

    def setup(self, machine, family, job, step):
        return self.setups.get(machine, {}).get((family, self.family(job, step)), 0)

    def family(self, job, step):
        return self.families[job][step] if self.families else job

    def lag(self, job, step):
        return self.lags[job][step] if self.lags else 0

    def values(self, completions):
        """Of the objective and, if there is one, of the second, in the instance's units."""
        jobs = list(zip(completions, self.due, self.weights, self.release, strict=True))
        late = [
            (end - due, weight) for end, due, weight, _ in jobs if due is not None and end > due
        ]
        values = {
            "makespan": max(completions) * self.unit,
            "tardiness": sum(time * weight for time, weight in late) * self.unit,
            "flow-time": sum(weight * (end - release) for end, _, weight, release in jobs)
            * self.unit,
            "late-jobs": sum(weight for _, weight in late),
            "max-tardiness": max((time for time, _ in late), default=0) * self.unit,
        }
        return tuple(values[name] for name in (self.objective, self.then) if name)

    # A state is (each job's next step, when each job is ready, each machine's end and family).

    def first_state(self):
        state = (0,) * len(self.steps), tuple(self.release), ((0, None),) * self.n_machines
        left = dict(self.frozen)
        while left:
            ready = (
                key
                for key in left
                if state[0][key[0]] == key[1] and key[0] in self.ready_jobs(state)
            )
            key = min(ready, key=lambda key: left[key][1])
            state, _ = self.place(state, key[0], *left.pop(key))
        return state

    def ready_jobs(self, state):
        unfinished = [job for job, step in enumerate(state[0]) if step < len(self.steps[job])]
        waiting = {after for before, after in self.precedences if before in unfinished}
        return [job for job in unfinished if job not in waiting]

    def place(self, state, job, machine, start=None):
        steps, ready, machines = state
        step = steps[job]
        duration = self.steps[job][step][machine]
        if start is None:
            before = [ready[first] for first, second in self.precedences if second == job]
            start = max(ready[job], self.until, *before)
            if duration:
                free, family = machines[machine]
                start = max(
                    start, self.after(machine, free, self.setup(machine, family, job, step))
                )
                while not self.may_start(machine, start, duration):
                    start += 1
        end = self.after(machine, start, duration)
        if duration:
            machines = _with(machines, machine, (end, self.family(job, step)))
        return (
            _with(steps, job, step + 1),
            _with(ready, job, end + self.lag(job, step)),
            machines,
        ), start

    def random_plan(self, rng):
        """A left-shifted plan, and its completions."""
        state, plan = self.first_state(), dict(self.frozen)
        while jobs := self.ready_jobs(state):
            begun = [job for job in jobs if state[0][job]] if self.shop == "flow_shop" else []
            job = rng.choice(begun or jobs)
            step = state[0][job]
            machine = rng.choice(list(self.steps[job][step]))
            state, start = self.place(state, job, machine)
            plan[job, step] = machine, start
        return plan, state[1]

    @cached_property
    def optimum(self):
        """The least `values`."""

        @cache
        def best(state):
            moves = [
                (job, on) for job in self.ready_jobs(state) for on in self.steps[job][state[0][job]]
            ]
            if not moves:
                return self.values(state[1])
            return min(best(self.place(state, *move)[0]) for move in moves)

        def of_order(order):
            state = self.first_state()
            for job in order:
                for machine in range(self.n_machines):
                    state, _ = self.place(state, job, machine)
            return self.values(state[1])

        if self.shop == "flow_shop":
            return min(map(of_order, permutations(range(len(self.steps)))))
        return best(self.first_state())


def real_shop(seed, shop=None, rules=None, objective=None, jobs=None):
    """A seeded shop. What is not given is drawn. A drawn rule may happen to have no effect."""
    rng = random.Random(seed)
    shop = shop or rng.choice(["job_shop", "job_shop", "flow_shop", "single_machine"])
    if rules is None:
        rules = [rule for rule in RULES_OF[shop] if rng.random() < 0.5]
    jobs = jobs or rng.choice(
        {"job_shop": [2, 3, 3], "flow_shop": [2, 4], "single_machine": [3, 5]}[shop]
    )
    machines = 1 if shop == "single_machine" else rng.choice([2, 2, 3])
    zeros = rng.choice([0, 0, 0.2])

    def step(on):
        return {machine: 0 if rng.random() < zeros else rng.randint(1, 5) for machine in on}

    def route():
        if shop != "job_shop":
            return [step([machine]) for machine in range(machines)]
        most = 2 if "alternatives" in rules else 1
        return [
            step(rng.sample(range(machines), rng.randint(1, most)))
            for _ in range(rng.choice([1, 2, 2, 3]))
        ]

    steps = [route() for _ in range(jobs)]
    objective = objective or rng.choice(OBJECTIVES)
    parts = {}
    if "setups" in rules:
        kinds = ["red", "blue", "green"]
        if rng.random() < 0.7:
            parts["families"] = [[rng.choice(kinds) for _ in route] for route in steps]
        else:
            kinds = list(range(jobs))
        parts["setups"] = {
            machine: {(a, b): rng.choice([0, 1, 2, 7]) for a in [None, *kinds] for b in kinds}
            for machine in rng.sample(range(machines), rng.randint(1, machines))
        }
    if "calendars" in rules:
        chosen = rng.sample(range(machines), rng.randint(1, machines))
        parts["calendars"] = {machine: _calendar(rng) for machine in chosen}
    if "lags" in rules:
        parts["lags"] = [[rng.choice([0, 1, 4]) for _ in route] for route in steps]
    if "precedences" in rules:
        order = rng.sample(range(jobs), jobs)
        pairs = (sorted(rng.sample(range(jobs), 2)) for _ in range(rng.randint(1, jobs - 1)))
        parts["precedences"] = tuple((order[a], order[b]) for a, b in pairs)
    if "then" in rules:
        parts["then"] = rng.choice([other for other in OBJECTIVES if other != objective])
    made = RealShop(
        shop,
        steps,
        machines,
        due=[None if rng.random() < 0.15 else rng.randint(-2, 7 * jobs) for _ in steps],
        weights=[rng.choice([0, 1, 1, 2, 5, 1.5]) for _ in steps],
        release=[rng.choice([0, 0, 2, 6]) for _ in steps],
        objective=objective,
        unit=rng.choice([1, 1, 1, 0.5]),
        **parts,
    )
    if "frozen" not in rules:
        return made
    until, (plan, _) = rng.randint(1, 10), made.random_plan(rng)
    return replace(made, until=until, frozen={key: on for key, on in plan.items() if on[1] < until})


def real_shops(shop=None, rules=None, objective=None):
    return st.integers(0, 2**32).map(lambda seed: real_shop(seed, shop, rules, objective))


def _calendar(rng):
    """Every pattern has a stretch of 5, the longest duration. Some run past the cycle's end."""
    calendar = {"resumable": rng.random() < 0.6}
    if rng.random() < 0.75:
        begin = rng.randint(0, 9)
        calendar |= {"open": [(begin, begin + rng.randint(5, 7))], "every": rng.randint(8, 12)}
        if rng.random() < 0.4:
            calendar["open"].append((other := rng.randint(0, 9), other + rng.randint(1, 2)))
    begins = rng.sample(range(20), rng.randint("open" not in calendar, 2))
    return calendar | {"closed": [(begin, begin + rng.randint(1, 6)) for begin in begins]}


def _with(items, index, value):
    return (*items[:index], value, *items[index + 1 :])
