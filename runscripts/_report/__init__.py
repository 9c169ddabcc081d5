"""Present a campaign: HWMCC's table, CSV files and a web page."""

import shlex
from collections import Counter
from pathlib import Path

from runscripts._campaign.store import Campaign, planned_runs
from runscripts._campaign.verdicts import Verdicts
from runscripts._common.files import write_whole
from runscripts._common.records import Outcome
from runscripts._report.plots import TimeAxis, cactus, scatters
from runscripts._report.scores import HEADER, Score, rank
from runscripts._report.tables import as_csv, as_text, run_rows
from witness.text import printable


def summary(campaign: Campaign, verdicts: Verdicts) -> str:
    table = as_text([HEADER, *(score.row for score in rank(campaign, verdicts))])
    return "\n".join([table, *map(printable, _warnings(campaign, verdicts))])


def write_report(campaign: Campaign, verdicts: Verdicts, folder: Path) -> None:
    scores = rank(campaign, verdicts)
    write_whole(folder / "table.csv", as_csv([HEADER, *(score.row for score in scores)]))
    write_whole(folder / "runs.csv", as_csv(run_rows(campaign, verdicts)))
    write_whole(folder / "report.html", _page(campaign, verdicts, scores))


def _warnings(campaign: Campaign, verdicts: Verdicts) -> list[str]:
    done, planned = len(campaign.records), len(planned_runs(campaign.manifest))
    warnings = [f"unfinished: {done} of {planned} runs are done"] if done < planned else []
    crashes = Counter(r.tool for r in campaign.records.values() if r.outcome is Outcome.CRASHED)
    warnings += [f"crashed: {tool} in {count} of its runs" for tool, count in crashes.items()]
    return warnings + verdicts.flags


def _page(campaign: Campaign, verdicts: Verdicts, scores: list[Score]) -> str:
    import jinja2  # Slow to import, and only this page needs it.

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["shell"] = shlex.join
    manifest, records = campaign.manifest, campaign.records.values()
    tools = [tool.name for tool in manifest.tools]
    axis = TimeAxis.spanning(scores, manifest.conditions.limits.seconds)
    return environment.get_template("page.html.j2").render(
        title=campaign.folder.resolve().name,
        manifest=manifest,
        tools=tools,
        limiters=sorted({record.run.limiter for record in records}),
        warnings=_warnings(campaign, verdicts),
        header=HEADER,
        scores=scores,
        outcomes=[*Outcome],
        tally=Counter((record.tool, record.seed, record.outcome) for record in records),
        axis=axis,
        cactus=cactus(scores, axis),
        scatters=scatters(tools, scores, axis),
    )
