using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Carries values between the host and the script in one call. Its parts are made when a value first needs them.</summary>
internal sealed class HostBridge(Sandbox sandbox, Serializer? serializer) : IHoldsHostData
{
    private HostGate? _gate;
    private Importer? _importer;
    private HeldCallbacks? _callbacks;
    private MissedNames? _missed;
    private List<JsValue>? _kept;

    public Sandbox Sandbox => sandbox;

    public HostGate Gate => _gate ??= new(sandbox, serializer);

    public Importer Importer => _importer ??= new(this);

    public MissedNames Missed => _missed ??= new(this);

    public HeldCallbacks Callbacks => _callbacks ??= new();

    /// <summary>
    /// Values with state that the script can come back to after dropping them. They are held here, where they are measured.
    /// </summary>
    public List<JsValue> Kept => _kept ??= [];

    public bool MayCountDroppedCallbacks => _callbacks?.MayBeStale == true;

    /// <summary>Whether <see cref="Explain"/> may have something to add.</summary>
    public bool MayExplain => _missed?.MayHaveHint == true;

    /// <summary>In a worker, where the result's type is not known: converts a tree, or gives a <see cref="Mismatch"/>.</summary>
    public Func<object?, object?>? ConvertElsewhere { get; set; }

    public JsValue Argument(object? value, int index)
    {
        var place = Place.Argument(index, !sandbox.Settings.ReadOnlyArguments);
        return ToScript(Present(value, place), place);
    }

    /// <summary>Applies the host's SerializerOptions to a value that does not come out of a host object.</summary>
    public object? Present(object? value, in Place place) => serializer is null ? value : Gate.Ask(value, Presentation.Of, place);

    /// <summary>The message of the call's failure, with the right spelling of a name that the script missed.</summary>
    public string Explain(string message) => _missed?.AddTo(message) ?? message;

    public JsValue Global(BoundGlobals globals, string name)
    {
        var place = Place.Root(name, !sandbox.Settings.ReadOnlyGlobals);
        var value = ToScript(Gate.Ask((globals, name), static (call, at) => at.globals.Read(call, at.name), place), place);
        (value as HostView)?.Source.AllowMethods();
        return value;
    }

    /// <summary>A value that the host holds, as the script sees it.</summary>
    public JsValue ToScript(object? value, in Place place) => value switch
    {
        null => JsValue.Null,
        string text => HostsText(text, place),
        int number => JsNumber.Create(number),
        long number and >= -Scalars.MaxSafeInteger and <= Scalars.MaxSafeInteger => JsNumber.Create(number),
        double number => JsNumber.Create(number),
        bool flag => flag ? JsBoolean.True : JsBoolean.False,
        _ => Importer.Import(value, place),
    };

    public JsValue ToScript(in Reading reading, in Place place) => reading.Origin switch
    {
        Origin.Computed => ToScript(reading.Value, place with { IsProduced = true }),
        Origin.Made => MadeToScript(reading.Value, place),
        Origin.Decoded => JsString.Create((string)reading.Value!),
        _ => ToScript(reading.Value, place),
    };

    /// <summary>What a method or an enumerator made for the script, whose memory is then the script's.</summary>
    public JsValue MadeToScript(object? value, in Place place) => value switch
    {
        string text => Give(text),
        byte[] or ReadOnlyMemory<byte> or Memory<byte> or ArraySegment<byte> => sandbox.NewBytes(Scalars.ToBytes(value).Span),
        _ => ToScript(value, place with { IsProduced = true }),
    };

    public JsString Give(string text)
    {
        sandbox.Reserve(2.0 * text.Length);
        return JsString.Create(text);
    }

    public object? CopyResult(JsValue value) => value switch
    {
        JsNumber number => number.Value,
        JsBoolean flag => flag.Value,
        JsUndefined or JsNull => null,
        _ => Checked(new TreeCopier(this, CopyPurpose.UntypedResult).Copy(value)),
    };

    public object? CopyResult(JsValue value, Type type)
    {
        if (type == typeof(object))
        {
            return CopyResult(value);
        }

        var tree = Checked(new TreeCopier(this, CopyPurpose.TypedResult).Copy(value));
        return Checked(Convert(tree, ConvertElsewhere ?? ConverterTo(type, sandbox.Settings.ReadOnlyResult)));
    }

    public Func<object?, object?> ConverterTo(Type type, bool readOnly) => tree => new TreeConverter(Gate, readOnly).Convert(tree, type);

    /// <summary>Gives the converted value, or a <see cref="Mismatch"/>.</summary>
    public object? Convert(object? tree, Func<object?, object?> converter) =>
        Gate.Ask((tree, converter), static (_, work) => work.converter(work.tree), Place.Root("a conversion", isWritable: false));

    /// <summary>Stops holding views, so that those the script has dropped are garbage.</summary>
    public void ReleaseViews(bool collectsAll)
    {
        _importer?.Identities.Release();
        _callbacks?.PrepareToMeasure(collectsAll);
    }

    public void ShowRoots(HeapWalker walker)
    {
        walker.Add(this);
        _importer?.Identities.ShowRoots(walker);
    }

    private JsString HostsText(string text, in Place place)
    {
        const int LargeText = 1024;
        if (text.Length >= LargeText)
        {
            // The runtime doubts a string if that much was allocated since the host's code last ran, and a stored one is read
            // without running any.
            if (!place.IsProduced)
            {
                sandbox.LeaveHost(sandbox.EnterHost());
            }

            sandbox.Budget.Memory.NoteHostText(text);
        }

        return JsString.Create(text);
    }

    private object? Checked(object? result) => result is Mismatch mismatch
        ? throw sandbox.Stop(new JailConversionException("result" + mismatch.Path, Explain(mismatch.Message("result")), mismatch.Cause))
        : result;
}
