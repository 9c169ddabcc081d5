"""Lists a command's options under the tasks that they serve."""

import click

_GROUPS = {
    "Describe a Verilog design": "--top -f -F -I -D -U -P --reset --reset-cycles --black-box --cut"
    " --same-clock",
    "Choose what to check": "--list-tasks --list-properties --property --skip --assume"
    " --each-property --max-depth",
    "Set limits": "--jobs --time-limit --memory-limit",
    "Keep results": "--folder --vcd --testbench --junit --stats --keep-aiger --keep-btor2"
    " --invariant --print-invariant --replay-log",
    "Tune the search": "--engine --seed --backend --ranker --minimize --auxiliary --objective",
}
_REST = "Other options"


class GroupedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        remaining = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        for title, flags in [*_GROUPS.items(), (_REST, "")]:
            members = [each for flag in flags.split() for each in remaining if flag in each.opts]
            members = remaining if title == _REST else members
            remaining = [each for each in remaining if each not in members]
            if rows := [*filter(None, (each.get_help_record(ctx) for each in members))]:
                with formatter.section(title):
                    formatter.write_dl(rows)
