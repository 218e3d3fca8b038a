namespace Fitzroy.Darwin;

internal sealed class HostArguments
{
    public const string Usage = $"""
        Usage: DarwinHost <Configuration.xml> [flags]
        Serves a Darwin fitness DLL to a Fitzroy manager.
          --private-copy        work in a copy of the configuration's folder
          --debug               print the process id, and wait for a debugger or for Enter
        {ServerOptions.Help}
        """;

    private readonly string? configurationPath;
    private readonly List<string>? resolved;

    public HostArguments(string[] args)
    {
        ServerFlags = [.. args];
        // The command `fitzroy` has read the configuration already, and has given its notices once for all slots.
        if (args is { Length: >= 6 } && args[1] == "--resolved")
        {
            resolved = ServerFlags.GetRange(2, 4);
            ServerFlags.RemoveRange(1, 5);
        }
        WantsHelp = Take("--help");
        PrivateCopy = Take("--private-copy");
        Debug = Take("--debug");
        if (ServerFlags.Count > 0 && ServerFlags[0].FirstOrDefault() != '-')
        {
            configurationPath = ServerFlags[0];
            ServerFlags.RemoveAt(0);
        }
        if (string.IsNullOrEmpty(configurationPath) && !WantsHelp)
        {
            throw ExitException.BadInput(Usage);
        }
    }

    public bool WantsHelp { get; }

    public bool PrivateCopy { get; }

    public bool Debug { get; }

    public List<string> ServerFlags { get; }

    public Configuration ReadConfiguration()
    {
        var path = Path.GetFullPath(configurationPath!);
        return resolved is null
            ? ConfigurationFile.Read(path)
            : new Configuration(Path.GetDirectoryName(path)!, resolved[0], resolved[1], resolved[2], resolved[3]);
    }

    private bool Take(string flag) => ServerFlags.RemoveAll(argument => argument == flag) > 0;
}
