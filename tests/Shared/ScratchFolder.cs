using System.Text;

namespace DemDecoding.Tests;

/// <summary>A folder for one test's files, removed afterwards.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("demdec-test-").FullName;

    /// <summary>The names in the folder, hidden ones too, sorted.</summary>
    public string[] Names =>
        [.. new DirectoryInfo(Root).GetFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    /// <summary>The path of a file in the folder.</summary>
    public string this[string name] => Path.Join(Root, name);

    /// <summary>Writes a file and returns its path.</summary>
    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public string Read(string name) => File.ReadAllText(this[name]);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
