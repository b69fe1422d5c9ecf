using System.Security.Cryptography;
using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Jailed.EngineBuilder;

/// <summary>Adds the class <c>Jint.Hooks</c> to the engine, and the calls of its delegates.</summary>
internal sealed class HookWeaver
{
    private readonly ModuleDefinition _module;
    private readonly TypeDefinition _hooks;

    public HookWeaver(ModuleDefinition module)
    {
        const TypeAttributes Static = TypeAttributes.Abstract | TypeAttributes.Sealed | TypeAttributes.BeforeFieldInit;
        (_module, _hooks) = (module, new("Jint", "Hooks", Static, module.TypeSystem.Object));
        module.Types.Add(_hooks);
    }

    /// <summary>Returns a message for each hook that no longer fits.</summary>
    public List<string> Insert(IEnumerable<Hook> hooks) => [.. hooks.Select(Insert).OfType<string>()];

    private static string NameOf(MethodReference method)
    {
        var parameters = method.Parameters.Select(parameter => parameter.ParameterType.Name);
        return $"{method.DeclaringType.FullName}::{method.Name}({string.Join(',', parameters)})";
    }

    private static string FingerprintOf(MethodDefinition method) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', method.Body.Instructions))), 0, 4);

    private string? Insert(Hook hook)
    {
        var methods = _module.GetType(hook.Target.Split("::")[0])?.Methods;
        if (methods?.SingleOrDefault(method => NameOf(method) == hook.Target) is not { HasBody: true } target)
        {
            return $"The hook {hook.Name} has no target: the engine has no {hook.Target}.";
        }

        if (FingerprintOf(target) is var found && found != hook.Fingerprint)
        {
            return $"{hook.Target} has changed. Check that the hook {hook.Name} still does its job, then set its fingerprint to {found}.";
        }

        // Short branches could fall out of range.
        target.Body.SimplifyMacros();
        var problem = hook is Before before ? CallFirst(before, target) : CallInstead((Instead)hook, target);
        target.Body.OptimizeMacros();
        return problem;
    }

    private string? CallFirst(Before hook, MethodDefinition target)
    {
        var argument = hook.Passes == "this" ? target.Body.ThisParameter : target.Parameters.SingleOrDefault(each => each.Name == hook.Passes);
        if (argument is null) return $"The hook {hook.Name} passes {hook.Passes}, which {hook.Target} does not have.";
        var (field, invoke) = DelegateFor(hook);
        var il = target.Body.GetILProcessor();
        var (first, unset) = (target.Body.Instructions[0], il.Create(OpCodes.Pop));

        // The field is read once, since another thread may clear it.
        Instruction[] call =
        [
            il.Create(OpCodes.Ldsfld, field), il.Create(OpCodes.Dup), il.Create(OpCodes.Brfalse, unset),
            il.Create(OpCodes.Ldarg, argument), il.Create(OpCodes.Callvirt, invoke), il.Create(OpCodes.Br, first),
            unset,
        ];
        foreach (var step in call) il.InsertBefore(first, step);
        return null;
    }

    private static string? CallInstead(Instead hook, MethodDefinition target)
    {
        bool IsRead(Instruction step) => step.Operand is MethodReference called && NameOf(called).EndsWith(hook.Of, StringComparison.Ordinal);
        if (target.Body.Instructions.Where(IsRead).ToList() is not [var read])
        {
            return $"The hook {hook.Name} stands for {hook.Of}, which {hook.Target} does not call exactly once.";
        }

        var old = (MethodReference)read.Operand;
        read.Operand = hook.Getter is null ? null : new MethodReference(hook.Getter, old.ReturnType, old.DeclaringType);
        read.OpCode = hook.Getter is null ? OpCodes.Ldnull : OpCodes.Call;
        return null;
    }

    private (FieldDefinition Field, MethodReference Invoke) DelegateFor(Before hook)
    {
        var open = new TypeReference("System", "Action`1", _module, _module.TypeSystem.CoreLibrary);
        var value = new GenericParameter(open);
        open.GenericParameters.Add(value);
        var closed = open.MakeGenericInstanceType(_module.TypeSystem.Object);
        var invoke = new MethodReference("Invoke", _module.TypeSystem.Void, closed) { HasThis = true, Parameters = { new(value) } };

        var field = _hooks.Fields.SingleOrDefault(known => known.Name == hook.Name);
        if (field is null) _hooks.Fields.Add(field = new(hook.Name, FieldAttributes.Public | FieldAttributes.Static, closed));
        return (field, invoke);
    }
}
