"""Records today's values as the standard: `python -m tests.regression.record`."""

import json
import re

import shoplab as sl
from shoplab.models.support.files import write_atomically
from tests.regression import suite


def main():
    optima = {
        label: proven_optimum(instance)
        for label, instance in suite.instances().items()
        if label.endswith("small")
    }
    values = {}
    for name, shop, objective in suite.cases():
        for label, runs in suite.measure(name, shop, objective).items():
            values.setdefault(name, {})[label] = [result.value for result in runs]
    text = json.dumps({"format": suite.FORMAT, "optima": optima, "values": values}, indent=1)
    # A line for each method and instance, so that a diff shows what moved.
    write_atomically(suite.RECORD, re.sub(r"\[[^]]*]", on_one_line, text) + "\n")
    print(
        f"Recorded {len(values)} methods in {suite.RECORD.name}; read its diff before you commit."
    )


def proven_optimum(instance):
    """By CP-SAT from a cold start, which owes nothing to the searches that are held against it."""
    result = sl.solve(instance, sl.methods.CpSat(warm=False), time_limit=None)
    assert result.status == "optimal"
    return result.value


def on_one_line(match):
    return json.dumps(json.loads(match[0]))


if __name__ == "__main__":
    main()
