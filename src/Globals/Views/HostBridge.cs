using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Carries values between the host and the script in one call. Its parts are made when a value first needs them.</summary>
internal sealed class HostBridge(Sandbox sandbox) : IHoldsHostData
{
    private HostGate? _gate;
    private HostResources? _resources;
    private Importer? _importer;
    private HeldCallbacks? _callbacks;
    private List<JsValue>? _kept;

    public Sandbox Sandbox => sandbox;

    public HostGate Gate => _gate ??= new(this);

    public HostResources Resources => _resources ??= new(sandbox);

    public Importer Importer => _importer ??= new(this);

    public HeldCallbacks Callbacks => _callbacks ??= new();

    /// <summary>Values with state that the script can come back to after dropping them. They are held here, where they are measured.</summary>
    public List<JsValue> Kept => _kept ??= [];

    public bool MayCountDroppedCallbacks => _callbacks?.MayBeStale == true;

    /// <summary>Counts the calls of host methods, after which a snapshot of the host's data may be out of date.</summary>
    public int HostCalls { get; set; }

    /// <summary>In a worker, where the result's type is not known: converts a tree, or gives a <see cref="Mismatch"/>.</summary>
    public Func<object?, object?>? ConvertElsewhere { get; set; }

    public JsValue Argument(object? value, int index) => ToScript(value, Place.Argument(index, !sandbox.Settings.ReadOnlyArguments));

    public JsValue Global(BoundGlobals globals, string name)
    {
        var place = Place.Root(name, !sandbox.Settings.ReadOnlyGlobals);
        var value = ToScript(Gate.Run((globals, name), static read => read.globals.Read(read.name), place), place);
        (value as RecordView)?.AllowMethods();
        return value;
    }

    /// <summary>A value that the host holds, as the script sees it.</summary>
    public JsValue ToScript(object? value, in Place place) => value switch
    {
        null => JsValue.Null,
        string text => Lend(text, place),
        int number => JsNumber.Create(number),
        long number and >= -Scalars.MaxSafeInteger and <= Scalars.MaxSafeInteger => JsNumber.Create(number),
        double number => JsNumber.Create(number),
        bool flag => flag ? JsBoolean.True : JsBoolean.False,
        _ => Importer.Import(value, place),
    };

    /// <summary>What a getter or an indexer has just returned. A string that it had to build is not one that the host holds.</summary>
    public JsValue ReadToScript(object? value, in Place place) =>
        value is string text && Gate.LastAllocation >= 2L * text.Length ? Give(text) : ToScript(value, place with { IsProduced = true });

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
        JsNumber number => number._value,
        JsBoolean flag => flag._value,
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
        return Checked(ConvertElsewhere is { } convert ? convert(tree) : new LimitedConverter(this, sandbox.Settings.ReadOnlyResult).Convert(tree, type));
    }

    /// <summary>Stops holding views, so that those the script has dropped are garbage.</summary>
    public void ReleaseViews(bool collectsAll)
    {
        _importer?.Identities.Release();
        _callbacks?.PrepareToMeasure(collectsAll);
    }

    private JsString Lend(string text, in Place place)
    {
        const int LargeText = 1024;
        if (text.Length >= LargeText)
        {
            // The runtime doubts a string if that much was allocated since the host's code last ran, and a stored one is read without running any.
            if (!place.IsProduced)
            {
                sandbox.LeaveHost(sandbox.EnterHost());
            }

            sandbox.Budget.Memory.NoteHostText(text);
        }

        return JsString.Create(text);
    }

    private object? Checked(object? result) => result is Mismatch mismatch
        ? throw sandbox.Stop(new JailConversionException("result" + mismatch.Path, mismatch.Message("result"), mismatch.Cause))
        : result;
}
