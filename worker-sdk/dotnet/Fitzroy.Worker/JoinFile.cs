using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Fitzroy.Worker;

/// <summary>Where a manager is, and its token.</summary>
internal sealed class JoinFile(Address address, Token? token)
{
    private const int Version = 1;

    public Address Address { get; } = address;

    public Token? Token { get; } = token;

    /// <summary>A scheduler may start the workers before the manager.</summary>
    public static JoinFile Await(string path)
    {
        bool Absent() => path.Length > 0 && !File.Exists(path) && !Directory.Exists(path);
        if (Absent())
        {
            Console.Error.WriteLine($"Waiting for a manager to write {path}.");
        }
        while (Absent())
        {
            Thread.Sleep(500);
        }
        return Read(path);
    }

    public static JoinFile Read(string path)
    {
        var fields = Parse(InputFile.Read("--join-file", path)).Fields;
        Value Field(string name) => fields.TryGetValue(name, out var value) ? value : Value.ForNull();
        var version = Field("version").NumberValue;
        if (version > Version)
        {
            throw ExitException.BadInput($"{path} is a join file of version {version}. Update Fitzroy on this machine.");
        }
        if (version != Version || !Field("address").HasStringValue)
        {
            throw ExitException.BadInput($"{path} is not a join file. Name the join.json that the manager wrote.");
        }
        var token = Field("token").StringValue;
        return new JoinFile(
            Address.Parse(Field("address").StringValue, $"The address in {path}"),
            token.Length > 0 ? new Token(token, path) : null);
    }

    private static Struct Parse(string json)
    {
        try
        {
            return Struct.Parser.ParseJson(json);
        }
        catch (Exception error) when (error is InvalidJsonException or InvalidProtocolBufferException)
        {
            // The parser's message might quote the token.
            return new Struct();
        }
    }
}
