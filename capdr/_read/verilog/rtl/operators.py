"""Verilog's operators. slang has already given the operands the width and sign of their context."""

from pyslang import ast

from capdr._read.verilog.logic.graph import READS_UNKNOWN, Word
from capdr._read.verilog.logic.words import Words
from capdr._read.verilog.rtl.matching import is_identical, matches
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.selections import load, store, targets
from capdr._read.verilog.text.places import unsupported
from witness.circuit import FALSE, TRUE

_NEGATED = {
    *("BitwiseNot", "BitwiseNand", "BitwiseNor", "BitwiseXnor", "LogicalNot", "BinaryXnor"),
    *("Inequality", "CaseInequality", "WildcardInequality"),
    *("GreaterThanEqual", "LessThanEqual", "LogicalEquivalence"),
}
_ARITHMETIC = {"Add": "add", "Subtract": "sub", "Multiply": "mul"}
_CARRYING = (*_ARITHMETIC, "Divide", "Mod", "Power")
_NAMES = {op: op.name for op in (*ast.UnaryOperator, *ast.BinaryOperator)}


def unary(process: Process, expression: ast.UnaryExpression) -> Word:
    graph, op = process.graph, _NAMES[expression.op]
    if op.endswith("crement"):
        return _step(process, expression, op)
    word = process.value(expression.operand)
    match op:
        case "Plus" | "BitwiseNot":
            pass
        case "Minus":
            word = graph.negate_if(TRUE, word)
        case "BitwiseAnd" | "BitwiseNand":
            word = graph.is_set(word ^ 1) ^ 1
        case "BitwiseXor" | "BitwiseXnor":
            word = graph.parity(word)
        case _:
            word = graph.is_set(word)
    return graph.solid(word ^ (op in _NEGATED))


def _step(process: Process, expression: ast.UnaryExpression, op: str) -> Word:
    graph, parts = process.graph, targets(process, expression.operand)
    if len(parts) > 1:
        raise unsupported(expression, "incrementing a concatenation")
    old = load(process, expression.operand, parts[0])
    new = graph.apply("add", old, graph.like(old, 1 if "incr" in op else -1))
    store(process, parts, new)
    return new if op.startswith("Pre") else old


def binary(process: Process, expression: ast.BinaryExpression, left: Word) -> Word:
    graph, op = process.graph, _NAMES[expression.op]
    if op in ("LogicalAnd", "LogicalOr", "LogicalImplication"):
        needed, second = graph.is_set(left) ^ (op == "LogicalOr"), [FALSE]
        process.flow.branch(
            [(lambda: needed, lambda: second.append(process.truth(expression.right)))]
        )
        return graph.solid(graph.choose(needed, second[-1], int(op != "LogicalAnd")))
    right = process.value(expression.right)
    if op in _CARRYING and READS_UNKNOWN in (graph.flags[left >> 1], graph.flags[right >> 1]):
        masks = (process.hardware.unknown.visible(word) for word in (left, right))
        if any(
            map(graph.values.get, masks)
        ):  # Synthesis may make all of it x, as the standard does.
            return graph.leaf("x", expression.type.bitWidth)
    if "Shift" in op:  # It moves a z like any other bit.
        extends = op == "ArithmeticShiftRight" and expression.type.isSigned
        return graph.shift(
            "sll" if op.endswith("Left") else "sra" if extends else "srl", left, right
        )
    return graph.solid(_apply(process, expression, op, left, right) ^ (op in _NEGATED))


def _apply(
    process: Process, expression: ast.BinaryExpression, op: str, left: Word, right: Word
) -> Word:
    graph = process.graph
    match op:
        case "BinaryAnd":
            return graph.both(left, right)
        case "BinaryOr":
            return graph.either(left, right)
        case "BinaryXor" | "BinaryXnor":
            return graph.differ(left, right)
        case "Add" | "Subtract" | "Multiply":
            return graph.apply(_ARITHMETIC[op], left, right)
        case "Equality" | "Inequality":
            return graph.equal(left, right)
        case "CaseEquality" | "CaseInequality":
            return is_identical(process, expression, left, right)
        case "WildcardEquality" | "WildcardInequality":
            return matches(process, left, right, process.hardware.unknown)
        case "LogicalEquivalence":
            return graph.differ(graph.is_set(left), graph.is_set(right))
    signed = expression.left.type.isSigned
    match op:
        case "LessThan" | "GreaterThanEqual":
            return graph.less(left, right, signed)
        case "GreaterThan" | "LessThanEqual":
            return graph.less(right, left, signed)
        case "Power":
            return _power(graph, left, right, signed, expression.right.type.isSigned)
    result = graph.divide("udiv" if op == "Divide" else "urem", left, right, signed)
    return graph.select(graph.is_set(right), result, graph.leaf("x", graph.width(left)))


def _power(graph: Words, base: Word, exponent: Word, signed: bool, signed_exponent: bool) -> Word:
    """A negative power is x of 0, and 0 of all else but 1 and -1."""
    is_unit = graph.either(
        graph.equal(base, graph.like(base, 1)), graph.is_set(base ^ 1) ^ 1 if signed else FALSE
    )
    undefined = graph.leaf("x", graph.width(base))
    fraction = graph.select(graph.is_set(base), graph.like(base, 0), undefined)
    is_fraction = graph.both(graph.sign(exponent) if signed_exponent else FALSE, is_unit ^ 1)
    return graph.select(is_fraction, fraction, graph.power(base, exponent))
