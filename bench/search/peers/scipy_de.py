"""SciPy's differential evolution with its default strategy, restarted when it converges."""

import numpy as np
from scipy.optimize import differential_evolution

from channel import Channel


def main() -> None:
    channel = Channel()
    generator = np.random.default_rng(channel.seed)
    while True:
        differential_evolution(
            lambda x: channel.evaluate(x[np.newaxis])[0, 0],
            list(zip(channel.low, channel.high)),
            integrality=channel.is_integer,
            popsize=max(1, round(channel.population / channel.size)),
            maxiter=10**9,
            tol=1e-12,
            polish=False,
            seed=generator,
        )


if __name__ == "__main__":
    main()
