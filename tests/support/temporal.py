"""Random temporal properties, and their meaning straight from IEEE 1800 Annex F.

A formula is a tuple of its operator and operands. A word is a lasso of letters: sets of true
signals, or the standard's TOP and BOTTOM, which satisfy every Boolean and none.
"""

from functools import cache

TOP, BOTTOM = "top", "bottom"
HORIZON = 28
"""The longest match that is looked for; the formulas and loops are small enough for it."""

_BOOLEANS = ["a", "b", "c", "a", "b", "!a", "!b", "!c", "1"]
_JOINS = ["and", "or", "intersect", "within"]
_UNTILS = ["until", "s_until", "until_with", "s_until_with"]


def _range(rng, endless=0.25):
    low = rng.choice([0, 1, 1, 2])
    return low, None if rng.random() < endless else low + rng.choice([0, 0, 1, 2])


def random_sequence(rng, depth):
    boolean = ("bool", rng.choice(_BOOLEANS))
    if not depth:
        return boolean
    left, right = (random_sequence(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice(
        [
            *[("##", left, _range(rng), right)] * 4,
            ("lead", _range(rng), left),
            *[("[*", left, _range(rng))] * 2,
            (rng.choice(["[->", "[="]), boolean, _range(rng)),
            *[(rng.choice(_JOINS), left, right)] * 3,
            ("throughout", boolean, right),
        ]
    )


def random_property(rng, depth):
    sequence = random_sequence(rng, rng.randrange(3))
    if rng.random() < 0.1:
        sequence = "first_match", sequence
    if not depth:
        return rng.choice(["weak", "plain", "plain", "strong"]), sequence
    left, right = (random_property(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice(
        [
            *[(rng.choice(["|->", "|=>"]), sequence, left)] * 4,
            (rng.choice(["#-#", "#=#"]), sequence, left),
            ("not", left),
            (rng.choice(["and", "or", "implies", "iff"]), left, right),
            (rng.choice(_UNTILS), left, right),
            ("if", ("bool", rng.choice(_BOOLEANS)), left, right),
            (rng.choice(["nexttime", "s_nexttime"]), (n := rng.randrange(3), n), left),
            (rng.choice(["always", "s_eventually"]), _range(rng, endless=0.7), left),
            (rng.choice(["s_always", "eventually"]), _range(rng, endless=0), left),
        ]
    )


def spell(formula):
    def bounds(pair):
        return f"{pair[0]}:{'$' if pair[1] is None else pair[1]}"

    match formula:
        case "bool", text:
            return text
        case "plain", sequence:
            return spell(sequence)
        case "##", left, pair, right:
            return f"({spell(left)} ##[{bounds(pair)}] {spell(right)})"
        case "lead", pair, right:
            return f"(##[{bounds(pair)}] {spell(right)})"
        case (("[*" | "[->" | "[=") as op, body, pair):
            return f"({spell(body)} {op}{bounds(pair)}])"
        case "if", condition, left, right:
            return f"(if ({spell(condition)}) {spell(left)} else {spell(right)})"
        case op, (int(), _) as pair, body:
            return f"({op} [{pair[0] if 'next' in op else bounds(pair)}] {spell(body)})"
        case op, body:
            return f"({op} ({spell(body)}))"
        case op, left, right:
            return f"({spell(left)} {op} {spell(right)})"


def suffix(word, count):
    stem, loop = word
    turn = max(0, count - len(stem)) % len(loop)
    return stem[count:], loop[turn:] + loop[:turn]


def letter(word, position):
    stem, loop = suffix(word, position)
    return (stem or loop)[0]


def cut(word, length):
    """Its first letters, and then TOP for ever."""
    return tuple(letter(word, n) for n in range(length)), (TOP,)


def _dual(word):
    return tuple(tuple({TOP: BOTTOM, BOTTOM: TOP}.get(x, x) for x in part) for part in word)


def _satisfies(present, text):
    if present in (TOP, BOTTOM):
        return present == TOP
    return (text.lstrip("!") in {*present, "1"}) != (text.count("!") % 2 == 1)


def _span(pair, limit):
    return range(pair[0], limit + 1 if pair[1] is None else pair[1] + 1)


def _then(firsts, word, second):
    joined = {n + m for n in firsts for m in lengths(second, suffix(word, n))}
    return {n for n in joined if n <= HORIZON}


@cache
def lengths(sequence, word):
    """Of the prefixes of the word that match."""
    tick = "bool", "1"
    match sequence:
        case "bool", text:
            return {1} if _satisfies(letter(word, 0), text) else set()
        case "##", left, (low, high), right:
            firsts, found = lengths(left, word), set()
            if not low:
                found = {
                    n + m - 1 for n in firsts if n for m in lengths(right, suffix(word, n - 1)) if m
                }
            if high != 0:
                gap = "[*", tick, (max(low - 1, 0), high and high - 1)
                found |= _then(_then(firsts, word, gap), word, right)
            return {n for n in found if n <= HORIZON}
        case "lead", pair, right:
            return _then(lengths(("[*", tick, pair), word), word, right)
        case "[*", body, (low, high):
            reached = {0}
            for _ in range(low):
                reached = _then(reached, word, body)
            found = set(reached)
            for _ in _span((low + 1, high), HORIZON):
                found |= (reached := _then(reached, word, body) - found)
            return found
        case (("[->" | "[=") as op, (_, text) as event, pair):
            quiet = "[*", ("bool", f"!{text}"), (0, None)
            found = lengths(("[*", ("##", quiet, (1, 1), event), pair), word)
            return found if op == "[->" else _then(found, word, quiet)
        case "first_match", body:
            return set(sorted(lengths(body, word))[:1])
        case "throughout", condition, body:
            return lengths(("[*", condition, (0, None)), word) & lengths(body, word)
        case "within", inner, outer:
            starts = lengths(("lead", (0, None), inner), word)
            return {n for n in lengths(outer, word) if starts and min(starts) <= n}
        case op, left, right:
            a, b = lengths(left, word), lengths(right, word)
            return {"or": a | b, "intersect": a & b, "and": {max(n, m) for n in a for m in b}}[op]


@cache
def holds(formula, word):
    distinct = sum(map(len, word))
    match formula:
        case "strong", sequence:
            return bool(lengths(sequence, word) - {0})
        case (("weak" | "plain"), sequence):
            return holds(("strong", sequence), cut(word, HORIZON // 2))
        case "not", body:
            return not holds(body, _dual(word))
        case "|->", sequence, body:
            return all(
                holds(body, suffix(word, n - 1)) for n in lengths(sequence, _dual(word)) if n
            )
        case "|=>", sequence, body:
            return holds(("|->", ("##", sequence, (1, 1), ("bool", "1")), body), word)
        case (("#-#" | "#=#") as op, sequence, body):
            return holds(("not", ("|->" if op == "#-#" else "|=>", sequence, ("not", body))), word)
        case "and", left, right:
            return holds(left, word) and holds(right, word)
        case "or", left, right:
            return holds(left, word) or holds(right, word)
        case "implies", left, right:
            return holds(("or", ("not", left), right), word)
        case "iff", left, right:
            return holds(("and", ("implies", left, right), ("implies", right, left)), word)
        case "if", (_, text) as condition, left, right:
            return holds(
                ("and", ("|->", condition, left), ("|->", ("bool", f"!{text}"), right)), word
            )
        case op, (int(), _) as pair, body:
            values = (holds(body, suffix(word, n)) for n in _span(pair, pair[0] + distinct))
            return any(values) if "eventually" in op else all(values)
        case op, left, right:
            goal = ("and", left, right) if op.endswith("with") else right
            for rest in (suffix(word, n) for n in range(distinct)):
                if holds(goal, rest) or not holds(left, rest):
                    return holds(goal, rest)
            return not op.startswith("s_")
