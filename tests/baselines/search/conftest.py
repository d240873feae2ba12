import pytest

from routefront.baselines.search import samcra_la_mo


@pytest.fixture
def long_search(monkeypatch):
    """Small problems go the way of those that prove long."""
    monkeypatch.setattr(samcra_la_mo, "short_search", lambda *_: None)


@pytest.fixture(params=["short", "long"])
def either_search(request):
    if request.param == "long":
        request.getfixturevalue("long_search")
