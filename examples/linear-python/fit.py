"""Minimise 10 x0 + 11 x1 under three constraints."""

import fitzroy


def evaluate(x: list[float]) -> fitzroy.Result:
    x0, x1 = x
    return fitzroy.Result(
        objectives=[10 * x0 + 11 * x1],
        inequalities=[11 - (x0 + x1), x0 - x1 - 5, 35 - (7 * x0 + 12 * x1)],
    )


if __name__ == "__main__":
    fitzroy.serve(
        evaluate,
        variables=[fitzroy.Range("x0", 0, 10, step=1), fitzroy.Range("x1", 0, 10, step=1)],
        objectives=[fitzroy.Objective("cost")],
    )
