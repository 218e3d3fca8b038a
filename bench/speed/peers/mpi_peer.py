"""Prints the evaluations a second of a manager rank that feeds worker ranks, with no search."""

import random
import sys
import time

from mpi4py import MPI

POPULATION = 100
VARIABLES = 30
WORLD = MPI.COMM_WORLD


def work() -> None:
    while (batch := WORLD.recv(source=0)) is not None:
        WORLD.send([sum(value * value for value in x) for x in batch], dest=0)


def evaluate(batches: list[list[list[float]]]) -> None:
    idle = list(range(1, WORLD.size))
    status = MPI.Status()
    for batch in batches:
        if not idle:
            WORLD.recv(status=status)
            idle.append(status.source)
        WORLD.send(batch, dest=idle.pop())
    for _ in range(WORLD.size - 1 - len(idle)):
        WORLD.recv()


def manage(batch_size: int, generations: int) -> None:
    population = [[random.random() for _ in range(VARIABLES)] for _ in range(POPULATION)]
    batches = [population[start:start + batch_size] for start in range(0, POPULATION, batch_size)]
    evaluate(batches)
    started = time.perf_counter()
    for _ in range(generations):
        evaluate(batches)
    print(generations * POPULATION / (time.perf_counter() - started))
    for rank in range(1, WORLD.size):
        WORLD.send(None, dest=rank)


if WORLD.rank == 0:
    manage(int(sys.argv[1]), int(sys.argv[2]))
else:
    work()
