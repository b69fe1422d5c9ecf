using Jailed.HostValues;

namespace Jailed;

/// <summary>Shows a script only the listed members of an object. Touching another one is a <c>TypeError</c> that names it.</summary>
public sealed class JailExposure : IExposure
{
    /// <summary>Wraps an object, to be passed wherever the object could be.</summary>
    /// <param name="target">The host's object.</param>
    /// <param name="members">Public instance properties, fields and methods, by their .NET names or their names in the script.</param>
    /// <exception cref="ArgumentException">A name is not such a member, or the object is of a type that scripts never see.</exception>
    public JailExposure(object target, params IEnumerable<string> members)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(members);
        var type = HostType.Of(target.GetType());
        if (target is JailExposure || type.Form is HostForm.Hidden or HostForm.Function or HostForm.Promise)
        {
            throw new ArgumentException($"The members of {TypeNames.Of(type.Type)} cannot be exposed.", nameof(target));
        }

        (Target, Shape) = (target, ObjectShape.Listing(type, members));
    }

    object IExposure.Target => Target;

    internal object Target { get; }

    internal ObjectShape Shape { get; }
}
