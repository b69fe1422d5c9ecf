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

    public void AddField(Field field) => _module.GetType(field.Type).Fields.Add(
        new(field.Name, FieldAttributes.Public, field.IsFlag ? _module.TypeSystem.Boolean : _module.TypeSystem.Object));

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
        var problem = hook switch
        {
            Before before => CallFirst(before, target),
            Trying => TryFirst(hook, target),
            After => CallLast(hook, target),
            Failing failing => CallOnFailure(failing, target),
            Rerouting rerouting => Reroute(rerouting, target),
            Replacing => CallInPlace(hook, target),
            _ => CallInstead((Instead)hook, target),
        };
        target.Body.OptimizeMacros();
        return problem;
    }

    private string? CallFirst(Before hook, MethodDefinition target)
    {
        var argument = ParameterOf(target, hook.Passes);
        if (argument is null) return $"The hook {hook.Name} passes {hook.Passes}, which {hook.Target} does not have.";
        CallIfSet(target, DelegateFor(hook, [_module.TypeSystem.Object], returned: null), [argument], returns: false);
        return null;
    }

    private string? TryFirst(Hook hook, MethodDefinition target)
    {
        var (il, ownCode) = (target.Body.GetILProcessor(), target.Body.Instructions[0]);
        CallIfSet(target, DelegateFor(hook, [target.DeclaringType], target.ReturnType), [target.Body.ThisParameter], returns: true);
        var (exit, discard) = (ownCode.Previous.Previous, ownCode.Previous);
        il.InsertBefore(exit, il.Create(OpCodes.Dup));
        il.InsertBefore(exit, il.Create(OpCodes.Brfalse, discard));
        return null;
    }

    private string? CallLast(Hook hook, MethodDefinition target)
    {
        var filter = new MethodDefinition("Call" + hook.Name, MethodAttributes.Public | MethodAttributes.Static, target.ReturnType);
        _hooks.Methods.Add(filter);
        filter.Parameters.Add(new(target.ReturnType));
        filter.Body.GetILProcessor().Emit(OpCodes.Ldarg_0);
        filter.Body.GetILProcessor().Emit(OpCodes.Ret);
        var il = target.Body.GetILProcessor();
        foreach (var exit in target.Body.Instructions.Where(step => step.OpCode == OpCodes.Ret).ToList())
        {
            // The instruction keeps its place, since a branch may lead to it.
            (exit.OpCode, exit.Operand) = (OpCodes.Call, filter);
            il.InsertAfter(exit, il.Create(OpCodes.Ret));
        }

        return CallInPlace(hook, filter);
    }

    private string? CallOnFailure(Failing hook, MethodDefinition target)
    {
        var arguments = hook.Passes.Select(name => ParameterOf(target, name)).OfType<ParameterDefinition>().ToArray();
        if (arguments.Length < hook.Passes.Length) return $"The hook {hook.Name} passes a parameter that {hook.Target} does not have.";
        var callback = DelegateFor(hook, [.. arguments.Select(_ => _module.TypeSystem.Object)], returned: null);
        if (hook.At is not null)
        {
            var places = CallsIn(target, called => called.Name.EndsWith(hook.At, StringComparison.Ordinal));
            if (places.Count == 0) return $"The hook {hook.Name} stands at {hook.At}, which {hook.Target} does not call.";
            foreach (var place in places) CallIfSet(target, callback, arguments, returns: false, place);
            if (hook.IfNullish is null) return null;
        }

        var ownCode = target.Body.Instructions[0];
        CallIfSet(target, callback, arguments, returns: false);
        if (hook.IfNullish is not null) SkipUnlessNullish(target, ParameterOf(target, hook.IfNullish)!, ownCode);
        return null;
    }

    private void SkipUnlessNullish(MethodDefinition target, ParameterDefinition value, Instruction to)
    {
        var (il, first) = (target.Body.GetILProcessor(), target.Body.Instructions[0]);
        var test = _module.GetType("Jint.JsValueExtensions").Methods.Single(method => method.Name == "IsNullOrUndefined");
        Instruction[] skip = [il.Create(OpCodes.Ldarg, value), il.Create(OpCodes.Call, test), il.Create(OpCodes.Brfalse, to)];
        foreach (var step in skip) il.InsertBefore(first, step);
    }

    private string? Reroute(Rerouting hook, MethodDefinition target)
    {
        var calls = CallsIn(target, called => NameOf(called) == hook.Of);
        if (calls.Count == 0) return $"The hook {hook.Name} stands for {hook.Of}, which {hook.Target} does not call.";
        if (ParameterOf(target, hook.Adds) is not { } added) return $"The hook {hook.Name} passes {hook.Adds}, which {hook.Target} lacks.";
        var detour = _hooks.Methods.SingleOrDefault(known => known.Name == "Call" + hook.Name)
            ?? AddDetour(hook, (MethodReference)calls[0].Operand);
        var il = target.Body.GetILProcessor();
        foreach (var call in calls)
        {
            // The instruction keeps its place, since a branch may lead to it.
            (call.OpCode, call.Operand) = (OpCodes.Ldarg, added);
            il.InsertAfter(call, il.Create(OpCodes.Call, detour));
        }

        return null;
    }

    /// <summary>A static method that calls the hook if it is set, and otherwise the original.</summary>
    private MethodDefinition AddDetour(Rerouting hook, MethodReference original)
    {
        var detour = new MethodDefinition("Call" + hook.Name, MethodAttributes.Public | MethodAttributes.Static, original.ReturnType);
        _hooks.Methods.Add(detour);
        detour.Parameters.Add(new(original.DeclaringType));
        foreach (var parameter in original.Parameters) detour.Parameters.Add(new(parameter.ParameterType));
        var il = detour.Body.GetILProcessor();
        foreach (var parameter in detour.Parameters) il.Emit(OpCodes.Ldarg, parameter);
        il.Emit(OpCodes.Callvirt, original);
        il.Emit(OpCodes.Ret);
        detour.Parameters.Add(new(_module.TypeSystem.Object));
        CallInPlace(hook, detour);
        return detour;
    }

    private static List<Instruction> CallsIn(MethodDefinition target, Func<MethodReference, bool> isWanted) =>
        [.. target.Body.Instructions.Where(step => step.Operand is MethodReference called && isWanted(called))];

    private static ParameterDefinition? ParameterOf(MethodDefinition target, string name) =>
        name == "this" ? target.Body.ThisParameter : target.Parameters.SingleOrDefault(each => each.Name == name);

    private string? CallInPlace(Hook hook, MethodDefinition target)
    {
        var returned = target.ReturnType.MetadataType == MetadataType.Void ? null : target.ReturnType;
        ParameterDefinition[] arguments = target.HasThis ? [target.Body.ThisParameter, .. target.Parameters] : [.. target.Parameters];
        var types = Array.ConvertAll(arguments, argument => argument.ParameterType);
        CallIfSet(target, DelegateFor(hook, types, returned), arguments, returns: true);
        return null;
    }

    private static void CallIfSet(
        MethodDefinition target,
        (FieldDefinition Field, MethodReference Invoke) hook,
        ParameterDefinition[] arguments,
        bool returns,
        Instruction? before = null)
    {
        var il = target.Body.GetILProcessor();
        var (first, unset) = (before ?? target.Body.Instructions[0], il.Create(OpCodes.Pop));

        // The field is read once, since another thread may clear it.
        Instruction[] call =
        [
            il.Create(OpCodes.Ldsfld, hook.Field), il.Create(OpCodes.Dup), il.Create(OpCodes.Brfalse, unset),
            .. arguments.Select(argument => il.Create(OpCodes.Ldarg, argument)),
            il.Create(OpCodes.Callvirt, hook.Invoke), returns ? il.Create(OpCodes.Ret) : il.Create(OpCodes.Br, first),
            unset,
        ];
        foreach (var step in call) il.InsertBefore(first, step);
    }

    private static string? CallInstead(Instead hook, MethodDefinition target)
    {
        bool IsRead(Instruction step) => step.Operand is MethodReference called && NameOf(called).EndsWith(hook.Of, StringComparison.Ordinal);
        var reads = target.Body.Instructions.Where(IsRead).ToList();
        foreach (var read in reads)
        {
            var old = (MethodReference)read.Operand!;
            read.Operand = hook.Method is null
                ? null
                : new MethodReference(hook.Method, old.ReturnType, old.DeclaringType) { HasThis = old.HasThis };
            read.OpCode = hook.Method is null ? OpCodes.Ldnull : OpCodes.Call;
        }

        return reads.Count > 0 ? null : $"The hook {hook.Name} stands for {hook.Of}, which {hook.Target} does not call.";
    }

    private (FieldDefinition Field, MethodReference Invoke) DelegateFor(Hook hook, TypeReference[] taken, TypeReference? returned)
    {
        TypeReference[] types = returned is null ? taken : [.. taken, returned];
        var name = $"{(returned is null ? "Action" : "Func")}`{types.Length}";
        var open = new TypeReference("System", name, _module, _module.TypeSystem.CoreLibrary);
        foreach (var _ in types) open.GenericParameters.Add(new(open));
        var closed = open.MakeGenericInstanceType(types);
        var result = returned is null ? _module.TypeSystem.Void : open.GenericParameters[^1];
        var invoke = new MethodReference("Invoke", result, closed) { HasThis = true };
        foreach (var type in open.GenericParameters.Take(taken.Length)) invoke.Parameters.Add(new(type));

        var field = _hooks.Fields.SingleOrDefault(known => known.Name == hook.Name);
        if (field is null) _hooks.Fields.Add(field = new(hook.Name, FieldAttributes.Public | FieldAttributes.Static, closed));
        return (field, invoke);
    }
}
