"""Programs as heuristics. Most are shell scripts, which start quickly."""

import json
import os
import shutil
import signal
import subprocess
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

import shoplab as sl
from shoplab.experiments import bench
from shoplab.verification.programs import command, supervisor
from shoplab.verification.programs.program import Program
from tests.api.experiments.entrants import wait_until
from tests.support.commands import command_line, shoplab
from tests.support.folders import ROOT
from tests.support.processes import has_ended

SHOP = sl.Instance.job_shop([[(0, 3), (1, 2)], [(1, 4), (0, 1)]])
PLAN = r"printf 'job,step,start\n0,0,0\n0,1,4\n1,0,0\n1,1,4\n'"  # optimal, at 6
# A child, and a daemon that leaves its parent and its process group.
CHILDREN = """sleep 600 & echo $! >> pids
(setsid sleep 600 & echo $! >> pids)
echo $$ >> pids
"""


def run_once(method, instance=SHOP, timeout=120):
    return Program.parse(method).attempt(instance, {"seed": 0}, timeout)


def pids():
    return list(map(int, Path("pids").read_text().split())) if Path("pids").exists() else []


def test_the_example_in_c(tmp_path, monkeypatch):
    if not (shutil.which("cc") or os.environ.get("CI")):
        pytest.skip("needs a C compiler")
    monkeypatch.chdir(tmp_path)
    flags = ["-std=c99", "-O2", "-Wall", "-Wextra", "-Werror", "-o", "solver"]
    subprocess.run(["cc", *flags, ROOT / "examples" / "solver.c"], check=True)
    method = "exec:./solver {instance} {out} {seed} {time_limit}"

    done = shoplab("bench", "ta01", "--method", method, "--seeds", 2, "--workers", 1, "--out", "o")
    assert done.returncode == 0
    values = pd.read_csv("o/results.csv")["value"].tolist()
    assert values[0] != values[1]
    assert all(1231 <= value < 1.3 * 1231 for value in values)

    sl.instances.save(SHOP, "shop.txt")
    assert shoplab("verify", method, "shop.txt", "--gap", 0).returncode == 0


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (f'{PLAN} > "$2"; exit 3', "the program exited with status 3"),
        ("kill -SEGV $$", "the program was killed by signal 11"),
        ("yes", "the program wrote more than 20 MB"),
        ('yes > "$2"', "the program wrote more than 20 MB"),
        ("true", "the program wrote no schedule to {out}"),
        ('mkfifo "$2"', "the program wrote no schedule"),
        (f'{PLAN.replace("4", "0")} > "$2"', "the schedule is invalid"),
        (f'{PLAN.replace("1,0,0", "7,0,0")} > "$2"', "the schedule is invalid"),
        ('echo all done > "$2"', "the schedule is unreadable"),
    ],
)
def test_a_failure_comes_with_the_end_of_standard_error(script, body, reason):
    made = run_once(script(rf"seq 1000 >&2; printf '\033last \377words' >&2; {body}"))
    assert made.error.startswith(reason)
    assert made.error.endswith("999 1000 last \ufffdwords")
    assert len(made.error) < 1000
    assert "shoplab-" not in made.error


@pytest.mark.skipif(not shutil.which("setsid"), reason="needs Linux")
@pytest.mark.parametrize("hangs", [False, True])
def test_no_process_and_no_file_is_left(script, hangs):
    ending = "trap '' TERM; echo stuck >&2; sleep 600" if hangs else f'{PLAN} > "$2"'
    made = run_once(script(f'{CHILDREN}echo "$1" > given; {ending}'), timeout=1 if hangs else 120)
    hung = "the program hung: stopped after 1 s; its standard error ends: stuck"
    assert (made.value, made.error) == ((None, hung) if hangs else (6, None))
    assert list(map(has_ended, pids())) == [True] * 3
    assert not Path(Path("given").read_text().strip()).parent.exists()


def test_children_are_traced_on_systems_that_adopt_no_orphans(script, monkeypatch, tmp_path):
    script("setsid sleep 600 & echo $! > pids; while [ ! -e traced ]; do sleep 0.02; done")
    trace = supervisor.descendants

    def descendants(pid):
        found = [] if pid == os.getpid() else trace(pid)
        if set(pids()) & {process.pid for process in found}:
            Path("traced").touch()
        return found

    monkeypatch.setattr(supervisor, "descendants", descendants)
    monkeypatch.setattr(supervisor, "_adopt_orphans", lambda: False)
    monkeypatch.setattr(supervisor, "sys", SimpleNamespace(platform="win32"))
    launch = supervisor.Launch(["./solver"], ".", ".", *[os.devnull] * 3, 120, 10**6)
    assert supervisor._run(launch, SimpleNamespace(is_set=bool)).fault is None
    assert list(map(has_ended, pids())) == [True]


@pytest.mark.skipif(not shutil.which("setsid"), reason="needs Linux")
@pytest.mark.parametrize(("name", "blow"), [("bench", signal.SIGKILL), ("verify", signal.SIGINT)])
def test_no_process_outlives_shoplab(script, name, blow):
    words = [name, "ta01", "--method", script(f"{CHILDREN}sleep 600"), "--time-limit", 600]
    with subprocess.Popen(command_line(*words, *["--seeds", 1] * (name == "bench"))) as process:
        try:
            wait_until(lambda: len(pids()) == 3)
        finally:
            process.send_signal(blow)
    wait_until(lambda: all(map(has_ended, pids())))


def test_words_reach_the_program_as_they_are_and_names_never(script, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", "the user's own")
    words = "{instance} --seed={seed} {time_limit} {threads} 'a b' '$HOME;' * {{out}} {} k:v=1,w"
    method = script(f'printf "%s\\n" "$@" "$PYTHONPATH" > words; {PLAN}', words)
    named = replace(SHOP, name="$(touch x); {seed} ../name")
    (result,) = bench(named, method, seeds=[4], time_limit=7.0).results.values()
    path, *rest = Path("words").read_text().splitlines()
    assert Path(path).name == "instance.txt"
    assert rest[:-1] == ["--seed=4", "7", "1", "a b", "$HOME;", "*", "{out}", "{}", "k:v=1,w"]
    assert rest[-1] == "the user's own"
    assert (result.value, result.method) == (6, "exec:solver")


def test_a_backslash_is_part_of_a_path_on_windows(monkeypatch):
    monkeypatch.setattr(command, "sys", SimpleNamespace(platform="win32"))
    words = command.Command.parse(r'C:\bin\solver.exe "D:\my runs\" {out}').words
    assert words == (r"C:\bin\solver.exe", "D:\\my runs\\", "{out}")


def test_numbers_mean_the_files_jobs_and_machines_whatever_their_names(script):
    routes = [[("saw", 3), ("mill", 2)], [("mill", 4), ("saw", 1)]]
    timeline = sl.Timeline(datetime(2027, 3, 1, 8), "hours")
    named = sl.Instance.job_shop(routes, job_names=[1, 0], timeline=timeline)
    plan = r"printf 'job,machine,start\n0,0,0\n0,1,4\n1,1,0\n1,0,5\n'"
    made = run_once(script(f"cat > given; {plan}", ""), named)
    assert Path("given").read_text().split() == list("2203121401")
    assert made.schedule.starts == ((0, 4), (0, 5))
    assert made.schedule.instance is named


def test_a_job_order_and_machine_sequences_serve_as_schedules(script):
    line = sl.Instance.flow_shop([[3, 1], [1, 3], [2, 2]], job_names=[2, 0, 1])
    assert run_once(script("echo 1 2 0", ""), line).schedule.sequences == ((1, 2, 0),) * 2
    assert run_once(script("echo 0 1; echo 1 0", "")).value == 6
    assert run_once(script("echo 1 0; echo 0 1", "")).error.startswith("the schedule is invalid")


def test_a_program_chooses_machines(script):
    flexible = sl.Instance.job_shop([[{"saw": 3, "laser": 2}], [("saw", 3)]])
    made = run_once(script(r"printf 'job,machine,start\n0,2,0\n1,1,0\n'", ""), flexible)
    assert (made.value, made.schedule.machines) == (3, ((1,), (0,)))


def test_a_layout_that_poses_another_problem_is_refused_and_json_serves(script):
    dated = SHOP.with_due_dates([5, 5])
    with pytest.raises(sl.InputError, match=r"cannot hold due dates\. Write {instance:json}"):
        bench(dated, script(PLAN), out="out")
    assert not Path("out").exists()
    assert run_once(script(f'cp "$1" given.json; {PLAN}', "{instance:json}"), dated).value == 1
    assert sl.load("given.json") == dated


def test_a_changed_program_is_not_mixed_with_old_runs(script):
    method = script(f'echo run >> "$2"; {PLAN}', "{instance} calls.txt")
    run = partial(bench, SHOP, method, seeds=1, out="out")
    assert (run().reused, run().reused) == (0, 1)

    script("echo '# rebuilt' >> solver; exit 1")
    with pytest.raises(sl.ShoplabError, match="has changed since the command began"):
        run()
    (stored,) = Path("out/runs").iterdir()
    assert json.loads(stored.read_text())["outcome"]["value"] == 6


@pytest.mark.parametrize(
    ("arguments", "file", "counts"),
    [
        ("search.jl", "search.jl", True),
        ("-jar lib/search.jar", "lib/search.jar", True),
        ("-cp lib Search", "lib/moves/Swap.class", True),
        ("Search", "Search.class", True),
        ("-m search", "search.py", True),
        ("--settings=tuned.toml", "tuned.toml", True),
        ("--log run.log", "run.log", False),
    ],
)
def test_the_code_that_a_command_names_is_part_of_the_program(script, arguments, file, counts):
    method, digests = script("true", arguments), set()
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    for content in ("old", "newer", "old"):
        Path(file).write_text(content)
        digests.add(Program.parse(method).digest)
    assert len(digests) == 1 + counts


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("exec:", "expected a command"),
        ("exec:./absent {out}", "was not found"),
        ("exec:solver", "write ./solver"),
        ("exec:./notes.txt", "not executable"),
        ("exec:./solver 'open", "no closing quotation"),
        ("exec:./solver {output}", "Did you mean out"),
        ("exec:./solver {name}", "no placeholder {name}"),
        ("exec:./solver {instance:jsn}", "Did you mean json"),
        ("exec:./solver {instance} {instance:json}", "two layouts"),
        ("exec:./solver {max_iterations}", "no max_iterations is set"),
    ],
)
def test_a_bad_command_is_refused_before_anything_runs(script, method, words):
    script("touch ran")
    Path("notes.txt").touch()
    for done in (shoplab("bench", "ta01", "--method", method), shoplab("verify", method, "ta01")):
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr
    assert not Path("ran").exists()
