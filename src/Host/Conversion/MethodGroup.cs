using System.Numerics;

namespace Jailed.HostValues;

/// <summary>The overloads of one name, and the choice among them for arguments that are trees.</summary>
internal sealed class MethodGroup(HostMethod[] overloads)
{
    private const int PoorFit = 20;

    private static readonly Type[] WholeNumberOrder = [typeof(int), typeof(long), typeof(double), typeof(decimal)];
    private static readonly Type[] FractionOrder = [typeof(double), typeof(decimal), typeof(float)];
    private static readonly Type[] BigIntOrder = [typeof(long), typeof(BigInteger), typeof(ulong), typeof(decimal)];

    public string ClrName => overloads[0].ClrName;

    public HostMethod[] Overloads => overloads;

    /// <summary>Arguments past this many are ignored, as JavaScript's own functions ignore them.</summary>
    public int MaxArguments { get; } = overloads.Max(method => method.MaxArguments);

    /// <summary>The overload that fits best and its converted arguments, or why the nearest one does not fit.</summary>
    public Binding Bind(ReadOnlySpan<object?> arguments, TreeConverter converter)
    {
        if (!overloads[^1].IsPrepared) Prepare(converter.Call);
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i] is Mismatch uncopied) return Refuse(i, uncopied);
        }

        while (arguments is [.., Undefined] && MaxArguments != int.MaxValue)
        {
            arguments = arguments[..^1];
        }

        if (overloads is [var only])
        {
            return TryBind(only, arguments, converter);
        }

        Binding? nearest = null;
        foreach (var overload in Rank(arguments.ToArray(), converter))
        {
            var binding = TryBind(overload, arguments, converter);
            if (binding.Mismatch is null)
            {
                return binding;
            }

            nearest ??= binding;
        }

        return nearest!.Value;
    }

    private void Prepare(HostCall call) => call.Prepare(() => Array.ConvertAll(overloads, method => method.Parameters));

    /// <summary>The failure for an argument that could not be made into a tree.</summary>
    private Binding Refuse(int position, Mismatch mismatch)
    {
        var widest = overloads.MaxBy(method => method.MaxArguments)!;
        return new(widest, [], widest.Parameters.Where(parameter => !parameter.IsToken).Take(position + 1).Last(), mismatch);
    }

    private static Binding TryBind(HostMethod method, ReadOnlySpan<object?> arguments, TreeConverter converter)
    {
        var parameters = method.Parameters;
        var values = new object?[parameters.Length];
        var next = 0;
        for (var i = 0; i < parameters.Length; i++)
        {
            var parameter = parameters[i];
            if (parameter.IsToken)
            {
                values[i] = converter.Call.Token;
            }
            else if (parameter.RestElement is not null)
            {
                var rest = arguments[Math.Min(next, arguments.Length)..];
                values[i] = converter.Convert(rest.ToArray(), parameter.Type);

                // As in C#, one array may stand for all of them.
                if (values[i] is Mismatch && rest is [IReadOnlyList<object?> or HostReference])
                {
                    values[i] = converter.Convert(rest[0], parameter.Type);
                }
            }
            else
            {
                var argument = next < arguments.Length ? arguments[next] : Undefined.Value;
                next++;
                values[i] = argument is not Undefined ? converter.Convert(argument, parameter.Type, parameter.RefusesNull)
                    : parameter.IsOptional || parameter.Type == typeof(object) && !parameter.RefusesNull ? parameter.Default
                    : new Mismatch("is required");
            }

            if (values[i] is Mismatch mismatch)
            {
                return new(method, values, parameter, mismatch);
            }
        }

        return new(method, values);
    }

    // An overload with too few parameters is left out: dropping an argument that another would take hides a mistake.
    private IEnumerable<HostMethod> Rank(object?[] arguments, TreeConverter converter) =>
        overloads.Where(method => method.MaxArguments >= arguments.Length).OrderBy(method => Cost(method, arguments, converter));

    private static long Cost(HostMethod method, object?[] arguments, TreeConverter converter)
    {
        var (cost, next) = (method.Parameters.Any(parameter => parameter.IsToken) ? 0L : 1L, 0);
        foreach (var parameter in method.Parameters.Where(parameter => !parameter.IsToken))
        {
            if (parameter.RestElement is { } element)
            {
                return cost + 3 + arguments.Skip(next).Sum(argument => 4 * Cost(argument, element, converter));
            }

            cost += next < arguments.Length ? 4 * Cost(arguments[next++], parameter.Type, converter)
                : parameter.IsOptional ? 2
                : 400 * PoorFit;
        }

        return cost;
    }

    // Only orders the attempts. Whether a value fits is for the conversion to say.
    private static long Cost(object? tree, Type type, TreeConverter converter)
    {
        var target = converter.TargetOf(type);
        return tree switch
        {
            null or Undefined => target.AllowsNull ? 0 : PoorFit,
            _ when target.Kind is TargetKind.Any or TargetKind.Json => PoorFit - 1,
            HostReference { Target: var host } => host.GetType() == target.Type ? 0 : target.Type.IsInstanceOfType(host) ? 1 : PoorFit,
            double number => Preference(double.IsInteger(number) ? WholeNumberOrder : FractionOrder, target.Type),
            BigInteger => Preference(BigIntOrder, target.Type),
            IReadOnlyList<object?> items when target.Collection is { } collection =>
                items is [var first and not IReadOnlyList<object?>, ..] ? Cost(first, collection.ElementType, converter) : 0,
            IReadOnlyDictionary<string, object?> entries when target.Object is { } factory =>
                Math.Min(factory.CountUnused(entries), PoorFit - 3),
            IReadOnlyDictionary<string, object?> when target.Collection is not null => PoorFit - 2,
            string when target.Parse is not null => PoorFit - 2,
            ScriptCallback when target.Kind == TargetKind.Delegate => 0,
            _ => tree.GetType() == target.Type ? 0 : target.Kind == TargetKind.Scalar ? PoorFit - 2 : PoorFit,
        };
    }

    private static int Preference(Type[] order, Type type) =>
        Array.IndexOf(order, type) is var rank and >= 0 ? rank
            : ScalarConversion.IsInteger(type) || type == typeof(float) ? order.Length
            : PoorFit - 2;

    /// <summary>
    /// A call that is ready to run, unless <paramref name="Mismatch"/> says what is wrong with <paramref name="Parameter"/>.
    /// </summary>
    public readonly record struct Binding(HostMethod Method, object?[] Arguments, Parameter? Parameter = null, Mismatch? Mismatch = null);
}
