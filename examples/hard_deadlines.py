"""One order must be complete by a deadline, and one step has a fixed start."""

import shoplab as sl

routes = {
    "frame": [("saw", 3), ("lathe", 2), ("mill", 4)],
    "fork": [("lathe", 4), ("saw", 2), ("mill", 3)],
    "hub": [("mill", 2), ("lathe", 5), ("saw", 3)],
    "stem": [("saw", 4), ("mill", 3), ("lathe", 2)],
}
shop = sl.Instance.job_shop(list(routes.values()), job_names=list(routes), due=[12, 10, 14, 16])
plan = sl.solve(shop, time_limit=5)
print(f"With due dates alone: tardiness {plan.value}, completions {plan.schedule.completions}")

cp = sl.baselines.CpSatModel(shop)
cp.model.add(cp.completion("stem") <= cp.to_ticks(11))  # the lorry leaves then
cp.model.add(cp.start("hub", 1) == cp.to_ticks(4))  # the customer comes to watch

cp.warm_start(plan.schedule)
result = cp.solve(time_limit=5)  # raises sl.NoScheduleError if the dates cannot all be met
print(f"With the hard dates: tardiness {result.value}, completions {result.schedule.completions}")
print(f"It is {result.status}, and the warm start was {result.details['warm_start']}")
