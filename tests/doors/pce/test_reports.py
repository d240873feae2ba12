"""How reservations are made, kept and released."""

import pytest

from tests.doors.pce import router as pcc
from tests.doors.pce.router import bandwidth, eventually, report

END_OF_SYNC = report(0, "")


def test_a_request_sent_again_is_counted_once(serve):
    server = serve()
    router = server.connect()
    router.send(pcc.request(5, bandwidth(60)) * 2)
    assert router.receive() == router.receive() == router.ask(bandwidth(60), number=5)
    assert server.held() == [("abd", 60)]
    assert server.connect().ask(bandwidth(60), number=5).route == "cd"
    assert router.ask(bandwidth(60), number=5, between="da").route == "ba"


def test_a_request_sent_again_after_its_release_is_reserved_again(serve):
    server = serve()
    router = server.connect(stateful=True)
    router.ask(bandwidth(60), number=5)
    router.tell(report(1, "abd", removed=True))
    assert server.held() == []
    assert (router.ask(bandwidth(60), number=5).route, server.held()) == ("bd", [("abd", 60)])


@pytest.mark.parametrize("form", [{"megabits": 60}, {}, {"labels": True}])
def test_a_repeated_report_is_counted_once_and_a_removal_releases(serve, form):
    server = serve()
    router = server.connect(stateful=True)
    router.ask(bandwidth(60))
    router.tell(report(1, "abd", **form) * 3)
    assert server.held() == [("abd", 60)]
    router.tell(report(1, "", removed=True))
    assert (server.held(), server.ted.free.min()) == ([], 100)


def test_a_repeated_report_or_removal_leaves_another_grant_on_that_route(serve):
    server = serve()
    router = server.connect(stateful=True)
    router.ask(bandwidth(10)), router.ask(bandwidth(20))
    router.tell(report(1, "abd", 20) * 2, report(1, "abd", 20, removed=True) * 2)
    assert server.held() == [("abd", 10)]


def test_only_a_stateful_clients_unreported_path_expires(serve):
    server = serve(report_within=0.5)
    stateful = server.connect(stateful=True)
    server.connect().ask(bandwidth(1))
    stateful.ask(bandwidth(2))
    stateful.tell(report(1, "abd", 2))
    stateful.ask(bandwidth(3))
    eventually(lambda: ("abd", 3) not in server.held())
    assert server.held() == [("abd", 1), ("abd", 2)]


def test_clients_at_one_address_keep_their_own(serve):
    server = serve()
    first, second = server.connect(stateful=True), server.connect(stateful=True)
    for router, size in ((first, 10), (second, 20)):
        router.ask(bandwidth(size))
        router.tell(report(1, "abd"))
    second.tell(report(1, "abd", removed=True) * 2)
    assert server.held() == [("abd", 10)]


def test_another_router_cannot_release_a_path(serve):
    server = serve()
    owner = server.connect(stateful=True)
    owner.ask(bandwidth(10))
    owner.tell(report(1, "abd"))
    owner.leave()
    server.connect(stateful=True, source="127.0.0.2").tell(report(1, "abd", removed=True))
    assert server.held() == [("abd", 10)]


@pytest.mark.parametrize("leaves", [True, False])
def test_a_router_that_comes_back_is_not_counted_twice(serve, leaves):
    server = serve()
    before = server.connect(stateful=True)
    before.ask(bandwidth(10))
    before.tell(report(1, "abd", 10))
    if leaves:
        before.leave()
    after = server.connect(stateful=True)
    after.tell(report(1, "abd", 10, sync=True), END_OF_SYNC)
    assert server.held() == [("abd", 10)]
    after.tell(report(1, "abd", removed=True))
    assert server.held() == []


def test_a_restarted_router_may_renumber_its_lsps(serve):
    server = serve()
    before = server.connect(stateful=True)
    before.tell(report(1, "abd", 60, name="gold"), report(2, "acd", 70, name="iron"))
    before.leave()
    after = server.connect(stateful=True)
    after.tell(report(2, "abd", 60, name="gold", sync=True), report(1, "acd", 70, name="iron", sync=True))
    assert server.held() == [("abd", 60), ("acd", 70)]
    after.tell(report(1, "", removed=True))
    assert server.held() == [("abd", 60)]


def test_a_path_that_a_returning_router_no_longer_reports_expires(serve):
    server = serve(report_within=0.05)
    before = server.connect(stateful=True)
    before.tell(report(1, "abd", 10), report(2, "acd", 20))
    before.leave()
    server.connect(stateful=True).tell(report(1, "abd", 10, sync=True), END_OF_SYNC)
    eventually(lambda: server.held() == [("abd", 10)])


def test_a_path_that_moves_to_a_new_grant_frees_the_old_one(serve):
    server = serve()
    router = server.connect(stateful=True)
    router.ask(bandwidth(60))
    router.tell(report(1, "abd", 60))
    assert router.ask(bandwidth(70)).route == "cd"
    router.tell(report(1, "acd", 70))
    assert server.held() == [("acd", 70)]


def test_a_path_that_grows_on_its_route_takes_its_new_grant(serve):
    server = serve()
    router = server.connect(stateful=True)
    for size in (40, 60):
        assert router.ask(bandwidth(size)).route == "bd"
        router.tell(report(1, "abd", size))
        assert server.held() == [("abd", size)]


def test_make_before_break_holds_both_paths_until_the_old_one_is_removed(serve):
    server = serve()
    router = server.connect(stateful=True)
    router.tell(report(1, "abd", 60, instance=1), report(1, "acd", 60, instance=2))
    assert server.held() == [("abd", 60), ("acd", 60)]
    router.tell(report(1, "abd", instance=1, removed=True) * 2)
    assert server.held() == [("acd", 60)]


def test_reported_paths_are_followed_but_never_beyond_capacity(serve, caplog):
    server = serve()
    router = server.connect(stateful=True)
    router.tell(report(1, "abd", 60), report(2, "abd", 60), report(3, "azd", 1), report(4, "abc", 1))
    assert server.held() == [("abd", 60)]
    assert caplog.text.count("is not counted") == 3
    router.tell(report(1, "abd", 90), report(1, "abd", 101))
    assert server.held() == [("abd", 90)]
    router.tell(report(1, "ad"))
    assert server.held() == [("ad", 90)]
    router.tell(report(1, "a"))
    assert server.held() == []
