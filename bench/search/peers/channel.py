"""A peer's end of the pipes to peer.ts, which describes the format."""

import sys

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def _read(count: int) -> Array:
    data = sys.stdin.buffer.read(8 * count)
    if len(data) < 8 * count:
        # The benchmark closes the pipe when the budget is spent.
        sys.exit(0)
    return np.frombuffer(data, dtype=np.float64)


class Channel:
    def __init__(self) -> None:
        self.seed, _, self.population, self.objectives, self.size, integers = map(int, _read(6))
        self.low = _read(self.size)
        self.high = _read(self.size)
        self.is_integer = np.arange(self.size) >= self.size - integers

    def evaluate(self, designs: Array) -> Array:
        """A row of objectives for each row of designs."""
        sys.stdout.buffer.write(np.float64(len(designs)).tobytes() + designs.tobytes())
        sys.stdout.buffer.flush()
        return _read(len(designs) * self.objectives).reshape(len(designs), self.objectives)

    def evaluate_unit(self, points: Array) -> Array:
        """The same for points of the unit cube, in which each whole number has an equal share."""
        margin = 0.5 * self.is_integer
        return self.evaluate(self.low - margin + points * (self.high - self.low + 2 * margin))
