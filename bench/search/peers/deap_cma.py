"""DEAP's CMA-ES, restarted with a doubled population when it converges or stalls."""

import numpy as np
from deap import base, cma, creator

from channel import Channel

creator.create("Least", base.Fitness, weights=(-1.0,))
creator.create("Point", np.ndarray, fitness=creator.Least)


def converge(channel: Channel, population: int) -> None:
    strategy = cma.Strategy(centroid=np.random.rand(channel.size), sigma=0.25, lambda_=population)
    patience = 100 + 30 * channel.size / population
    best, stalled = np.inf, 0
    while stalled < patience and 1e-13 < strategy.sigma * strategy.diagD[-1] < 1e3 and strategy.cond < 1e7:
        points = strategy.generate(creator.Point)
        # DEAP has no bounds, so the space is mirrored at each face of the unit cube.
        values = channel.evaluate_unit(1 - np.abs(np.array(points) % 2 - 1))[:, 0]
        if values.min() == values.max():
            return
        for point, value in zip(points, values):
            point.fitness.values = (value,)
        strategy.update(points)
        best, stalled = (values.min(), 0) if values.min() < best else (best, stalled + 1)


def main() -> None:
    channel = Channel()
    np.random.seed(channel.seed)
    population = 4 + int(3 * np.log(channel.size))
    while True:
        converge(channel, population)
        population = min(2 * population, 4096)


if __name__ == "__main__":
    main()
