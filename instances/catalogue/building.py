"""The instance behind a catalogue name."""

from dataclasses import replace
from fractions import Fraction

from shoplab.instances.catalogue import entries
from shoplab.instances.catalogue.downloads import download_of, fetch
from shoplab.instances.catalogue.entries import Benchmark
from shoplab.instances.catalogue.families import FAMILIES
from shoplab.instances.catalogue.seeds import taillard_flow_shop, taillard_job_shop
from shoplab.instances.exact_data import exact_data
from shoplab.instances.layouts.recognition import read_file
from shoplab.instances.options import ReadOptions
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective, Shop

USUAL_DUE_FACTOR = "1.3"


def build(name: str) -> Instance:
    if benchmark := entries.find(name):
        instance = _published_instance(benchmark)
    elif benchmark := entries.find_under_due_dates(name):
        instance = _under_due_dates(_published_instance(benchmark), USUAL_DUE_FACTOR)
    else:
        raise InputError(f"{name}: no such file or benchmark.{entries.near_names(name)}")
    return replace(instance, name=name.lower(), notes=())


def _published_instance(benchmark: Benchmark) -> Instance:
    ending = benchmark.name.partition("-")[2]
    if benchmark.seeds:
        from_seeds = taillard_job_shop if benchmark.shop is Shop.JOB_SHOP else taillard_flow_shop
        instance = from_seeds(benchmark.n_jobs, benchmark.n_machines, *benchmark.seeds)
        return instance.with_objective(benchmark.objective)
    if (origin := entries.origin_of(benchmark)) is benchmark:
        options = ReadOptions(format=FAMILIES[benchmark.family].layout, select=ending or None)
        return read_file(fetch(download_of(benchmark)), options)
    if benchmark.objective is Objective.TARDINESS:
        return _under_due_dates(_published_instance(origin), ending.removeprefix("f"))
    return _with_cyclic_setups(_published_instance(origin))


def _under_due_dates(instance: Instance, factor: str) -> Instance:
    """Due at a multiple of the job's work; weight 4 in the first fifth of jobs, 1 in the last."""
    fifths = [5 * job // instance.n_jobs for job in range(instance.n_jobs)]
    weights = [(4, 2, 2, 2, 1)[fifth] for fifth in fifths]
    numerator, denominator = Fraction(factor).as_integer_ratio()
    return instance.with_due_dates(numerator * instance.ticks.work // denominator, weights)


def _with_cyclic_setups(instance: Instance) -> Instance:
    """10 x ((next job - last job) mod 5) on every machine, and no setup at first."""
    jobs = range(instance.n_jobs)
    matrix = [[10 * ((after - before) % 5) for after in jobs] for before in jobs]
    return Instance.job_shop(
        exact_data(instance).options,
        machine_names=instance.machine_names,
        setups=dict.fromkeys(range(instance.n_machines), matrix),
    )
