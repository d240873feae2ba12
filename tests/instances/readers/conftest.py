import pytest

import routefront as rf


@pytest.fixture
def file(tmp_path):
    """Write text or bytes to a file, by default one whose name says nothing of its format."""

    def write(content, name="input"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture
def load(file):
    return lambda content, **options: rf.load(file(content), **options)
