"""What the user declared, as the fields of a DescribeResponse."""

from typing import Any, Iterable

from ._errors import BadInput
from ._fitness import Choices, Objective, Range, Values, Variable

Fields = dict[str, Any]


def _names(names: Iterable[str], what: str) -> list[str]:
    listed = _listed(names, what)
    if not all(isinstance(name, str) for name in listed):
        raise BadInput(f'{what} must be a list of names, such as ["a", "b"], not {names!r}.')
    return listed


def _domain(variable: Variable) -> Fields:
    if isinstance(variable, Range):
        return {"range": {key: float(getattr(variable, key)) for key in ("min", "max", "step")}}
    if isinstance(variable, Values):
        return {"values": {"values": [float(value) for value in variable.values]}}
    if isinstance(variable, Choices):
        return {"choices": {"names": _names(variable.choices, f'The choices of "{variable.name}"')}}
    raise BadInput(f"A variable must be a fitzroy.Range, Values or Choices, not {variable!r}.")


def _variable(variable: Variable) -> Fields:
    try:
        return {**_domain(variable), "name": str(variable.name)}
    except (TypeError, ValueError) as error:
        raise BadInput(f"{variable!r} is not a valid variable: {error}.") from None


def _objective(objective: Objective) -> Fields:
    if not isinstance(objective, Objective) or objective.goal not in ("min", "max"):
        raise BadInput(f'An objective must be fitzroy.Objective(name, "min" or "max"), not {objective!r}.')
    return {"name": str(objective.name), "maximize": objective.goal == "max"}


def _listed(items: object, what: str) -> list[Any]:
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise BadInput(f"{what} must be a list, not {items!r}.")
    return list(items)


def describe(
    variables: Iterable[Variable],
    objectives: Iterable[Objective],
    inequalities: Iterable[str],
    equalities: Iterable[str],
    fingerprint: str,
) -> Fields:
    return {
        "variables": [_variable(variable) for variable in _listed(variables, "variables")],
        "objectives": [_objective(objective) for objective in _listed(objectives, "objectives")],
        "inequalities": _names(inequalities, "inequalities"),
        "equalities": _names(equalities, "equalities"),
        "slots": 1,
        "fingerprint": str(fingerprint),
    }


def variable_from_wire(message: Any) -> Variable:
    if message.HasField("values"):
        return Values(message.name, list(message.values.values))
    if message.HasField("choices"):
        return Choices(message.name, list(message.choices.names))
    return Range(message.name, message.range.min, message.range.max, message.range.step)
