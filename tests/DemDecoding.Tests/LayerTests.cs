using System.Text.RegularExpressions;

namespace DemDecoding.Tests;

/// <summary>The library's folders, in the layers that docs/code-map.md draws.</summary>
public partial class LayerTests
{
    private static readonly string Library = Path.Join(Repository.Root, "src", "DemDecoding");

    [Fact]
    public void AFolderUsesOnlyTheLayersBelowIt()
    {
        var drawing = Layer().Matches(File.ReadAllText(Path.Join(Repository.Root, "docs", "code-map.md")));
        var layerOf = drawing
            .SelectMany(line => line.Groups[2].Value.Split(' ').Select(folder => (folder, int.Parse(line.Groups[1].Value, null))))
            .ToDictionary();
        var files = Directory.GetFiles(Library, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: path, Folder: FolderOf(path), Code: NotCode().Replace(File.ReadAllText(path), "")))
            .ToArray();
        var homes = files
            .SelectMany(file => Declaration().Matches(file.Code).Select(type => (Type: type.Groups[1].Value, file.Folder)))
            .ToLookup(home => home.Type, home => home.Folder);

        Assert.Equal(layerOf.Keys.Order(), files.Select(file => file.Folder).Distinct().Order());
        Assert.Empty(
            from file in files
            from use in Use().Matches(file.Code)
            let type = use.Groups["type"].Value
            where homes.Contains(type) && homes[type].All(home => home != file.Folder && layerOf[home] >= layerOf[file.Folder])
            where !Regex.IsMatch(file.Code, $@"[\w>\]?] {type} *(\{{|=>|=|;|,|\))")
            select $"{Path.GetFileName(file.Path)} uses {type}");
    }

    private static string FolderOf(string path) =>
        Path.GetRelativePath(Library, path).Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : ".";

    [GeneratedRegex(@"^(\d+) +(\S+(?: \S+)*)  ", RegexOptions.Multiline)]
    private static partial Regex Layer();

    [GeneratedRegex("""//.*|"(\\.|[^"\\\n])*"|^(using|namespace) .*""", RegexOptions.Multiline)]
    private static partial Regex NotCode();

    [GeneratedRegex(@"^(?:public|internal)[\w ]* (?:class|struct|interface|enum|record) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    /// <summary>A type is made, declares something, or has a static member or an argument.</summary>
    [GeneratedRegex(@"\bnew (?<type>\w+)|(?<![\w.])(?<type>[A-Z]\w+)(?=[?\[\]]* \w|\.[A-Z]|[<>])")]
    private static partial Regex Use();
}
