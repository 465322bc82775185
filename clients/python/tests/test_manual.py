"""Runs the manual's Python."""

import re

import pytest

import zhat


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run_and_are_reliable(page, examples, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(examples)
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"(?s)```python\n(.*?)```", (examples.parent / page).read_text(encoding="utf-8")):
        exec(block, names)
    fits = [value for value in names.values() if isinstance(value, zhat.Fit)]
    assert fits and all(fit.reliable for fit in fits)
