"""Prints the evaluations a second of Dask's map on two worker processes, with no search."""

import random
import sys
import time

from distributed import Client, LocalCluster

POPULATION = 100
VARIABLES = 30


def fitness(x: list[float]) -> float:
    return sum(value * value for value in x)


def main(generations: int) -> None:
    population = [[random.random() for _ in range(VARIABLES)] for _ in range(POPULATION)]
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        client.gather(client.map(fitness, population, pure=False))
        started = time.perf_counter()
        for _ in range(generations):
            client.gather(client.map(fitness, population, pure=False))
        print(generations * POPULATION / (time.perf_counter() - started))


if __name__ == "__main__":
    main(int(sys.argv[1]))
