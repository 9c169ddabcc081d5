"""BenchExec's tool-info module for CAPDR: `<benchmark tool="runscripts.benchexec_tool">`."""

from benchexec import result
from benchexec.tools.template import BaseTool2

_RESULTS = {
    ("sat", 10): result.RESULT_FALSE_PROP,
    ("unsat", 20): result.RESULT_TRUE_PROP,
    ("unknown", 0): result.RESULT_UNKNOWN,
}
_ERRORS = {1: "bad input", 2: "wrong usage", 3: "certificate rejected"}


class Tool(BaseTool2):  # type: ignore[misc]  # BenchExec has no types.
    """CAPDR, a certifying model checker for AIGER and BTOR2 models.

    A task is one such file. A safe model gives `true`, an unsafe one `false`. The certificate is
    written to `certificate.aig` or `certificate.sat` in the working directory.
    """

    def name(self) -> str:
        return "CAPDR"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("capdr"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="capdr "))

    def cmdline(
        self,
        executable: str,
        options: list[str],
        task: BaseTool2.Task,
        rlimits: BaseTool2.ResourceLimits,
    ) -> list[str]:
        return [executable, *options, task.single_input_file, "certificate.sat", "certificate.aig"]

    def determine_result(self, run: BaseTool2.Run) -> str:
        status = run.exit_code.value
        # BenchExec mixes standard error into the output, so the answer may be on any line.
        for line in run.output:
            if verdict := _RESULTS.get((line.strip(), status)):
                return str(verdict)
        if status in _ERRORS:
            return f"{result.RESULT_ERROR} ({_ERRORS[status]})"
        return str(result.RESULT_ERROR)
