"""Two operators tend four machines. CP-SAT starts from a plan that ignores them."""

import shoplab as sl

routes = [
    [{"saw": 3, "laser": 2}, ("lathe", 2), ("mill", 4)],
    [("lathe", 4), {"saw": 3, "laser": 2}, ("mill", 3)],
    [("mill", 2), ("lathe", 5), ("saw", 3)],
    [("saw", 4), ("mill", 3), ("lathe", 2)],
]
shop = sl.Instance.job_shop(routes)
plan = sl.solve(shop, time_limit=5)
print(f"With an operator at every machine: makespan {plan.value}")

# Each step holds one operator from start to end, except on the laser, which runs by itself.
cp = sl.baselines.CpSatModel(shop)
tended = [interval for name in ("saw", "lathe", "mill") for interval in cp.intervals_on(name)]
cp.model.add_cumulative(tended, [1] * len(tended), capacity=2)

cp.warm_start(plan.schedule)
result = cp.solve(time_limit=5)
print(f"With two operators: makespan {result.value}, {result.status}")
print(f"The warm start was {result.details['warm_start']}")
print(result.schedule.to_frame().sort_values("start").to_string(index=False))
