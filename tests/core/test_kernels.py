"""The compile cache, tried on a package of two kernels."""

import os
import pickle
import subprocess
import sys

import pytest

from routefront.core import primitives

HEAD = "from routefront.core.kernels import kernel\n"
INNER = HEAD + "@kernel\ndef inner(x):\n    return x + {}\n"
OUTER = HEAD + "from .inner import inner\n@kernel\ndef outer(x):\n    return 2 * inner(x)\n"


@pytest.fixture
def package(tmp_path):
    (folder := tmp_path / "kernels").mkdir()
    (folder / "inner.py").write_text(INNER.format(1))
    (folder / "outer.py").write_text(OUTER)
    return folder


def called(package, *arguments, first="pass"):
    """Call the outer kernel in one process per argument, all at once: each answer, and if it compiled."""
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment |= {"XDG_CACHE_HOME": str(package.parent / "user-cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    programs = [f"{first}; from kernels.outer import outer; print(outer({each}))" for each in arguments]
    processes = [
        subprocess.Popen([sys.executable, "-c", program], cwd=package.parent, env=environment, **pipes)
        for program in programs
    ]
    return [(out.strip(), "Compiling" in err) for out, err in (each.communicate() for each in processes)]


def test_workers_that_compile_at_once_leave_a_sound_cache(package):
    assert [answer for answer, _ in called(package, 1, 0.5, 1)] == ["4", "3.0", "4"]
    assert called(package, 1, 0.5) == [("4", False), ("3.0", False)]


def test_of_workers_that_need_one_kernel_only_one_compiles_it(package):
    misses = "1), sum(outer.stats.cache_misses.values()"
    assert sorted(answer for answer, _ in called(package, *[misses] * 3)) == ["4 0", "4 0", "4 1"]


def test_a_called_kernel_is_kept_for_other_callers_and_for_python(package):
    (package / "other.py").write_text(OUTER.replace("outer", "other").replace("2 * inner(x)", "inner(7) - x"))
    called(package, 1)
    first = "from kernels.other import other, inner"
    counts = "other(1)), inner(1), sum(inner._part.stats.cache_hits.values()"
    assert called(package, counts, first=first) == [("16 2 1", True)]


def test_an_error_in_a_called_kernel_reaches_python(package):
    raising = INNER.format(1).replace(
        "    return", "    if x < 0:\n        raise ValueError('low')\n    return"
    )
    (package / "inner.py").write_text(raising)
    first = "import sys; sys.excepthook = lambda kind, error, _: print(repr(error))"
    assert called(package, -1, first=first) == [("ValueError('low')", True)]
    assert called(package, -1, first=first) == [("ValueError('low')", False)]


def test_watchers_hear_of_compiling_and_garbage_is_collected_again_after_it(package):
    first = "import gc; from routefront.core.compiling.progress import _watchers; heard = []"
    first += "; _watchers.append(lambda *counts: heard.append(counts))"
    told = "1), heard, gc.isenabled("
    assert called(package, told, first=first) == [("4 [(0, 2), (0, 2), (2, 2)] True", True)]
    assert called(package, told, first=first) == [("4 [] True", False)]


def test_a_kernel_that_is_not_worth_compiling_runs_as_python_until_it_has_been(package):
    first = "from kernels.outer import outer; from routefront.core.compiling.uncompiled import uncompiled"
    first += "; spared = uncompiled([outer], ''); spared.__enter__()"
    told = "1), len(outer.signatures"
    assert called(package, told, first=first) == [("4 0", False)]
    called(package, 1)
    assert called(package, told, first=first) == [("4 1", False)]


def test_once_one_kernel_has_machine_code_none_runs_as_python(package):
    first = "from kernels.outer import inner, outer; from routefront.core.compiling import uncompiled"
    first += "; spared = uncompiled.uncompiled([outer], ''); spared.__enter__(); inner(1)"
    assert called(package, "1), len(outer.signatures", first=first) == [("4 1", True)]


def test_a_process_killed_as_it_saves_leaves_no_earlier_code_in_use(package):
    called(package, 1)
    (package / "inner.py").write_text(INNER.format(20))
    dying = "import os; from numba.core.caching import IndexDataCacheFile"
    dying += "; IndexDataCacheFile._save_data = lambda *_: os._exit(1)"
    assert called(package, 1, first=dying) == [("", True)]
    assert called(package, 1) == [("42", True)]


def test_a_change_to_a_named_tuple_in_a_file_of_its_own_is_not_missed(package):
    (package / "outer.py").write_text(
        HEAD + "from .pair import Pair\n@kernel\ndef outer(x):\n    return x.a\n"
    )
    for fields, answer in (("a b", "1"), ("b a", "2")):
        (package / "pair.py").write_text(
            f"import collections\nPair = collections.namedtuple('Pair', '{fields}')"
        )
        assert called(package, "Pair(1, 2)", first="from kernels.pair import Pair") == [(answer, True)]


def test_a_kernel_is_pickled_by_its_name():
    assert pickle.loads(pickle.dumps(primitives.copy)) is primitives.copy


def test_a_change_to_a_called_kernel_is_not_missed(package):
    assert called(package, 1) == [("4", True)]
    (package / "inner.py").write_text(INNER.format(20))
    assert called(package, 1) == [("42", True)]


def test_a_cache_that_names_a_class_which_is_gone_is_made_anew(package):
    (package / "inner.py").write_text(INNER.format(1).replace("return x", "return x.size"))
    for name, compiles in (("Before", True), ("After", True), ("After", False)):
        (package / "types.py").write_text(f"import typing\nclass {name}(typing.NamedTuple):\n    size: int\n")
        first = f"from kernels.types import {name}"
        assert called(package, f"{name}(1)", first=first) == [("4", compiles)]


@pytest.mark.parametrize(("suffix", "share"), [("nbi", 0), ("nbi", 0.5), ("nbc", 0), ("nbc", 0.5)])
def test_an_empty_or_cut_file_is_compiled_again(package, suffix, share):
    called(package, 1)
    for path in package.glob(f"__pycache__/*.{suffix}"):
        os.truncate(path, int(share * path.stat().st_size))
    assert called(package, 1) + called(package, 1) == [("4", True), ("4", False)]


def test_a_full_disk_costs_only_the_cache(package):
    pytest.importorskip("resource")
    first = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99))"
    assert called(package, 1, first=first) == [("4", True)]


def test_an_install_that_cannot_be_written_to_compiles_once(package):
    # A file in the cache folder's place stops root too, as permissions would not.
    (package / "__pycache__").touch()
    assert called(package, 1) + called(package, 1) == [("4", True), ("4", False)]


@pytest.mark.parametrize("change", ["del Cache._index_key", "Cache._index_key = lambda self, other: None"])
def test_a_numba_that_has_changed_inside_gets_plain_caching(package, change):
    (package / "inner.py").write_text(INNER.format(1).replace("import kernel", "import no_alloc as kernel"))
    # Undone once we have looked, as this numba still needs the method itself.
    first = f"from numba.core.caching import Cache; real = Cache._index_key; {change}"
    first += "; import routefront.core.kernels; Cache._index_key = real"
    # Only our own cache says that it compiles.
    assert called(package, 1, first=first) == [("4", False)]
    assert called(package, "1), sum(outer.stats.cache_hits.values()", first=first) == [("4 1", False)]
