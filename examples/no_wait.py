"""Hot metal cannot wait: each step starts when the one before it ends, or soon after."""

import shoplab as sl

LONGEST_WAIT = 0

durations = [[4, 2, 5], [2, 6, 3], [5, 3, 2], [3, 3, 6], [6, 1, 4]]
shop = sl.Instance.flow_shop(durations, machine_names=["furnace", "press", "quench"])
plan = sl.solve(shop, time_limit=5)
print(f"With waiting: makespan {plan.value}")

cp = sl.baselines.CpSatModel(shop)
for job, route in enumerate(shop.routes):
    for step in range(1, len(route)):
        cp.model.add(cp.start(job, step) <= cp.end(job, step - 1) + cp.to_ticks(LONGEST_WAIT))

# The plan's job order is kept as a start, at times that meet the new rule.
cp.warm_start(plan.schedule)
result = cp.solve(time_limit=5)
print(f"Without waiting: makespan {result.value}, {result.status}")
print(f"The warm start was {result.details['warm_start']}")
print(result.schedule.to_frame().sort_values("start").to_string(index=False))
