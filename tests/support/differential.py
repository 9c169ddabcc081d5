"""Runs random designs through our model and through Icarus Verilog, and compares every signal.

For a long run: python tests/support/differential.py FIRST_SEED COUNT
"""

import logging
import random
import re
import sys
import tempfile
from collections import Counter, defaultdict
from contextlib import chdir
from pathlib import Path

from random_designs import CLOCKS, PORTS, RESETS, random_design
from simulator import simulate

from capdr import Design
from capdr._explain.bits import CircuitRun
from capdr._explain.testbench import STEP, format_testbench
from capdr._explain.words import WordRun
from capdr._read.verilog.elaborate import make_model
from witness import Circuit, Trace, evaluation
from witness.names import input_names
from witness.words import evaluation as word_evaluation
from witness.words.memory import Memory
from witness.words.trace import WordTrace

STEPS, BATCH = 24, 25


def stimuli(rng, has_cycles):
    """Where a step is any moment, either the clocks move or the other inputs do."""
    now = dict.fromkeys(CLOCKS, 0) | {name: 1 - active for name, active in RESETS.items()}
    for step in range(STEPS):
        if step and not has_cycles and rng.random() < 0.65:
            name = rng.choice([*CLOCKS, CLOCKS[0]])
            now[name] ^= 1
        else:
            now |= {port.name: rng.getrandbits(port.width) for port in PORTS}
            now |= {n: active ^ (not step or rng.random() < 0.8) for n, active in RESETS.items()}
        yield dict(now)


def random_run(model, rng):
    """Also, for each step, which assertions fail. What is free takes random values."""
    if isinstance(model, Circuit):
        bits = [re.fullmatch(r"(.*?)(?:\[(\d+)\])?", name).groups(0) for name in input_names(model)]
        lines = [
            "".join(str(step.get(name, rng.getrandbits(1)) >> int(bit) & 1) for name, bit in bits)
            for step in stimuli(rng, bool(model.comments))
        ]
        state = "".join(str(reset if reset < 2 else rng.getrandbits(1)) for reset in model.resets)
        failures = evaluation.simulate(model, state, lines, model.bads)
        return CircuitRun(model, Trace(properties=[0], initial_state=state, inputs=lines)), failures

    def anything(leaf):
        width, address = model.nodes[leaf].sort
        return Memory(address, {}, rng.getrandbits(width)) if address else rng.getrandbits(width)

    frames = []
    run = WordRun(model, WordTrace([{}], [0]))
    for step in stimuli(rng, run.has_cycles):
        frames.append({n: step.get(model.symbols["n", n], anything(n)) for n in model.inputs})
    frames[0] |= {state: anything(state) for state in model.states if state not in model.inits}
    return WordRun(model, WordTrace(frames, [0])), word_evaluation.simulate(
        model, frames, model.bads
    )


def prepare(seed):
    """Writes the design and its testbench. Returns what the simulator should print."""
    rng, top = random.Random(seed), f"d{seed}"
    Path(f"{top}.sv").write_text(text := random_design(seed))
    model = make_model(Design([f"{top}.sv"], top=top, form=rng.choice(["auto", "auto", "btor2"])))
    run, failures = random_run(model, rng)
    # The testbench must not hide a wrong initial value by setting it.
    given = re.findall(r"\w+", " ".join(re.findall(r"^initial.*", text, re.MULTILINE)))
    run.notes.unset = [name for name in run.notes.unset if name.split("[")[0] not in given]
    # The scratch variables of processes hold whatever their last run left.
    columns = [each for each in run.columns() if not re.search(r"hidden|block", each.name)]
    shown = "".join(f", capdr_dut.{each.name}" for each in columns)
    probe = f'$display("values {top}{" %b" * len(columns)}"{shown});'
    watcher = f"initial repeat ({STEPS}) begin #{STEP - 1} {probe} #1; end\nendmodule"
    bench = format_testbench(run, f"bench{seed}").replace("$finish;", "")
    Path(f"bench{seed}.sv").write_text(bench.replace("endmodule", watcher))
    lines = [int(model.symbols["b", n].rpartition(":")[2]) for n in range(len(model.bads))]
    failed = {
        (line, (step + run.has_cycles) * STEP)
        for step, row in enumerate(failures)
        for line, fails in zip(lines, row, strict=True)
        if fails
    }
    return columns, failed


def disagreements(seeds, counts=None):
    """One line for each design that has any. The files stay in the working directory."""
    counts, expected = Counter() if counts is None else counts, {s: prepare(s) for s in seeds}
    values, failed = defaultdict(list), defaultdict(set)
    for line in simulate([f"{kind}{seed}.sv" for seed in seeds for kind in ("bench", "d")]):
        match line.split():
            case "values", top, *words:
                values[int(top[1:])].append(words)
            case "failed", top, number, time:
                failed[int(top[1:])].add((int(number), int(time)))
    for seed, (columns, failures) in expected.items():
        assert len(values[seed]) == STEPS
        found = [
            f"{name} is {theirs} in step {step}, and in our model {ours[step]:0{width}b}"
            for step, row in enumerate(values[seed])
            for (name, _, width, ours), theirs in zip(columns, row, strict=True)
            if not _agrees(name, f"{ours[step]:0{width}b}", theirs, counts)
        ]
        counts.update(designs=1, failures=len(failures))
        found += [f"line {n} fails at {t} on one side" for n, t in sorted(failures ^ failed[seed])]
        yield from (f"d{seed}: {text}" for text in found[:1])


def _agrees(name, ours, theirs, counts):
    """Only the signals that are meant to may be x or z, for which any value stands."""
    counts["values"] += 1
    if name.startswith(("n", "bus")):
        return all(b in (a, "x", "z") for a, b in zip(ours, theirs, strict=True))
    return ours == theirs


def main(first, count):
    logging.disable(logging.WARNING)
    counts = Counter()
    for start in range(first, first + count, BATCH):
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            for line in disagreements(range(start, min(start + BATCH, first + count)), counts):
                counts["disagreements"] += 1
                print(line, flush=True)
    print(dict(counts))
    return bool(counts["disagreements"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
