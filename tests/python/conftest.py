import os
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """With the example configs at hand, as in a checkout."""
    (tmp_path / "configs").symlink_to(SOURCE / "configs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(os.environ, "PYTHONDONTWRITEBYTECODE", "1")
