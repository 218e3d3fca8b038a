namespace Fitzroy.Worker;

/// <summary>One thing that the search may vary.</summary>
public sealed class Variable
{
    private Variable(V1.Variable message) => Message = message;

    internal V1.Variable Message { get; }

    /// <summary>The values min + k * step up to max. A step of 0 means continuous.</summary>
    public static Variable Range(string name, double min, double max, double step = 0) =>
        new(new V1.Variable { Name = name, Range = new V1.Range { Min = min, Max = max, Step = step } });

    /// <summary>An ordered list. The candidate holds the value.</summary>
    public static Variable Values(string name, params double[] values) =>
        new(new V1.Variable { Name = name, Values = new V1.Values { Values_ = { values } } });

    /// <summary>An unordered list. The candidate holds the index, from 0.</summary>
    public static Variable Choices(string name, params string[] choices) =>
        new(new V1.Variable { Name = name, Choices = new V1.Choices { Names = { choices } } });
}
