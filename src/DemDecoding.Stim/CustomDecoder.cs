using DemDecoding.Experiments;
using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>Anyone's <c>sinter.Decoder</c>, not yet compiled for a model.</summary>
internal sealed record CustomDecoder(Bridge Bridge, string Name, PyObject Decoder, string Settings)
{
    /// <summary>Calls a function that returns decoders by name, as sinter does.</summary>
    public static List<CustomDecoder> Load(string module, string function, string? python)
    {
        var bridge = Bridge.Start(python);
        return bridge.Run($"Cannot load decoders from {module}:{function}", _ =>
        {
            using var entries = new PyList(Bridge.Invoke(bridge.Decoders, "load", module, function));
            return entries
                .Select(entry => new CustomDecoder(bridge, entry[0].As<string>(), entry[1], entry[2].As<string>()))
                .ToList();
        });
    }

    /// <param name="subject">What messages call the model.</param>
    /// <param name="model">Gives its text, which a finished point never needs.</param>
    public IBatchDecoder For(string subject, Func<string> model) => new PythonDecoder(Bridge, subject, () =>
    {
        string text = model();
        return Bridge.Run(subject, _ => Bridge.Invoke(Bridge.Decoders, "Custom", Decoder, text));
    })
    {
        Name = Name,
        Settings = Settings,
    };
}
