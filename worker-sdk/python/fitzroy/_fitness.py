"""What a user declares, receives and returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import Generic, Iterable, Literal, Sequence, TypeVar, Union

State = TypeVar("State")


@dataclass(frozen=True)
class Range:
    """The values min + k * step up to max. A step of 0 means continuous."""

    name: str
    min: float
    max: float
    step: float = 0


@dataclass(frozen=True)
class Values:
    """An ordered list. x holds the value."""

    name: str
    values: Sequence[float]


@dataclass(frozen=True)
class Choices:
    """An unordered list. x holds the index, as a float."""

    name: str
    choices: Sequence[str]


Variable = Union[Range, Values, Choices]


@dataclass(frozen=True)
class Objective:
    """Return the true value whatever the goal: do not negate it."""

    name: str
    goal: Literal["min", "max"] = "min"


@dataclass(frozen=True)
class Result:
    """An inequality holds at 0 or below, an equality at 0."""

    objectives: Iterable[float]
    inequalities: Iterable[float] = ()
    equalities: Iterable[float] = ()


@dataclass(frozen=True)
class SetupContext:
    rank: int
    """This process's number, which no other slot of the run has."""
    scratch_dir: Path
    """An empty folder for this process alone, removed when it ends."""
    variables: Sequence[Variable]
    """The run's variables, wherever they were declared."""


@dataclass(frozen=True)
class Context(Generic[State]):
    state: State
    """What setup returned."""
    rank: int
    scratch_dir: Path
    seed: int
    """Fixed by the run's seed and the candidate: seed a stochastic simulator with it."""
