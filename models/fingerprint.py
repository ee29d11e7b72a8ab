"""A digest of the problem that an instance poses. Stored results and optima are filed under it."""

import hashlib
from typing import TYPE_CHECKING

import numpy as np

from shoplab.models.rules.arrays import content

if TYPE_CHECKING:
    from shoplab.models.instance import Instance


def fingerprint_of(instance: "Instance") -> str:
    digest = hashlib.sha256()
    for array in instance._ticks:
        digest.update(array.astype("<i8").tobytes())
    scalars = (instance.n_jobs, instance.n_machines, instance.time_scale, instance.weight_scale)
    digest.update(f"{instance.shop} {instance.objective} {scalars}".encode())
    if not instance.is_plain:
        digest.update(f"{instance.then} {instance.cap and instance.cap.limit}".encode())
        objectives = filter(None, (instance.objective, instance.then))
        weights = [instance.criterion_of(objective).weight for objective in objectives]
        for numbers in (*weights, *content(instance.plant, instance.rules)):
            digest.update(np.append(np.size(numbers), numbers).astype("<i8").tobytes())
    return digest.hexdigest()
