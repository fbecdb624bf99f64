using System.Reflection;
using Python.Runtime;

namespace DemDecoding.Stim.Embedding;

/// <summary>The embedded interpreter with our modules loaded. A process has at most one, until it ends.</summary>
internal sealed class Bridge
{
    private static readonly Lock Starting = new();
    private static Bridge? running;

    private readonly PyObject module;
    private readonly string? named;

    private Bridge(Interpreter interpreter, string? named)
    {
        (Interpreter, this.named) = (interpreter, named);

        Runtime.PythonDLL = Restart.IsInsidePython ? null : interpreter.Library;
        try
        {
            if (!Restart.IsInsidePython)
            {
                Utf8Mode.Enter(interpreter.Library!);

                // Naming the program selects a virtual environment; setting PythonHome to one aborts the process.
                PythonEngine.ProgramName = interpreter.Executable;
            }

            PythonEngine.Initialize(setSysArgv: false);
        }
        catch (Exception error)
            when (error is TypeInitializationException or TypeLoadException or MissingMethodException
                or BadImageFormatException)
        {
            throw new PythonUnavailableException(
                $"Python's library {interpreter.Library} does not load: {error.GetBaseException().Message} "
                + "It may be for another processor. Run 'demdec setup --python PATH' with another Python.",
                error);
        }

        SkipShutdownAtExit();
        module = PyModule.FromString("demdec_bridge", Resources.Bridge);
        Decoders = PyModule.FromString("demdec_decoders", Resources.Decoders);
        Identities = PyModule.FromString("demdec_identities", Resources.Identities);
        PythonEngine.BeginAllowThreads();
    }

    public Interpreter Interpreter { get; }

    /// <summary>The module <c>decoders.py</c>.</summary>
    public PyObject Decoders { get; }

    /// <summary>The module <c>python/demdec/_identities.py</c>.</summary>
    public PyObject Identities { get; }

    /// <summary>Starts Python, unless it runs already.</summary>
    /// <param name="python">Its program or environment; null searches, or takes the one that runs.</param>
    public static Bridge Start(string? python)
    {
        lock (Starting)
        {
            if (running is not null && (python is null || python == running.named))
                return running;
            var interpreter = InterpreterSearch.ForUse(python);
            if (interpreter.Obstacle is { } obstacle)
                throw new PythonUnavailableException(obstacle);
            if (running is null)
                MakeRoomFor(interpreter);
            running ??= HomeThread.Run(() => new Bridge(interpreter, python));
            return running.Interpreter.Executable == interpreter.Executable
                ? running
                : throw new PythonUnavailableException(
                    $"This process already runs {running.Interpreter.Executable}, and cannot change to {python}.");
        }
    }

    /// <summary>
    /// Calls a method with numbers, strings or Python objects. The caller holds the interpreter's lock.
    /// </summary>
    public static PyObject Invoke(PyObject target, string method, params object[] arguments)
    {
        var converted = Array.ConvertAll(arguments, argument => argument as PyObject ?? argument.ToPython());
        try
        {
            return target.InvokeMethod(method, converted);
        }
        finally
        {
            foreach (var (_, copy) in arguments.Zip(converted).Where(pair => pair.First is not PyObject))
                copy.Dispose();
        }
    }

    /// <summary>Lends the memory of a <c>bytes</c> or <c>bytearray</c>, which must have the expected length.</summary>
    public static unsafe void Borrow(PyObject bytes, int length, Action<Span<byte>> use)
    {
        using var buffer = bytes.GetBuffer();
        use(buffer.Length == length
            ? new Span<byte>((void*)buffer.Buffer, length)
            : throw new InvalidOperationException($"Python has {buffer.Length} bytes of shots where {length} belong."));
    }

    /// <summary>Runs code on <c>bridge.py</c> under the interpreter's lock, and explains its failures.</summary>
    /// <param name="subject">What a complaint of Stim's or PyMatching's would be about.</param>
    /// <param name="body">Gets the module.</param>
    public T Run<T>(string subject, Func<PyObject, T> body)
    {
        using (Py.GIL())
        {
            try
            {
                return body(module);
            }
            catch (PythonException error)
            {
                throw Explain(subject, error);
            }
        }
    }

    public void Run(string subject, Action<PyObject> body) => Run(subject, module =>
    {
        body(module);
        return true;
    });

    /// <summary>Imports a package and gives its version.</summary>
    public string VersionOf(string package) => Run(package, module =>
    {
        using var version = Invoke(module, "version", package);
        return version.As<string>();
    });

    /// <summary>Starts the program again, if this process cannot run the interpreter.</summary>
    private static void MakeRoomFor(Interpreter interpreter)
    {
        CppRuntime.RestartIfOlder(interpreter);
        if (interpreter.Library is not null || Restart.IsInsidePython)
            return;
        Restart.Inside(interpreter);
        throw new PythonUnavailableException(
            $"{interpreter.Executable} has no shared library, and demdec could not start again inside it.");
    }

    private Exception Explain(string subject, PythonException error)
    {
        // Stim follows its first paragraph with pages of detail.
        string cause = error.Message.Trim().Split("\n\n")[0].ReplaceLineEndings(" ");
        if (CppRuntime.Cure(Interpreter, cause) is { } cure)
            return new PythonUnavailableException($"{subject}: {cause}. {cure}");
        return error.Type.Name switch
        {
            "ValueError" or "IndexError" or "OverflowError" => new InvalidInputException($"{subject}: {cause}"),
            "MemoryError" => new InsufficientMemoryException(cause),
            "ModuleNotFoundError" or "ImportError" or "AttributeError" or "TypeError" => new PythonUnavailableException(
                $"{Interpreter.Executable} (from {Interpreter.Origin}) lacks a package, or has an old one: {cause}. "
                + "Run 'demdec setup' for a new environment, or "
                + $"'{Interpreter.Executable} -m pip install {string.Join(' ', Resources.Pins)}'."),
            _ => new InvalidOperationException($"{subject}: Python raised {error.Type.Name}: {cause}"),
        };
    }

    /// <summary>
    /// pythonnet would shut the interpreter down as the process ends. That takes seconds, waits for any thread that is
    /// still in Python, and saves nothing.
    /// </summary>
    private static void SkipShutdownAtExit()
    {
        var handler = typeof(PythonEngine).GetMethod("OnProcessExit", BindingFlags.NonPublic | BindingFlags.Static);
        AppDomain.CurrentDomain.ProcessExit -= handler?.CreateDelegate<EventHandler>();
    }
}
