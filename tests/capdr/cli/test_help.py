import os
import shlex

import pytest
from tools import ROOT, capdr


@pytest.mark.parametrize("command", [[], ["job"]])
def test_every_option_is_listed_under_a_task(command):
    rest = capdr(*command, "--help").stdout.partition("Other options:\n")[2]
    flags = {line.split()[0] for line in rest.splitlines()}
    assert flags - {"--version"} == {"-v,", "-q,", "-h,"}


@pytest.mark.parametrize(
    ("line", "completion"),
    [
        ("capdr a.aig --time", "--time-limit"),
        ("capdr job a.sby --list", "--list-tasks"),
        ("capdr --backend py", "pysat"),
    ],
)
def test_a_shell_completes_the_options_of_the_named_command(line, completion):
    request = {"COMP_WORDS": line, "COMP_CWORD": str(line.count(" "))}
    result = capdr(env={**os.environ, "_CAPDR_COMPLETE": "bash_complete", **request})
    assert result.stdout == f"plain,{completion}\n"


def test_choosing_properties_works_as_the_manual_shows():
    session = (ROOT / "docs" / "properties.md").read_text().split("```")[1]
    for example in session.split("$ capdr ")[1:]:
        command, _, output = example.partition("\n")
        assert capdr(*shlex.split(command), cwd=ROOT).stdout == output
