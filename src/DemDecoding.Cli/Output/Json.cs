using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace DemDecoding.Cli;

/// <summary>The one style of the command's JSON.</summary>
internal static class Json
{
    /// <summary>The text of an object, whose members the caller writes.</summary>
    public static string Object(Action<Utf8JsonWriter> writeMembers)
    {
        using var bytes = new MemoryStream();
        var style = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(bytes, style))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
