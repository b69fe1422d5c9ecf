using Jint.Native;
using Jint.Native.Array;
using Jint.Native.Object;
using Jint.Native.TypedArray;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>The elements of any value, by the fastest way that Jint has for its kind.</summary>
internal readonly struct ArrayLike
{
    public const ulong MaxLength = ArrayOperations.MaxArrayLikeLength;

    private readonly ArrayOperations _operations;

    private ArrayLike(ArrayOperations operations) => _operations = operations;

    public ObjectInstance Target => _operations.Target;

    /// <summary>Throws a <c>TypeError</c> for a nullish value.</summary>
    public static ArrayLike ToRead(Realm realm, JsValue value) => new(ArrayOperations.For(realm, value, forWrite: false));

    public static ArrayLike ToRead(ObjectInstance source) => new(ArrayOperations.For(source, forWrite: false));

    public static ArrayLike ToWrite(ObjectInstance target) => new(ArrayOperations.For(target, forWrite: true));

    /// <summary>Throws a <c>TypeError</c> unless the value is a typed array that lies within its buffer.</summary>
    public static ArrayLike OfTypedArray(Realm realm, JsValue value, out ulong length)
    {
        var view = value.ValidateTypedArray(realm);
        length = view.TypedArrayLength;
        return ToRead(view.Object);
    }

    public ulong ReadLength() => _operations.GetLongLength();

    public void SetLength(ulong length) => _operations.SetLength(length);

    public JsValue Get(ulong index) => _operations.Get(index);

    /// <summary>False for a hole.</summary>
    public bool TryGet(ulong index, out JsValue value) => _operations.TryGetValue(index, out value);

    public void Define(ulong index, JsValue value) => _operations.CreateDataPropertyOrThrow(index, value);
}
