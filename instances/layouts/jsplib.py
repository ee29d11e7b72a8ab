"""JSPLib's JSON: the sizes, and under "data" a list of operations. other_json/ reads it."""

import json

from shoplab.models.instance import Instance

_KEYS = ("job", "operation", "machine", "duration")


def write_jsplib(instance: Instance) -> str:
    operations = [
        dict(zip(_KEYS, (job, step, *pair), strict=True))
        for job, route in enumerate(instance.routes)
        for step, pair in enumerate(route)
    ]
    sizes = {"machines": instance.n_machines, "jobs": instance.n_jobs}
    return json.dumps({"instance": instance.name, **sizes, "data": operations}) + "\n"
