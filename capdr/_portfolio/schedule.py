"""Which configurations run on which core."""

from capdr._options import Options
from capdr._portfolio.configurations import BMC, KIND, PDR, Configuration

Shares = dict[Configuration, int]
"""The configurations of one worker, each with its share of the solver work."""


def schedule(options: Options) -> list[Shares]:
    return [{{"bmc": BMC, "kind": KIND}.get(options.engine, PDR): 1}]
