"""Against a server on loopback, with a Zoo of two networks."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

import routefront as rf
from routefront.instances import zoo
from tests.instances.readers.samples import GRAPHML
from tests.support import data


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    files = {"Mosel.graphml": GRAPHML.encode(), "Rhein.graphml": GRAPHML.replace("Trier", "Mainz").encode()}
    listed = "".join(f"{hashlib.sha256(content).hexdigest()}  {name}\n" for name, content in files.items())
    (tmp_path / "checksums").write_text(listed)
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(name := self.path.lstrip("/"))
            self.send_response(200 if name in files else 404)
            self.end_headers()
            self.wfile.write(files.get(name, b""))

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        address = f"http://127.0.0.1:{server.server_port}/"
        monkeypatch.setattr(zoo, "ADDRESS", address)
        monkeypatch.setattr(zoo, "CHECKSUMS", tmp_path / "checksums")
        monkeypatch.setenv("ROUTEFRONT_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield SimpleNamespace(address=address, files=files, asked=asked)
        server.shutdown()


def test_only_fetch_downloads_and_only_once(mirror, routefront):
    before = routefront("info", "zoo:Rhein")
    assert before.code == 2 and "routefront fetch zoo" in before.err and not mirror.asked
    assert routefront("fetch", "zoo").code == routefront("fetch", "zoo", "--mirror", mirror.address).code == 0
    network = rf.load("zoo:rhein")
    assert network.nodes == ("Köln", "Bonn", "Mainz") and mirror.asked == list(mirror.files)


@pytest.mark.parametrize(
    ("served", "cause"), [({"Rhein.graphml": b"other"}, "checksum is wrong"), ({}, "404")]
)
def test_a_failed_download_keeps_the_good_files_only(mirror, served, cause):
    del mirror.files["Rhein.graphml"]
    mirror.files.update(served)
    with pytest.raises(rf.InputError, match=f"Rhein.graphml.*{cause}"):
        rf.fetch_zoo()
    assert [file.name for file in zoo.zoo_folder().iterdir()] == ["Mosel.graphml"]


def test_a_damaged_file_is_not_used_and_is_fetched_again(mirror):
    (rf.fetch_zoo() / "Mosel.graphml").write_text(GRAPHML.replace("2.5", "3.5"), "utf-8")
    assert zoo.cached_zoo_file("Mosel") is None
    rf.fetch_zoo()
    assert zoo.cached_zoo_file("Mosel").read_bytes() == GRAPHML.encode()


def test_an_unknown_name():
    with pytest.raises(rf.InputError, match="Did you mean 'Kdl'"):
        rf.load("zoo:Kdll")


def test_the_checksums_are_those_of_the_zoo():
    files = sorted(data("zoo").glob("*.graphml"))
    expected = {f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}" for file in files}
    assert set(zoo.CHECKSUMS.read_text().splitlines()) == expected
