"""`capdr minimize MODEL INVARIANT OUTPUT`."""

import math
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from capdr._certify.certificate import Certificate, certify_proof, objection
from capdr._certify.definitions import LITERALS_PER_DEFINITION, from_invariant
from capdr._certify.minimize.apply import METHODS
from capdr._certify.minimize.apply import minimize as minimize_proof
from capdr._certify.minimize.budget import Budget
from capdr._options import Options
from capdr._reduce.bits.first_cycle import constant_reset_ties, first_cycle
from capdr._reduce.stack import Stack, Stage
from capdr._system.output import ensure_writable, write_all
from capdr.cli._check import refuse, supervised
from capdr.cli._common import HELP, PATH, refuse_shared_paths, usage_errors, wants_ascii
from capdr.cli._console import announce, say
from certifaiger_compat import RejectedError, check_certificate
from witness import Circuit, InputError, Invariant, read_model
from witness.certificate import parse_certificate
from witness.text import compress, printable, read_bytes


@click.command(context_settings=HELP)
@click.argument("model", type=PATH)
@click.argument("invariant", type=PATH)
@click.argument("output", type=PATH)
@click.option("--method", type=click.Choice(list(METHODS)), default="inv-min", show_default=True)
@click.option("--time-limit", type=float, metavar="SECONDS", help="Then keep the best so far.")
@click.option("--witness", type=PATH, metavar="FILE", help="Also write a witness circuit.")
def minimize(
    model: Path,
    invariant: Path,
    output: Path,
    method: str,
    time_limit: float | None,
    witness: Path | None,
) -> None:
    """Shrink an INVARIANT of an AIGER MODEL, given as DIMACS over latches, and write it to OUTPUT.

    Both are checked. Prints unsat and exits with 0, or exits with 3 if the invariant is no proof.
    """
    with usage_errors():
        options = Options(
            minimize=method,
            time_limit=time_limit,
            invariant=True,
            ascii_witness=wants_ascii(witness),
        )
    deadline = time.monotonic() + (time_limit or math.inf)
    refuse_shared_paths([output, witness])
    ensure_writable(output, model)
    if witness:
        ensure_writable(witness, model, invariant)
    circuit = read_model(model)
    outcome = supervised("the minimiser", invariant, partial(_shrink, circuit, invariant, options))
    if isinstance(outcome, RejectedError):
        refuse(invariant, f"is rejected: {outcome}")
    certificate, note = outcome
    if refusal := supervised("the checker", invariant, partial(objection, circuit, certificate)):
        refuse(invariant, f"is valid, but what the minimiser made of it is rejected: {refusal}")
    contents = {output: certificate.invariant, witness: compress(certificate.data, witness or "")}
    write_all({path: content for path, content in contents.items() if path and content}, deadline)
    say(f"capdr: {note}")
    announce(certificate.verdict)


def _shrink(
    model: Circuit, path: Path, options: Options
) -> tuple[Certificate, str] | RejectedError:
    data, name = read_bytes(path), printable(str(path))
    if not isinstance(invariant := parse_certificate(data, name), Invariant):
        raise InputError(f"{name}: line 1: expected an invariant in DIMACS")
    try:
        check_certificate(model, data, name)
    except RejectedError as rejection:
        return rejection
    normal = first_cycle(model)
    stack, base = Stack(model, [], [], [Stage(0, None, normal)]), normal.problem
    proof = from_invariant(base, invariant)
    budget = Budget(deadline=time.monotonic() + (options.time_limit or math.inf))
    implicit = constant_reset_ties(base) if base.latch_count > model.latch_count else []
    explicit = replace(proof, clauses=[*proof.clauses, *implicit])
    after = certify_proof(
        stack, minimize_proof(explicit, options.minimize, budget.charge), options, budget
    )
    before = sum(map(len, invariant.clauses)) + LITERALS_PER_DEFINITION * len(invariant.definitions)
    note = (
        f"clauses from {len(invariant.clauses)} to {after.clauses}, "
        f"literals from {before} to {after.size}"
    ) + "; stopped by the time limit" * (budget.halt < math.inf)
    return after, note
