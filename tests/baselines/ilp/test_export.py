"""The files are read by HiGHS alone, so they also hold the whole models, with no shortcut, to enumeration."""

import highspy
import pytest

import routefront as rf
from tests.baselines.ilp.known import KINDS, instance


def least_first_objective(file, names, limits):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(file))
    for name, limit in zip(names, limits):
        highs.changeColBounds(highs.getColByName(name)[1], 0, limit)
    highs.run()
    return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_bounding_the_other_objectives_gives_each_point(kind, seed, tmp_path):
    (problem, scores), file = instance(kind, seed), tmp_path / ("model.lp" if seed % 2 else "model.mps")
    rf.export_model(problem, file)
    names = [f"objective_{place}" for place in range(2, 5)] if kind == "path" else problem.objectives[1:]
    front = problem.table(scores)
    for first, *others in front:
        assert least_first_objective(file, names, others) == pytest.approx(first)
    assert len(front) or least_first_objective(file, (), ()) is None


@pytest.mark.parametrize(("name", "words"), [("model.txt", "must end in"), ("no/model.lp", "Cannot write")])
def test_a_bad_file_name_is_refused(name, words, tmp_path):
    with pytest.raises(rf.InputError, match=words):
        rf.export_model(instance("lsp", 0)[0], tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_model_too_large_is_refused_before_it_is_built(tmp_path):
    network = rf.load("usnet", capacity=10)
    problem = rf.LspProblem(network, rf.load_demands("random:count=20000,sizes=1", network))
    with pytest.raises(rf.InputError, match="--candidates"):
        rf.export_model(problem, tmp_path / "model.lp")
