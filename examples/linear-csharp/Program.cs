using Fitzroy.Worker;

return FitnessServer.Run(args, new Linear());

internal sealed class Linear : Fitness
{
    public override IReadOnlyList<Variable> Variables =>
        [Variable.Range("x0", 0, 10, step: 1), Variable.Range("x1", 0, 10, step: 1)];

    public override IReadOnlyList<Objective> Objectives => [Objective.Minimize("cost")];

    // An inequality holds at 0 or below.
    public override Result Evaluate(IReadOnlyList<double> x, Trial trial) => new(
        objectives: [10 * x[0] + 11 * x[1]],
        inequalities: [11 - (x[0] + x[1]), x[0] - x[1] - 5, 35 - (7 * x[0] + 12 * x[1])]);
}
