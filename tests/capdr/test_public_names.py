"""Every public name has a docstring, and each entry point an example that works."""

import inspect
import subprocess
import sys
from dataclasses import is_dataclass

import pytest
from tools import ROOT

import capdr
import capdr.cli
import certifaiger_compat
import witness

PUBLIC = {
    name: getattr(package, name)
    for package in (capdr, capdr.cli, certifaiger_compat, witness)
    for name in package.__all__
    if name != "__version__"
}
ENTRY_POINTS = ["main", "verify", "verify_each", "list_properties", "run_job", "list_tasks"]


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_a_docstring(name):
    value = PUBLIC[name]
    assert value.__doc__
    assert not (is_dataclass(value) and value.__doc__.startswith(f"{name}("))
    has_members = inspect.isclass(value) and name != "WordModel"  # Only its `name` is public.
    for member, code in vars(value).items() if has_members else ():
        if not member.startswith("_") and (inspect.isfunction(code) or isinstance(code, property)):
            assert code.__doc__, member


def test_the_examples_of_the_entry_points():
    """In a process of their own, as `main` takes over the signals."""
    examples = [inspect.getdoc(PUBLIC[name]) for name in ENTRY_POINTS]
    assert [
        name for name, text in zip(ENTRY_POINTS, examples, strict=True) if ">>>" not in text
    ] == []
    program = f"""
import doctest
from capdr import *
from capdr.cli import *
from certifaiger_compat import *
runner = doctest.DocTestRunner()
for text in {examples!r}:
    runner.run(doctest.DocTestParser().get_doctest(text, {{**globals()}}, "example", None, None))
raise SystemExit(runner.failures)
"""
    run = subprocess.run([sys.executable, "-Pc", program], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_first_example_of_the_manual(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec((ROOT / "docs" / "python.md").read_text().split("```")[1].removeprefix("python"), {})
    assert capsys.readouterr().out.splitlines()[-2:] == ["safe PASS True", "impatient FAIL True"]
