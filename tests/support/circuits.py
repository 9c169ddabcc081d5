"""Small circuits, and an oracle for them that shares no code with the product."""

from dataclasses import replace
from functools import reduce
from itertools import product
from random import Random

from witness import Circuit
from witness.builder import Builder


def random_circuit(seed):
    """Has constraints, uninitialised latches, reset functions, twin latches and multiplexers."""
    random = Random(seed)
    inputs, latches = random.randint(0, 3), random.randint(1, 7)
    first_gate = 1 + inputs + latches
    lefts, rights = [], []
    reads = [{variable} for variable in range(first_gate)]

    def pick():
        return random.randrange(0 if random.random() < 0.05 else 2, 2 * len(reads))

    def conjoin(left, right):
        lefts.append(left)
        rights.append(right)
        reads.append(reads[left >> 1] | reads[right >> 1])
        return 2 * len(reads) - 2

    for _ in range(random.randint(0, 18)):
        if random.random() < 0.3:
            select, high = pick(), pick()
            low = random.choice([pick(), high ^ 1])
            conjoin(conjoin(select, high) ^ 1, conjoin(select ^ 1, low) ^ 1)
        else:
            conjoin(pick(), pick())

    nexts = []
    for _ in range(latches):
        twin = nexts and random.random() < 0.2
        nexts.append(random.choice(nexts) ^ random.randint(0, 1) if twin else pick())

    with_functions = random.random() < 0.3
    resets = []
    for latch in range(1 + inputs, first_gate):
        acyclic = [variable for variable, read in enumerate(reads) if max(read) < latch]
        function = 2 * random.choice(acyclic) + random.randint(0, 1)
        resets.append(random.choice([0, 0, 0, 1, 2 * latch, function if with_functions else 0]))

    def rare():
        literal = pick()
        for _ in range(random.randint(1, 3)):
            literal = conjoin(literal, random.randrange(2 + 2 * inputs, 2 * first_gate))
        return literal

    bads = [rare() for _ in range(random.choice([1, 1, 1, 2, 3]))]
    constraints = [random.choice([pick(), rare() ^ 1]) for _ in range(random.choice([0, 0, 1, 2]))]
    return Circuit(
        input_count=inputs,
        nexts=nexts,
        resets=resets,
        lefts=lefts,
        rights=rights,
        bads=bads,
        constraints=constraints,
    )


def evaluate(circuit, inputs, state):
    """A function from literals to their values."""
    values = [0, *inputs, *state]

    def value(literal):
        return values[literal >> 1] ^ literal & 1

    for left, right in zip(circuit.lefts, circuit.rights, strict=True):
        values.append(value(left) & value(right))
    return value


def enumerated_verdict(circuit):
    all_inputs = list(product((0, 1), repeat=circuit.input_count))
    steps = [
        (inputs, state)
        for state in product((0, 1), repeat=circuit.latch_count)
        for inputs in all_inputs
        if tuple(map(evaluate(circuit, inputs, state), circuit.resets)) == state
    ]
    reached, edges = set(), []
    while steps:
        inputs, state = steps.pop()
        value = evaluate(circuit, inputs, state)
        if not all(map(value, circuit.constraints)):
            continue
        if any(map(value, circuit.properties)):
            return "sat"
        if (successor := tuple(map(value, circuit.nexts))) not in reached:
            reached.add(successor)
            steps += [(inputs, successor) for inputs in all_inputs]
        edges.append((state, successor, value))
    groups = [[1, *circuit.fairness, *literals] for literals in circuit.justice]
    return "sat" if any(has_fair_cycle(edges, group) for group in groups) else "unsat"


def has_fair_cycle(edges, literals):
    """Emerson and Lei's fixpoint: keeps the states from which each literal can be raised again."""
    while True:
        before = len(edges)
        for literal in literals:
            hopeful = {state for state, _, value in edges if value(literal)}
            while (
                more := {state for state, successor, _ in edges if successor in hopeful} - hopeful
            ):
                hopeful |= more
            edges = [edge for edge in edges if edge[1] in hopeful]
        if len(edges) == before:
            return bool(edges)


def _finish(builder, **fields):
    built = builder.finish()
    return Circuit(input_count=built.input_count, lefts=built.lefts, rights=built.rights, **fields)


def counter(bits, bad_at, wrap_at=None):
    """Counts up while its input is 1, and starts again after `wrap_at`."""
    builder = Builder(Circuit(input_count=1, nexts=[0] * bits, resets=[0] * bits))
    latches = range(4, 4 + 2 * bits, 2)

    def shows(number):
        return builder.all_of(bit ^ (~number >> place & 1) for place, bit in enumerate(latches))

    keep = 1 if wrap_at is None else shows(wrap_at) ^ 1
    carry, nexts = 2, []
    for bit in latches:
        toggled = builder.conjoin(builder.any_of([bit, carry]), builder.conjoin(bit, carry) ^ 1)
        nexts.append(builder.conjoin(keep, toggled))
        carry = builder.conjoin(carry, bit)
    return _finish(builder, nexts=nexts, resets=[0] * bits, bads=[shows(bad_at)])


def parity(bits):
    """Each input flips two neighbouring bits, so their sum stays even. No short CNF says that."""
    builder = Builder(Circuit(input_count=bits - 1, nexts=[0] * bits, resets=[0] * bits))
    flips, latches = [0, *range(2, 2 * bits, 2), 0], range(2 * bits, 4 * bits, 2)
    nexts = [reduce(builder.differ, flips[n : n + 2], latch) for n, latch in enumerate(latches)]
    only_first = builder.all_of([latches[0], *(latch ^ 1 for latch in latches[1:])])
    return _finish(builder, nexts=nexts, resets=[0] * bits, bads=[only_first])


def pigeonhole(holes=14):
    """Safe, but the very first SAT call would take hours."""
    builder = Builder(Circuit(input_count=(holes + 1) * holes))
    pigeons = [range(2 + 2 * holes * n, 2 + 2 * holes * (n + 1), 2) for n in range(holes + 1)]
    rules = [builder.any_of(pigeon) for pigeon in pigeons]
    for n, pigeon in enumerate(pigeons):
        for other in pigeons[:n]:
            rules += [builder.conjoin(*pair) ^ 1 for pair in zip(pigeon, other, strict=True)]
    return _finish(builder, bads=[builder.all_of(rules)])


def twin_multipliers(width, flag_count, fault=None):
    """Bad if the products differ. Unless all flags are set, the second has the first's operands.

    It also returns the pairs of operand latches, and the flags. For the operands `fault`, the
    second product is wrong.
    """
    count = 4 * width + flag_count
    shell = Circuit(nexts=[0] * count, resets=[0] * count)
    builder = Builder(shell)
    first, second = shell.latches[: 2 * width], shell.latches[2 * width : 4 * width]
    flags, pairs = [*shell.latches[4 * width :]], [*zip(first, second, strict=True)]

    def multiply(bits):
        total = [0] * (2 * width)
        for row, factor in enumerate(bits[:width]):
            carry = 0
            for place, bit in enumerate(bits[width:], row):
                term = builder.conjoin(factor, bit)
                half = builder.differ(total[place], term)
                total[place], carry = builder.differ(half, carry), builder.select(half, carry, term)
            total[row + width] = carry
        return total

    apart = builder.all_of(flags)
    operands = [builder.select(apart, ours, theirs) for theirs, ours in pairs]
    right, other = multiply(first), multiply(operands)
    if fault is not None:
        hit = builder.all_of(bit ^ (fault >> n & 1) ^ 1 for n, bit in enumerate(operands))
        other[width] = builder.differ(other[width], hit)
    bad = builder.any_of(map(builder.differ, right, other))
    return replace(builder.finish(), bads=[bad]), pairs, flags


def chain(length):
    """Each gate reads the one before it; the last is bad when both inputs are 1."""
    return Circuit(
        input_count=2,
        lefts=range(4, 4 + 2 * length, 2),
        rights=[2] * length,
        bads=[4 + 2 * length],
    )


def random_model(seed):
    """A random circuit that may also have outputs, fairness, awkward names and comments."""
    circuit, random = random_circuit(seed), Random(-seed - 1)

    def literals(*counts):
        return [random.randrange(2 * circuit.variable_count) for _ in range(random.choice(counts))]

    circuit = replace(circuit, outputs=literals(0, 0, 1, 2), fairness=literals(0, 0, 1, 2))
    if random.random() < 0.15:
        circuit = replace(circuit, outputs=circuit.bads[random.randrange(5) // 4 :], bads=[])
    sections = {"i": circuit.inputs, "l": circuit.nexts, "o": circuit.outputs}
    sections |= {"b": circuit.bads, "c": circuit.constraints, "f": circuit.fairness}
    symbols = {
        (section, position): random.choice(["plain", "mode=4", "count<16", "a b", "é"])
        for section, signals in sections.items()
        for position in range(len(signals))
        if random.random() < 0.3
    }
    comments = random.choice([[], ["text"], ["MAPPING 1", "2 4"], ["INTERVENTION 1", "2 99"]])
    return replace(circuit, symbols=symbols, comments=comments)


def random_live_model(seed):
    """Has justice properties of any size, and latches that settle or count."""
    circuit, random = random_circuit(seed), Random(-seed - 1)
    builder = Builder(circuit)

    def pick():
        return random.randrange(2, 2 * circuit.variable_count)

    def literals(*counts):
        return [
            builder.conjoin(pick(), random.choice([1, pick()]))
            for _ in range(random.choice(counts))
        ]

    nexts, carry = [], pick()
    for latch, successor in zip(circuit.latches, circuit.nexts, strict=True):
        sticky, counting = builder.any_of([latch, successor]), builder.differ(latch, carry)
        nexts.append(random.choice([successor, successor, sticky, counting]))
        carry = builder.conjoin(carry, latch) if nexts[-1] == counting else carry
    justice = [literals(0, 1, 1, 1, 1, 2, 2, 3) for _ in range(random.choice([1, 1, 1, 2, 3]))]
    fairness, outputs = literals(0, 0, 1, 2), literals(0, 1)
    bads = circuit.bads[: random.random() < 0.2]
    return replace(
        builder.finish(),
        nexts=nexts,
        justice=justice,
        fairness=fairness,
        outputs=outputs,
        bads=bads,
    )


def clocked(seed):
    """A constraint ties the clock input to a latch that toggles, or else every step is an edge."""
    random, design = Random(seed), random_circuit(seed)
    count, delay, toggles = design.latch_count, random.randint(0, 3), random.random() < 0.75
    shell = Circuit(input_count=design.input_count + 1, nexts=[0] * (2 * count + delay + 1))
    builder = Builder(shell)
    *inputs, clock = shell.inputs
    phase, *latches = shell.latches
    held, sampled, waited = latches[:count], latches[count : 2 * count], latches[2 * count :]
    running = waited[-1] if waited else 1
    state = [builder.select(clock, *pair) for pair in zip(sampled, held, strict=True)]
    state = [builder.select(running, bit, random.randint(0, 1)) for bit in state]
    roots = [*design.nexts, *design.bads, *design.constraints]
    roots = builder.copy(design, [0, *inputs, *state], roots)
    bads, constraints = roots[count:][: len(design.bads)], roots[count + len(design.bads) :]
    constraints.append(builder.differ(clock, phase if toggles else 1) ^ 1)
    resets = [random.choice([0, 0, 1, latch, clock]) for latch in held + sampled]
    return replace(
        builder.finish(),
        nexts=[phase ^ 1, *state, *roots[:count], *[1, *waited][:delay]],
        resets=[random.randint(0, 1), *resets, *[0] * delay],
        bads=bads,
        constraints=constraints,
    )
