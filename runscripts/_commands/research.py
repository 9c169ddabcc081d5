"""The commands of `capdr-bench` that train and study rankers."""

from pathlib import Path
from typing import Any

import click

from capdr.internals import MAX_SEED, Objective, parse_objective, usable_cores
from runscripts._commands.options import PATH, SECONDS, choose_executor, executor_options
from runscripts._common.errors import require_extra
from runscripts._common.executor import Executor
from runscripts._common.models import read_models

_OBJECTIVE = click.option(
    "--objective",
    type=parse_objective,
    default=",".join(f"{weight:g}" for weight in Objective()),
    metavar="A,B,C",
    help="The weights of time, size and check time in J.",
)
_PLAIN = click.option("--plain", is_flag=True, help="Use the paper's PDR: no lifting and no CTGs.")
_OUT = click.option("--out", type=PATH, required=True, help="The folder for results and journal.")


def _executor(parallel: int | None, scheduler: str | None) -> Executor:
    return choose_executor(parallel, scheduler, usable_cores())


@click.command(short_help="Fit a ranker to your own models.")
@click.argument("models", type=PATH)
@_OUT
@_OBJECTIVE
@click.option(
    "--seconds",
    type=SECONDS,
    default=0.3,
    help="The most work for one run; a longer one ends at a checkpoint.",
)
@click.option(
    "--events", type=click.IntRange(1), default=3, help="Continuations per model and choice point."
)
@click.option(
    "--generations", type=click.IntRange(0), default=40, help="Of the direct search; 0 for none."
)
@click.option("--seed", type=click.IntRange(0, MAX_SEED - 1), default=0)
@_PLAIN
@executor_options
def train(
    models: Path,
    out: Path,
    parallel: int | None,
    scheduler: str | None,
    objective: Objective,
    **plan: Any,
) -> None:
    """Fit a ranker to MODELS, a folder or list, and write it as ranker.json.

    To resume, or to add generations, give the same command again.
    """
    require_extra("research", "sklearn")
    from runscripts._research.training.train import RANKER_FILE, Plan
    from runscripts._research.training.train import train as run_training

    scores = run_training(
        read_models(models), out, Plan(objective, **plan), _executor(parallel, scheduler)
    )
    for method, score in scores.items():
        click.echo(
            f"{method}: J is {score.objective} of the baseline's, work {score.work}, "
            f"literals {score.literals}, with {score.failures} failures against "
            f"{score.baseline_failures}"
        )
    click.echo(f"wrote the first of these to {out / RANKER_FILE}")


@click.command(short_help="Repeat the paper's experiments.")
@click.argument("models", type=PATH)
@_OUT
@_OBJECTIVE
@click.option("--ranker", default="learned", metavar="FILE", help="The trained ranker to study.")
@click.option("--time-limit", type=SECONDS, default=10, metavar="SECONDS", help="Of each run.")
@_PLAIN
@click.option(
    "--checker", metavar="WHERE", help="Also time this Certifaiger; PATH to search for it."
)
@executor_options
def experiments(
    models: Path,
    out: Path,
    parallel: int | None,
    scheduler: str | None,
    objective: Objective,
    **plan: Any,
) -> None:
    """Run the paper's experiments on MODELS, and write its tables and figures.

    To resume, give the same command again.
    """
    require_extra("research", "matplotlib")
    from runscripts._research.experiments.study import make_setting, run_study

    setting = make_setting(objective, **plan)
    click.echo(run_study(read_models(models), out, setting, _executor(parallel, scheduler)))
