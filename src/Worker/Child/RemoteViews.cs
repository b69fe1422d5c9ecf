using Jailed.Globals;
using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Iterator;
using Jint.Native.Object;

namespace Jailed.Workers;

/// <summary>An object's properties and fields.</summary>
internal sealed class RemoteRecordView(HostBridge bridge, RemoteObject source, in Place place) : HostView(bridge, source, RemoteView.Type.AsData, place)
{
    private RemoteObject Source => (RemoteObject)Target;

    protected override bool TryRead(JsValue key, out JsValue value)
    {
        var name = key.ToString();
        var index = Array.IndexOf(Source.Shape.Members, name);
        value = index < 0 ? Undefined : Source.Member(Bridge, index, Place.Child(this, name, index));
        return index >= 0;
    }

    protected override OwnPropertyProbe Probe(JsValue key) => Source.Shape.Members.Contains(key.ToString()) ? OwnPropertyProbe.Enumerable : OwnPropertyProbe.Missing;

    protected override List<JsValue> Keys() => InKeyOrder(Source.Shape.Members);
}

internal sealed class RemoteDictionaryView(HostBridge bridge, RemoteObject source, in Place place) : HostView(bridge, source, RemoteView.Type.AsData, place)
{
    private const int KeySize = 96;

    private RemoteObject Source => (RemoteObject)Target;

    protected override bool TryRead(JsValue key, out JsValue value)
    {
        var name = key.ToString();
        var place = Place.Child(this, name, name.GetHashCode() & int.MaxValue);
        var entry = Source.Entry(name, Place, wantsValue: true);
        value = entry == DataReader.None ? Undefined : Bridge.ToScript(entry, place);
        return entry != DataReader.None;
    }

    protected override OwnPropertyProbe Probe(JsValue key) =>
        Source.Entry(key.ToString(), Place, wantsValue: false) == DataReader.None ? OwnPropertyProbe.Missing : OwnPropertyProbe.Enumerable;

    protected override List<JsValue> Keys()
    {
        var keys = Source.Keys(Place);
        Sandbox.Reserve((double)KeySize * keys.Count());
        return InKeyOrder(keys);
    }
}

/// <summary>A list, a collection or a sequence.</summary>
internal sealed class RemoteListView(HostBridge bridge, RemoteObject source, in Place place) : ArrayView(bridge, source, RemoteView.Type, place)
{
    protected override int Count => Source.Count(Place);

    private RemoteObject Source => (RemoteObject)Target;

    public override bool TryGetItem(int index, out JsValue value)
    {
        Sandbox.Poll();
        var item = Source.Item(index, Place);
        value = item == DataReader.None ? Undefined : Bridge.ToScript(item, Place.Child(this, null, index));
        return item != DataReader.None;
    }

    protected override bool HasItem(int index) => Source.Item(index, Place) != DataReader.None;
}

/// <summary>An IAsyncEnumerable. The host starts a pass at its first step.</summary>
internal sealed class RemoteStreamView(HostBridge bridge, RemoteObject source, in Place place) : AsyncIterableView(bridge, source, RemoteView.Type, place)
{
    private static int _lastPass;

    protected override Step StartPass()
    {
        var (stream, pass, isStarted, itemPlace) = ((RemoteObject)Target, ++_lastPass, false, Place.Alone());
        var isOpen = true;
        Bridge.Resources.Hold(HostResources.OpenEnumeratorSize);
        return (close, last) =>
        {
            var request = new MessageWriter(MessageKind.Step).Int(stream.Id).Int(pass).Bool(!isStarted).Bool(close);
            isStarted = true;
            return ((RemoteTask)stream.Link.AskForData(request, Place)!).Then(item =>
            {
                if (isOpen && (item is RemoteFailure || item == DataReader.None))
                {
                    isOpen = false;
                    Bridge.Resources.Hold(-HostResources.OpenEnumeratorSize);
                }

                return item == DataReader.None
                    ? new IteratorResult(_engine, last, JsBoolean.True)
                    : new IteratorResult(_engine, Bridge.MadeToScript(item, itemPlace), JsBoolean.False);
            });
        };
    }
}

file static class RemoteView
{
    /// <summary>A view of a remote object takes its names from that object, so any type will do.</summary>
    public static readonly HostType Type = HostType.Of(typeof(object));
}
