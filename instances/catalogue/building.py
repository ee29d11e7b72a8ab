"""The instance behind a catalogue name."""

from dataclasses import replace

from shoplab.instances.catalogue import entries
from shoplab.instances.catalogue.downloads import download_of, fetch
from shoplab.instances.catalogue.entries import Benchmark
from shoplab.instances.catalogue.families import FAMILIES
from shoplab.instances.catalogue.seeds import taillard_flow_shop, taillard_job_shop
from shoplab.instances.layouts.recognition import read_file
from shoplab.instances.options import ReadOptions
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.problem import Shop


def build(name: str) -> Instance:
    if benchmark := entries.find(name):
        instance = _published_instance(benchmark)
    elif benchmark := entries.find_under_due_dates(name):
        instance = _under_due_dates(_published_instance(benchmark))
    else:
        raise InputError(f"{name}: no such file or benchmark.{entries.near_names(name)}")
    return replace(instance, name=name.lower(), notes=())


def _published_instance(benchmark: Benchmark) -> Instance:
    if benchmark.seeds:
        from_seeds = taillard_job_shop if benchmark.shop is Shop.JOB_SHOP else taillard_flow_shop
        return from_seeds(benchmark.n_jobs, benchmark.n_machines, *benchmark.seeds)
    position = benchmark.name.partition("-")[2] or None
    options = ReadOptions(format=FAMILIES[benchmark.family].layout, select=position)
    return read_file(fetch(download_of(benchmark)), options)


def _under_due_dates(instance: Instance) -> Instance:
    """Due at 1.3 x the job's work; weight 4 for the first fifth of the jobs, 1 for the last."""
    fifths = [5 * job // instance.n_jobs for job in range(instance.n_jobs)]
    weights = [(4, 2, 2, 2, 1)[fifth] for fifth in fifths]
    return instance.with_due_dates(13 * instance.ticks.work // 10, weights)
