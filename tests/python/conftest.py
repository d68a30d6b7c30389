import os
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """With the examples and their configs at hand, as in a checkout."""
    for folder in ("configs", "examples"):
        (tmp_path / folder).symlink_to(SOURCE / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(os.environ, "PYTHONDONTWRITEBYTECODE", "1")
