"""The schedules for the safety properties of a word-level model."""

from collections import Counter
from collections.abc import Sequence

from capdr._reduce.words.programs.assignments import Assigned
from capdr._reduce.words.programs.relations import control_states
from capdr._reduce.words.rewriter import ARITHMETIC
from capdr._run.queue.tables.row import Row, ahead, rival
from capdr._run.queue.tables.safety import SAFETY
from capdr._run.setup import Setup
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import claims, influence

# fmt: off
ARRAYS = (
    Row( 1, 8, "pdr-lazy",                            4, rival),
    Row( 1, 8, "kind-step kind-cadical"),
    Row( 1, 5, "pdr",                                 2, rival, pool="latches"),
    Row( 1, 5, "bmc bmc-kissat",                      pace=ahead),
    Row( 1, 3, "pdr-signals pdr-signals-dynamic",     2, rival, pool="signals"),
    Row( 1, 1, "simulation"),
    Row( 1, 1, "word-bmc"),
    Row( 1, 1, "word-kind"),
    Row( 1, 1, "pdr-predicates pdr-narrow",           2),
    Row( 6, 3, "pdr-steady pdr-steady-signals",       1),
    Row( 7, 2, "pdr-local pdr-local-dynamic",         1),
    Row( 8, 2, "pdr-no-ctg",                          2, pool="latches"),
    Row(10, 2, "bmc-kissat bmc-10"),
    Row(11, 2, "pdr-signals-dynamic",                 1),
    Row(12, 2, "pdr-heavy",                           2, pool="latches"),
    Row(13, 2, "pdr-thorough",                        1),
    Row(14, 2, "pdr-signals-no-ctg",                  2, pool="signals"),
)
# A quantified witness is of no use to Cerbtora, so this row serves only a run that writes none.
WITHOUT_WITNESS = Row(1, 1, "pdr-quantified",         2)

# The other tables add their rows to those for circuits.
WORDS = (
    Row( 1, 1, "pdr-twins pdr-narrow",                4),
    Row( 1, 1, "pdr-relations pdr-predicates",        2),
    Row( 1, 1, "word-kind word-bmc"),
    Row( 8, 1, "kind-relations"),
    Row(12, 1, "word-bmc"),
)
MITERS = (
    Row( 1, 60, "pdr-twins",                          8),
    *WORDS[1:],
)
PROGRAMS = (
    Row( 1, 80, "pdr-narrow",                         8),
    Row( 1, 20, "pdr-predicates",                     4),
    Row( 1, 5, "pdr-relations",                       2),
    Row( 1, 3, "kind-relations"),
    Row( 1, 3, "word-kind"),
    Row( 1, 3, "word-bmc"),
    Row( 8, 1, "pdr-twins"),
)
# fmt: on


def choose(setup: Setup) -> Sequence[Row]:
    stages = [stage.reduced for stage in setup.stack.stages]
    model: WordModel = [s.problem for s in stages if isinstance(s.problem, WordModel)][-1]
    used = influence(model, claims(model))
    wide = [model.nodes[n] for n in used if model.nodes[n].width >= tuned.LEAST_WIDE_BITS]
    # Designs with memories tend to suit that table even if the property does not read them.
    has_arrays = any(node.address for node in model.nodes)
    arrays = ARRAYS if setup.shows_proof else (*ARRAYS, WITHOUT_WITNESS)
    usual = arrays if has_arrays else SAFETY
    computes = any(node.op in ARITHMETIC for node in wide)
    has_program_counter = [
        model.nodes[state].width > 1 for state in control_states(model, used)
    ] == [True]
    if any(isinstance(s, Assigned) for s in stages) or (computes and has_program_counter):
        return [*usual, *PROGRAMS]
    if has_arrays or not any(node.op == "state" for node in wide):
        return usual
    # Two copies of a design have an even number of nearly every kind of state and operator.
    kinds = Counter(node[:2] for node in wide if node.op in ("state", *ARITHMETIC))
    odd = sum(count % 2 for count in kinds.values())
    is_doubled = computes and odd <= tuned.MOST_ODD_KINDS_IN_A_MITER * len(kinds)
    return [*SAFETY, *(MITERS if is_doubled else WORDS)]
