"""The BTOR2 models on which the external tools fail, whatever the certificate."""

from pathlib import Path

from runscripts._common.records import Answer
from witness import InputError, WordModel, read_any_model


def unreadable(path: Path, answer: Answer) -> str | None:
    """Why btorsim, or for a proof Cerbtora 2.0.0, cannot judge this model."""
    try:
        model = read_any_model(path)
    except InputError:
        return None
    if not isinstance(model, WordModel):
        return None
    nodes, negated = model.nodes, {node for number, node in model.ids.items() if number < 0}
    obstacles = {model.quirk or "": bool(model.quirk), "justice properties": bool(model.justice)}
    if answer == "sat":
        obstacles[model.beyond_btorsim or ""] = bool(model.beyond_btorsim)
        obstacles["fairness"] = bool(model.fairness)
    else:
        obstacles["a negated bad or constraint"] = bool(negated & {*model.bads, *model.constraints})
        obstacles["an array that starts as one word"] = any(
            nodes[state].sort != nodes[value].sort for state, value in model.inits.items()
        )
    tool = "btorsim" if answer == "sat" else "Cerbtora"
    return next((f"{tool} cannot read the model: {x}" for x, met in obstacles.items() if met), None)
