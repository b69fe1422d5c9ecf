using System.Runtime.CompilerServices;
using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Runtime;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Environment = Jint.Runtime.Environments.Environment;

namespace Jailed.Engines;

/// <summary>
/// One activation of compiled code, used again by each later one at its depth. Variables live in IL locals, and every object
/// that is stored in one is stored in a slot too, where measuring memory finds it.
/// </summary>
internal sealed class Frame(FrameStack stack)
{
    public const int ThisSlot = 0;
    public const int ThisScopeSlot = 1;
    public const int ArgumentListSlot = 2;
    public const int SuspensionSlot = 3;
    public const int FirstParameterSlot = 4;

    /// <summary>As many statements as Jint runs between two looks at the limits.</summary>
    private const int Allowance = 64;

    public readonly Engine Engine = stack.Engine;
    public readonly FrameStack Stack = stack;
    public Closure Closure = null!;
    public Slot[] Slots = [];

    /// <summary>The innermost iterator that an error would have to close.</summary>
    public OpenIterator? Iterator;

    /// <summary>The statement by which a compiled loop was left, unless it simply ended.</summary>
    public Node? Exit;

    /// <summary>How many contexts the interpreter had at the start. While it has no more, this is the code that runs.</summary>
    public int Contexts;

    public Realm Realm => Engine._mainRealm;

    /// <summary>Where the scopes of this activation begin.</summary>
    public Environment Environment => Unsafe.As<Environment?>(Slots[ThisScopeSlot].Value) ?? Closure.Environment;

    public static JsValue EnvironmentOf(Frame frame) => frame.Environment;

    /// <summary>A turn of a loop or the start of a function.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Spend(int work, Frame frame, int site)
    {
        if ((frame.Engine._amortizedConstraintCountdown -= work) <= 0) frame.CheckLimitsAt(site);
    }

    public static void ExitBy(Frame frame, int site) => frame.Exit = frame.SiteAt(site).Node;

    public Site SiteAt(int site) => Closure.Code.Sites[site];

    /// <summary>Comes before anything that can throw, run other code or take long. It counts as a statement.</summary>
    [MethodImpl(AggressiveInlining)]
    public Site Reach(int site)
    {
        var reached = SiteAt(site);
        Engine._lastSyntaxElement = reached.Position;
        Tick();
        return reached;
    }

    [MethodImpl(AggressiveInlining)]
    public void Tick()
    {
        if (--Engine._amortizedConstraintCountdown <= 0) CheckLimits();
    }

    /// <summary>Other code may have swallowed a stop, which the interpreter would meet again at its next statement.</summary>
    [MethodImpl(AggressiveInlining)]
    public JsValue Resume(JsValue result)
    {
        if (Engine._amortizedConstraintCountdown <= 0) CheckLimits();
        return result;
    }

    [MethodImpl(AggressiveInlining)]
    public JsValue Execute()
    {
        JintException failure;
        try
        {
            return Closure.Code.Body(this);
        }
        catch (JintException e) when (MustHandle(e))
        {
            failure = e;
        }

        // A catch block runs on top of the stack that threw, so neither script code nor a new throw may start there.
        throw Throws.Escape(failure, this);
    }

    /// <summary>Any other error passes through compiled frames without being caught, which is several times quicker.</summary>
    public bool MustHandle(JintException error) => Iterator is not null || (error is not JavaScriptException && Closure.Code.HasStatements);

    [MethodImpl(NoInlining)]
    private void CheckLimitsAt(int site)
    {
        Engine._lastSyntaxElement = SiteAt(site).Position;
        CheckLimits();
    }

    [MethodImpl(NoInlining)]
    private void CheckLimits()
    {
        Engine._amortizedConstraintCountdown = Allowance;
        Engine.CheckAmortizedConstraints();
    }

    /// <summary>A struct, because a store into an array of objects would check the array's type.</summary>
    internal struct Slot
    {
        public object? Value;
    }
}
