import ctypes
import os
import pickle
import subprocess
import sys

import pytest

from routefront.cli import console
from routefront.comparison import compile_ahead
from routefront.comparison.compile_ahead import compiling_ahead
from routefront.comparison.study.plan import InstancePlan
from routefront.comparison.study.workers import pools
from routefront.core.compiling.progress import report_compiling
from tests.support import small_problem


@pytest.fixture
def tried(monkeypatch):
    algorithms = []
    monkeypatch.setattr(compile_ahead, "cores", lambda: 2)
    monkeypatch.setattr(pools.LocalPool, "submit", lambda *given: algorithms.append(pickle.loads(given[2])))
    return algorithms


def own(problem, rng):
    return []


def plans(kind, algorithms):
    return [InstancePlan.of(small_problem(kind, 0), {"algorithms": list(algorithms)})]


def test_helpers_try_our_later_algorithms_last_first_and_no_named_solver(tried):
    with compiling_ahead(lambda: plans("path", ("ndc-m", own, "memetic", "ilp:solver=cp-sat"))):
        with compiling_ahead(pytest.fail):
            report_compiling(0, 9)
        report_compiling(1, 9)
    assert [type(each).__name__ for each in tried] == ["SamcraLaMo", "Memetic"]


def test_nothing_starts_where_all_is_compiled_or_no_core_is_spare(tried, monkeypatch):
    with compiling_ahead(pytest.fail):
        pass
    report_compiling(0, 9)
    monkeypatch.setattr(compile_ahead, "cores", lambda: 1)
    with compiling_ahead(lambda: plans("path", ["ndc-m"])):
        report_compiling(0, 9)
    assert tried == []


def test_a_problem_that_cannot_be_sent_is_compiled_for_here(tried):
    (plan,) = plans("path", ["ndc-m"])
    plan.problem.remark = ctypes.pointer(ctypes.c_int())
    with compiling_ahead(lambda: [plan]):
        report_compiling(0, 9)
    assert tried == []


def test_a_first_small_solve_compiles_nothing(tmp_path):
    (tmp_path / "n.csv").write_text("source,target,cost,delay\na,b,1,5\nb,c,1,5\na,c,5,1\n")
    words = "-m routefront solve path n.csv --source a --target c --metrics cost,delay"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    done = subprocess.run(
        [sys.executable, *words.split()], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert "has 2 points" in done.stdout and "plain Python" in done.stderr
    assert not list(tmp_path.rglob("*.nbc"))


def test_a_users_own_numba_function_is_compiled_off_the_clock(tmp_path):
    (tmp_path / "n.csv").write_text("source,target,cost\na,c,1\n")
    (tmp_path / "mine.py").write_text(
        "import numba\n"
        "from routefront.core.clock import pauses\n"
        "def solve(problem, rng):\n"
        "    before = pauses.total\n"
        "    numba.njit(lambda: 1)()\n"
        "    assert pauses.total > before\n"
        "    return ['a', 'c']\n"
    )
    words = "-m routefront solve path n.csv --source a --target c --metrics cost --algorithm mine.py:solve"
    subprocess.run([sys.executable, *words.split()], cwd=tmp_path, check=True)


def test_a_log_is_told_of_compiling_but_not_that_all_is_compiled(monkeypatch, capsys):
    monkeypatch.setattr(console, "_seldom", lambda: console.tell)
    with console.status_line():
        report_compiling(3, 9)
        report_compiling(9, 9)
    assert capsys.readouterr().err == "Compiling (3 of at most 9)\n"
