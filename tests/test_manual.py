"""The manual's examples of a step and an engine work as written, and its links are whole."""

import re
from dataclasses import replace

from circuits import counter
from tools import ROOT

import capdr
from capdr._run.queue import schedule
from capdr._run.queue.tables.row import Row
from capdr._search import recipes

PAGE = (ROOT / "docs" / "architecture.md").read_text()


def add_examples(monkeypatch):
    names = vars(recipes).copy()
    for block in re.findall(r"```(?:python|text)\n(.*?)```", PAGE, re.DOTALL):
        if block.startswith("# capdr/"):
            exec(block, names)
        elif block.startswith("Recipe("):
            [recipe] = eval(block, names)
            monkeypatch.setitem(recipes.RECIPES, recipe.name, recipe)


def test_the_step_and_the_engine(monkeypatch):
    add_examples(monkeypatch)
    twice = replace(counter(3, bad_at=6, wrap_at=4), constraints=[2, 2])
    for name, model in [("pdr-distinct", twice), ("obvious", capdr.Circuit(bads=[0]))]:
        monkeypatch.setattr(schedule, "SAFETY", [Row(1, 1, name)])
        result = capdr.verify(model, capdr.Options(jobs=1))
        assert (result.verdict, result.statistics["engine"]) == ("unsat", name)


def test_every_recipe_is_in_the_manual():
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    assert [name for name in recipes.RECIPES if f"`{name}`" not in manual] == []


def test_every_link_in_the_manual_leads_somewhere():
    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, path, anchor))
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]
