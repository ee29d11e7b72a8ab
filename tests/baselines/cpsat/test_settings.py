import shoplab as sl


def test_a_cold_start_on_a_large_job_shop_beats_a_dispatching_rule():
    # With strong propagation, which suits a proof, CP-SAT's own schedules are far worse.
    instance = sl.load("ta21")
    cold = sl.solve(instance, sl.methods.CpSat(warm=False), None, workers=1, max_iterations=3000)
    assert cold.details["cpsat"]["value"] < sl.solve(instance, "mwkr").value
