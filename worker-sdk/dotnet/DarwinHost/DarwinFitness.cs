using System.Collections;
using System.Globalization;
using System.Reflection;

namespace Fitzroy.Darwin;

/// <summary>Calls int F(ArrayList x, ArrayList f, ArrayList g, ArrayList h, int rank, bool terminated).</summary>
internal sealed class DarwinFitness : Fitness
{
    private readonly MethodInfo method;
    private object? instance;
    private IReadOnlyList<double> lastX = [];
    private int rank;
    private bool toldOfNegative;

    public DarwinFitness(Configuration configuration)
    {
        (var type, method) = EntryPoint.Find(Load(configuration.DllPath), configuration);
        Fingerprint = CodeFingerprint.Of(configuration.DllPath, $"{type.FullName}.{method.Name}");
        instance = method.IsStatic && !CanConstruct(type) ? null : Construct(type);
    }

    public override string Fingerprint { get; }

    public override void Setup(Slot slot) => rank = slot.Rank;

    public override Result Evaluate(IReadOnlyList<double> x, Trial trial)
    {
        var lists = Call(lastX = x, terminated: false);
        var result = new Result(Numbers("f", lists[1]), Numbers("g", lists[2]), Numbers("h", lists[3]));
        if (!toldOfNegative && result.Inequalities.Any(violation => violation < 0))
        {
            toldOfNegative = true;
            Console.Error.WriteLine("The fitness put a negative number in g. It counts as satisfied: a violation must be positive.");
        }
        return result;
    }

    internal override void Release()
    {
        // With the last candidate, for code that reads x before it looks at the flag.
        UserError.Tolerate("The final call, with terminated true,", () => Call(lastX, terminated: true));
        UserError.Tolerate("The fitness's clean-up", Destroy);
        instance = null;
        // Current .NET runs no finalisers at exit, and those of the instance's members may close files.
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }

    private static Assembly Load(string dllPath)
    {
        try
        {
            return DllLoader.Load(dllPath);
        }
        catch (Exception error) when (error is BadImageFormatException or FileLoadException)
        {
            throw ExitException.BadInput(
                $"This host cannot load {dllPath}: {error.Message.Trim()}\nIt must be a .NET class library. One that is 32-bit needs the "
                + "framework-x86 host, and managed C++ needs Windows and the Framework host of its own bitness.");
        }
    }

    private static bool CanConstruct(Type type) =>
        !type.IsAbstract && !type.ContainsGenericParameters
        && (type.IsValueType || type.GetConstructor(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic, null, [], null) is not null);

    private static object? Construct(Type type)
    {
        if (!CanConstruct(type))
        {
            throw ExitException.BadInput($"Cannot make a {type.FullName}. It needs a constructor with no parameters, or a static method.");
        }
        try
        {
            return Activator.CreateInstance(type, nonPublic: true);
        }
        catch (Exception error)
        {
            throw ExitException.BadInput($"The constructor of {type.FullName} failed: {UserError.Describe(error)}");
        }
    }

    private static double[] Numbers(string name, object? list) => list is IEnumerable items
        ? [.. items.Cast<object?>().Select((item, index) => Number(item, name, index))]
        : throw new BadResultException($"The fitness set {name} to {list ?? "null"}, which is not a list.");

    private static double Number(object? item, string name, int index) =>
        item is IConvertible number && number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal
            ? number.ToDouble(CultureInfo.InvariantCulture)
            : throw new BadResultException($"{name}[{index}] is {(item is null ? "null" : $"a {item.GetType().Name}")}. Add a double.");

    /// <summary>Gives the arguments back, as a method that takes them by reference may replace them.</summary>
    private object?[] Call(IReadOnlyList<double> x, bool terminated)
    {
        object?[] arguments = [new ArrayList(x.ToArray()), new ArrayList(), new ArrayList(), new ArrayList(), rank, terminated];
        method.Invoke(instance, arguments);
        return arguments;
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA1816", Justification = "The finaliser is called here instead.")]
    private void Destroy()
    {
        if (instance is IDisposable disposable)
        {
            disposable.Dispose();
        }
        else if (instance is not null)
        {
            // Called directly, it runs on the fitness's thread, and even if a static field holds the instance.
            GC.SuppressFinalize(instance);
            typeof(object).GetMethod("Finalize", BindingFlags.Instance | BindingFlags.NonPublic)!.Invoke(instance, null);
        }
    }
}
