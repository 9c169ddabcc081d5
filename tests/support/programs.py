"""Word-level models with the shapes that the steps on words look for."""

from random import Random

from words import parse


class Text:
    """Writes BTOR2. A sort is a width, or a pair of an index width and an element's sort."""

    def __init__(self):
        self.lines, self._sort_ids, self.sorts = [], {}, {}

    def line(self, *words):
        self.lines.append(" ".join(map(str, [len(self.lines) + 1, *words])))
        return len(self.lines)

    def sort(self, sort):
        if sort not in self._sort_ids:
            words = ["bitvec", sort] if isinstance(sort, int) else ["array", *map(self.sort, sort)]
            self._sort_ids[sort] = self.line("sort", *words)
        return self._sort_ids[sort]

    def node(self, op, sort, *operands):
        self.sorts[number := self.line(op, self.sort(sort), *operands)] = sort
        return number

    def __call__(self, op, *operands):
        """An operator whose sort follows from its operands."""
        first, last = self.sorts[operands[0]], self.sorts[operands[-1]]
        sort = {"read": op == "read" and first[1], "write": first}.get(op, last)
        return self.node(op, 1 if op in ("eq", "neq", "ult", "slt") else sort, *operands)

    def constant(self, width, value):
        return self.node("constd", width, value)

    def state(self, sort, init=None):
        state = self.node("state", sort)
        if init:
            self.node("init", sort, state, init)
        return state

    def next(self, state, value):
        self.node("next", self.sorts[state], state, value)

    def fold(self, op, operands):
        first, *others = operands
        return self(op, first, self.fold(op, others)) if others else first

    def model(self, bad):
        self.line("bad", bad)
        return parse(str(self))

    def __str__(self):
        return "\n".join([*self.lines, ""])


def random_program(seed, encoding, width=4):
    """Guarded assignments to three words. Every encoding of one seed has the same verdict."""
    random, t = Random(seed), Text()
    constants = [t.constant(width, n) for n in (0, 1, 2, random.randrange(1 << width))]
    places = [t.constant(2, n) for n in range(4)]
    pc, free = t.state(2, places[0]), t.node("input", width)
    words = [t.state(width, random.choice([*constants, *constants, None])) for _ in range(3)]

    def term(depth=1):
        if not depth or random.random() < 0.4:
            return random.choice([*words, *words, *constants, free])
        op = random.choice(["add", "add", "add", "sub", "mul", "urem", "and"])
        return t(op, term(depth - 1), term(depth - 1))

    def test():
        return t(random.choice(["eq", "neq", "ult", "slt"]), random.choice(words), term())

    rules = []
    for place in places[:3]:
        condition = test()
        for guard in (condition, random.choice([t("not", condition), test()])):
            values = [random.choice([word, term()]) for word in words]
            rules.append((t("and", t("eq", pc, place), guard), [random.choice(places), *values]))
    bad, states = t.fold("and", [t("eq", pc, places[3]), test(), test()]), [pc, *words]
    if encoding == "functions":
        choice = t.node("input", 1)
        taken = [
            t("and", g, choice if n % 2 else t("not", choice)) for n, (g, _) in enumerate(rules)
        ]
        for n, state in enumerate(states):
            value = state
            for is_taken, (_, values) in zip(taken, rules, strict=True):
                value = t("ite", is_taken, values[n], value)
            t.next(state, value)
        return t.model(bad)
    guesses = [t.node("input", t.sorts[state]) for state in states]
    cases = [
        t.fold("and", [guard, *(t("eq", *pair) for pair in zip(guesses, values, strict=True))])
        for guard, values in rules
    ]
    for state, guess in zip(states, guesses, strict=True):
        t.next(state, guess)
    if encoding == "constraint":
        t.line("constraint", t.fold("or", [*cases, t("eq", pc, places[3])]))
        t.next(stopped := t.state(1, t.constant(1, 0)), t("or", stopped, t("eq", pc, places[3])))
        return t.model(t("and", bad, t("not", stopped)))
    t.next(valid := t.state(1, t.constant(1, 1)), t("and", valid, t.fold("or", cases)))
    return t.model(t("and", bad, valid))


def random_miter(seed, width=4):
    """Two copies of a pipeline. The second loads a register only if it thinks that one matters."""
    random, t = Random(seed), Text()
    zero, off = t.constant(width, 0), t.constant(1, 0)
    data, go = [t.node("input", width) for _ in range(2)], t.node("input", 1)
    t.next(valid := t.state(1, off), go)
    t.next(done := t.state(1, off), valid)
    ops = random.choices(["mul", "mul", "add", "udiv", "xor"], k=2)
    init = random.choice([zero, zero, None])
    enables = [go, random.choice([go, go, valid]), random.choice([valid, valid, go])]
    results = []
    for gated in (False, True):
        left, right, result = states = [t.state(width, init) for _ in range(3)]
        values = [*data, t(ops[0], t(ops[1], left, right), left)]
        for state, value, enable in zip(states, values, enables, strict=True):
            t.next(state, t("ite", enable, value, state) if gated else value)
        results.append(result)
    return t.model(t("and", done, t("neq", *results)))


def held_product(width):
    """One register takes a product in every step, and another only after its operands changed."""
    t = Text()
    zero, wide_zero, on = t.constant(width, 0), t.constant(2 * width, 0), t.constant(1, 1)
    load, data = t.node("input", 1), [t.node("input", width) for _ in range(2)]
    t.next(loaded := t.state(1, on), load)
    results = []
    for gated in (False, True):
        operands, result = [t.state(width, zero) for _ in data], t.state(2 * width, wide_zero)
        for operand, value in zip(operands, data, strict=True):
            t.next(operand, t("ite", load, value, operand))
        product = t("mul", *(t.node("uext", 2 * width, operand, width) for operand in operands))
        t.next(result, t("ite", loaded, product, result) if gated else product)
        results.append(result)
    return t, t.model(t("neq", *results))


def marked_cells(address_widths, mask=254):
    """A memory that starts as 0, and whose cells all stay even if the mask is."""
    t, sort = Text(), 8
    fill = t.constant(8, 0)
    for width in reversed(address_widths):
        fill = t.state(sort := (width, sort), fill)
    arrays, places = [fill], [t.node("input", width) for width in address_widths]
    for place in places:
        arrays.append(t("read", arrays[-1], place))
    value = t("and", t.node("input", 8), t.constant(8, mask))
    for array, place in reversed([*zip(arrays, places, strict=False)]):
        value = t("write", array, place, value)
    t.next(fill, value)
    word = fill
    for width in address_widths:
        word = t("read", word, t.node("input", width))
    return t.model(t.node("slice", 1, word, 0, 0))


def filled_by_a_loop(address_bits):
    """A counter writes 7 to each cell that it passes. One cell that it has passed is read late."""
    t = Text()
    seven, zero, off = t.constant(8, 7), t.constant(address_bits, 0), t.constant(1, 0)
    memory, counter = t.state((address_bits, 8)), t.state(address_bits, zero)
    t.next(memory, t("write", memory, counter, seven))
    is_last = t("eq", counter, t.constant(address_bits, -1))
    t.next(counter, t("ite", is_last, counter, t("inc", counter)))
    address = t.node("input", address_bits)
    wrong = t("and", t("ult", address, counter), t("neq", t("read", memory, address), seven))
    t.next(alarm := t.state(1, off), wrong)
    return t, t.model(alarm)
