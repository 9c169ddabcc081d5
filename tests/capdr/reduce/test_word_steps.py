"""The steps from words to words: in random stacks, and on what each of them is for."""

from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import product
from operator import mul
from random import Random

import pytest
from programs import Text, held_product, random_miter, random_program
from solving import UNCOUNTED, search, setup_of, solve
from words import cerbtora_accepts, enumerated_word_verdict, needs_word_tools, parse, random_words

from capdr._certify.certificate import make_certificate
from capdr._reduce.step import Step
from capdr._reduce.words.arrays import FLATTEN
from capdr._reduce.words.detail.abstraction import ABSTRACT, PREDICATES, Detail, abstract
from capdr._reduce.words.lowering import rewrite
from capdr._reduce.words.miters.remembering import REMEMBER
from capdr._reduce.words.miters.twins import PAIR_TWINS
from capdr._reduce.words.programs.affine import Equations
from capdr._reduce.words.programs.assignments import recover_assignments
from capdr._reduce.words.programs.relations import RELATE
from capdr._search.recipe import FOR_PROOFS, Recipe
from capdr._search.recipes import RECIPES
from capdr._tuning import words as tuned
from certifaiger_compat import check_certificate
from witness import WordModel
from witness.words.model import claims, influence
from witness.words.writer import format_words

NARROW = Step("narrow", partial(abstract, Detail((1, 2))), WordModel)
STEPS = ABSTRACT, NARROW, PREDICATES, replace(RELATE, first_budget=20_000_000), REMEMBER, PAIR_TWINS


@pytest.fixture
def all_words_are_wide(monkeypatch):
    monkeypatch.setattr(tuned, "LEAST_WIDE_BITS", 2)
    monkeypatch.setattr(tuned, "SAMPLED_RUNS", 3)


def verdict(model, recipe="pdr", max_charges=None):
    certificate = solve(model, recipe, max_charges)
    return certificate and check_certificate(model, certificate.data, strict=True)


@pytest.mark.parametrize("kind", ["any", "programs", "miters"])
def test_random_stacks(kind, all_words_are_wide):
    random, applied, verdicts = Random(0), Counter(), Counter()
    cut = FOR_PROOFS.index(FLATTEN) + 1
    for seed in range(30):
        if kind == "any":
            expected = enumerated_word_verdict(model := parse(random_words(seed)))
        else:
            encoding = random.choice(["functions", "flag", "constraint"])
            model = (
                random_miter(seed, 2 + seed % 2)
                if kind == "miters"
                else random_program(seed, encoding, 3)
            )
            expected = verdict(model)
        chosen = [PAIR_TWINS] * (kind == "miters") + random.sample(STEPS, random.randint(1, 3))
        steps = *FOR_PROOFS[:cut], *chosen, *FOR_PROOFS[cut:]
        engine = RECIPES[random.choice(["pdr", "pdr", "pdr-signals", "kind"])].engine
        setup = setup_of(model)
        if found := search(setup, Recipe("random", steps, engine), max_charges=500):
            data = make_certificate(*found, setup.options).data
            assert check_certificate(model, data, strict=True) == expected, (seed, steps)
            applied.update(found[0].plan[stage.position].step.name for stage in found[0].stages)
            verdicts[expected] += 1
    assert min(verdicts["sat"], verdicts["unsat"]) >= 5
    special = {"any": [], "programs": ["assign"], "miters": ["pair-twins", "abstract"]}[kind]
    assert min(applied[name] for name in ("narrow", "predicates", *special)) >= 2


@pytest.mark.parametrize("encoding", ["flag", "constraint"])
def test_a_relation_becomes_functions_with_the_same_verdict(encoding):
    verdicts = Counter()
    for seed in range(25):
        model = random_program(seed, encoding)
        assigned = recover_assignments(rewrite(model)[0], UNCOUNTED)
        verdicts["assigned"] += bool(assigned)
        if assigned and encoding == "flag":
            used = influence(problem := assigned.problem, claims(problem))
            assert sum(problem.nodes[n][:2] == ("input", 4) for n in used) <= 2
        verdicts[expected := verdict(random_program(seed, "functions"))] += 1
        assert verdict(model) == expected, seed
    assert verdicts["assigned"] >= 20
    assert min(verdicts["sat"], verdicts["unsat"]) >= 5


def test_a_wide_product_is_proved_without_its_multiplier():
    assert verdict(held_product(32)[1], "pdr-twins", max_charges=20_000) == "unsat"


def test_a_gated_pipeline_is_proved_without_its_arithmetic():
    seeds = [seed for seed in range(12) if verdict(random_miter(seed, 2)) == "unsat"][:3]
    assert [verdict(random_miter(seed, 32), "pdr-twins", 20_000) for seed in seeds] == ["unsat"] * 3


def counters(speeds, bad):
    """Words of 32 bits that start as 0, and all move on at once."""
    t = Text()
    go, zero = t.node("input", 1), t.constant(32, 0)
    words = [t.state(32, zero) for _ in speeds]
    for word, speed in zip(words, speeds, strict=True):
        t.next(word, t("ite", go, t("add", word, t.constant(32, speed)), word))
    return t, t.model(bad(t, *words))


def only_one_shows(first, second):
    return lambda t, x, y: t(
        "xor", *(t("eq", w, t.constant(32, n)) for w, n in ((x, first), (y, second)))
    )


@pytest.mark.parametrize(
    ("recipe", "speeds", "bad"),
    [
        ("pdr-predicates", (1, 1), only_one_shows(10**9, 10**9)),
        ("pdr-relations", (1, 3), only_one_shows(10**9, 3 * 10**9)),
        ("pdr-relations", (1, 2, 3), lambda t, x, y, z: t("neq", t("add", x, y), z)),
    ],
)
def test_relations_between_counters_take_few_clauses(recipe, speeds, bad):
    model = counters(speeds, bad)[1]
    certificate = solve(model, recipe, max_charges=5000)
    assert check_certificate(model, certificate.data) == "unsat"
    assert certificate.clauses <= 5


@pytest.mark.parametrize("width", [3, 32])
def test_equations_keep_every_point_and_what_all_points_share(width):
    random, modulus = Random(width), 1 << width
    for _ in range(50):
        free = [[random.randrange(modulus) for _ in range(2)] for _ in range(8)]
        points = [[x, (3 * x - y + 1) % modulus, y, 5] for x, y in free]
        equations = Equations(width, points[0])
        for seen, point in enumerate(points, 1):
            equations.admit(point)
            assert len(equations.sums) >= 2
            for earlier, (n, factors) in product(points[:seen], equations.sums.items()):
                assert sum(map(mul, factors, [*earlier, 1])) % modulus == earlier[n]


@needs_word_tools
@pytest.mark.slow
@pytest.mark.parametrize(
    ("recipe", "make"),
    [
        ("pdr-twins", lambda: held_product(4)[1]),
        ("pdr-relations", lambda: counters((1, 3), only_one_shows(5, 15))[1]),
    ],
)
def test_cerbtora_accepts_what_the_steps_prove(recipe, make, tmp_path, all_words_are_wide):
    (tmp_path / "model").write_bytes(text := format_words(make()))
    (tmp_path / "witness").write_bytes(solve(parse(text.decode()), recipe).data)
    assert cerbtora_accepts(tmp_path / "model", tmp_path / "witness")
