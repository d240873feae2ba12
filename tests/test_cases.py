"""Inputs with known answers, through the command line."""

import json

import pytest

from tests.support import CASES, data

OUTSIDE = "../../data/"
NAMES = sorted(case.parent.name for case in CASES.glob("*/case.json"))
SECOND_OPINIONS = [
    *((name, "--algorithm=ilp") for name in ("path-two-metrics", "path-loss-compounds", "path-large-values")),
    *((name, "--solver=cp-sat") for name in ("mpls-mixed-capacities", "lsp-cost-and-utilisation")),
]


def located(argument):
    return data(argument.removeprefix(OUTSIDE)) if argument.startswith(OUTSIDE) else argument


@pytest.mark.parametrize(("name", "option"), [*((name, "--seed=0") for name in NAMES), *SECOND_OPINIONS])
def test_case(name, option, routefront, monkeypatch):
    case = json.loads((CASES / name / "case.json").read_text(encoding="utf-8"))
    monkeypatch.chdir(CASES / name)
    run = routefront("solve", *map(located, case["args"]), option, "--json")
    if "error" in case:
        assert run.code == 2
        assert [word for word in case["error"] if word.lower() not in run.err.lower()] == []
        return
    assert run.code == 0, run.err
    result = json.loads(run.out)
    found = sorted(point["values"] for point in result["front"])
    assert (result["status"], len(found)) == (case["status"], case.get("size", len(case.get("front", ()))))
    for got, wanted in zip(found, sorted(case.get("front", ()))):
        assert got == [each if isinstance(each, int) else pytest.approx(each, rel=1e-7) for each in wanted]
