using DemDecoding.Experiments;
using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>Anyone's <c>sinter.Decoder</c>, not yet compiled for a model.</summary>
internal sealed record CustomDecoder(Bridge Bridge, string Name, PyObject Decoder, string Settings)
{
    /// <summary>Why it cannot be given shots; null if it can.</summary>
    public string? Obstacle { get; private init; }

    /// <summary>Calls a function that returns decoders by name, as sinter does.</summary>
    public static List<CustomDecoder> Load(string module, string function, string? python)
    {
        var bridge = Bridge.Start(python);
        return HomeThread.Run(() => bridge.Run($"Cannot load decoders from {module}:{function}", _ =>
        {
            using var entries = new PyList(Bridge.Invoke(bridge.Decoders, "load", module, function, bridge.Identities));
            return entries
                .Select(entry => new CustomDecoder(bridge, entry[0].As<string>(), entry[1], entry[2].As<string>())
                {
                    Obstacle = entry[3].As<string>() is { Length: > 0 } obstacle ? obstacle : null,
                })
                .ToList();
        }));
    }

    /// <param name="subject">What messages call the model.</param>
    /// <param name="model">Gives its text.</param>
    /// <param name="isFile">Whether that is the user's own, and so part of what tells rows apart.</param>
    public IBatchDecoder For(string subject, Func<string> model, bool isFile = false)
    {
        return new PythonDecoder(Bridge, subject, Create)
        {
            Name = Name,
            Settings = Settings + (isFile ? PythonDecoder.AsWritten : ""),
            StaysHome = true,
            Digest = isFile ? Digest : null,
        };

        PyObject Create()
        {
            string text = model();
            return Bridge.Run(subject, _ => Bridge.Invoke(Bridge.Decoders, "Custom", Decoder, text));
        }

        string Digest()
        {
            string text = model();
            return Bridge.Run(subject, _ => PythonDecoder.DigestOf(Bridge.Invoke(Bridge.Decoders, "rewritten", text)));
        }
    }
}
