"""DEAP's NSGA-II, with simulated binary crossover and polynomial mutation."""

import random

import numpy as np
from deap import base, creator, tools

from channel import Channel

CROWDING = 20.0


def main() -> None:
    channel = Channel()
    random.seed(channel.seed)
    creator.create("Least", base.Fitness, weights=(-1.0,) * channel.objectives)
    creator.create("Point", list, fitness=creator.Least)
    size = channel.population
    parents: list[list[float]] = []
    children = [creator.Point(random.random() for _ in range(channel.size)) for _ in range(size)]
    while True:
        for child, values in zip(children, channel.evaluate_unit(np.array(children)).tolist()):
            child.fitness.values = values
        parents = tools.selNSGA2(parents + children, size, nd="log")
        children = [creator.Point(parent) for parent in tools.selTournamentDCD(parents, size)]
        for first, second in zip(children[::2], children[1::2]):
            if random.random() < 0.9:
                tools.cxSimulatedBinaryBounded(first, second, CROWDING, 0.0, 1.0)
        for child in children:
            tools.mutPolynomialBounded(child, CROWDING, 0.0, 1.0, 1 / channel.size)


if __name__ == "__main__":
    main()
