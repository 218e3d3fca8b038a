using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Fitzroy.Darwin;

/// <summary>Reads Configuration.xml on a node that has no Node.js to do it.</summary>
internal static class ConfigurationFile
{
    private const string Root = "FitnessDLLConfiguration";
    private const string DllTag = "FitnessDllFilePath";

    // Windows paths such as C:\R&D were typed in as they are.
    private static readonly Regex BareAmpersand = new(@"(<!\[CDATA\[.*?\]\]>)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)", RegexOptions.Singleline);

    public static Configuration Read(string path)
    {
        var root = Parse(path);
        string Field(string tag, bool required = true)
        {
            var values = root.Elements().Where(element => Is(element, tag)).Select(element => element.Value.Trim()).Distinct().ToList();
            if (values.Count > 1)
            {
                throw ExitException.BadInput($"{path}: <{tag}> is given more than once. Keep one.");
            }
            var value = values.FirstOrDefault() ?? "";
            return value.Length > 0 || !required ? value : throw ExitException.BadInput($"{path}: <{tag}> is missing or empty. Fill it in.");
        }
        return new Configuration(
            Path.GetDirectoryName(path)!,
            FindDll(path, Field(DllTag).Trim('"')),
            Field("FitnessDllNamespace", required: false),
            Field("FitnessDllClassName"),
            Field("FitnessFunctionName"));
    }

    private static bool Is(XElement element, string tag) => element.Name.LocalName.Equals(tag, StringComparison.OrdinalIgnoreCase);

    private static XElement Parse(string path)
    {
        try
        {
            var text = BareAmpersand.Replace(ReadText(path).TrimStart(), match => match.Groups[1].Success ? match.Value : "&amp;");
            using var reader = XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
            var root = XElement.Load(reader);
            return Is(root, Root) ? root : throw ExitException.BadInput($"{path}: the root is <{root.Name.LocalName}>, and must be <{Root}>.");
        }
        catch (XmlException error)
        {
            throw ExitException.BadInput($"{path}:{error.LineNumber}: this is not well-formed XML. {error.Message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw ExitException.BadInput($"Cannot read the configuration {path}: {error.Message}");
        }
    }

    /// <summary>Goes by the bytes, as editors save in another encoding than the declaration names.</summary>
    private static string ReadText(string path)
    {
        try
        {
            return File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            return File.ReadAllText(path, Encoding.GetEncoding("iso-8859-1"));
        }
    }

    private static string FindDll(string path, string typed)
    {
        if (typed.Replace('/', '\\').Equals(@"Your\Path\To\FitnessDLL", StringComparison.OrdinalIgnoreCase))
        {
            throw ExitException.BadInput($"{path}: <{DllTag}> still holds the placeholder {typed}. Put the path of your DLL there.");
        }
        var folder = Path.GetDirectoryName(path)!;
        string? Find(string file) => Path.IsPathRooted(file)
            ? (File.Exists(file) ? Path.GetFullPath(file) : null)
            : AnyCase.FindFile(folder, file);
        if ((Find(typed) ?? Find($"{typed}.dll")) is { } stated)
        {
            return stated;
        }
        var name = typed.Split('/', '\\').Last();
        var beside = Find(name) ?? Find($"{name}.dll")
            ?? throw ExitException.BadInput($"{path}: the DLL {typed} does not exist. Copy {name} beside this file, or correct <{DllTag}>.");
        Console.Error.WriteLine($"{typed} does not exist here, so {beside} is used.");
        return beside;
    }
}
