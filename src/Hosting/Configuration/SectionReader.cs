using System.Reflection;
using Microsoft.Extensions.Configuration;

namespace Jailed.Hosting;

/// <summary>
/// Reads sections into records of options, and notes each key at fault. The framework's binder would write into shared
/// defaults such as <see cref="JailPermissions.None"/>, and would take a timeout of "5" as five days.
/// </summary>
internal sealed class SectionReader
{
    public List<string> Failures { get; } = [];

    /// <summary>Sets one key at a time on a copy and checks that, so that a refusal is known to be about that key.</summary>
    public T Read<T>(IConfiguration section, T options, Func<T, T> copy, Action<T> check, params string[] subsections)
        where T : class
    {
        if (section is IConfigurationSection { Value.Length: > 0 } own)
        {
            Failures.Add($"{own.Path} must be a section with keys, but is '{own.Value}'.");
        }

        var properties = Array.FindAll(typeof(T).GetProperties(), property => property.SetMethod is { IsPublic: true });
        foreach (var entry in section.GetChildren().Where(entry => !subsections.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)))
        {
            var property = Array.Find(properties, property => property.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase));
            if (property is null)
            {
                var known = properties
                    .Where(candidate => SettingParser.CanParse(candidate.PropertyType))
                    .Select(candidate => candidate.Name)
                    .Concat(subsections);
                Failures.Add($"{entry.Path} is not an option. The keys here are {string.Join(", ", known)}.");
            }
            else if (!SettingParser.CanParse(property.PropertyType))
            {
                Failures.Add($"{entry.Path} can only be set in code.");
            }
            else
            {
                options = TrySet(copy(options), property, entry, check) ?? options;
            }
        }

        return options;
    }

    private T? TrySet<T>(T options, PropertyInfo property, IConfigurationSection entry, Action<T> check)
        where T : class
    {
        try
        {
            property.SetValue(
                options, SettingParser.Parse(entry, property.PropertyType), BindingFlags.DoNotWrapExceptions, null, null, null);
            check(options);
            return options;
        }
        catch (Exception e) when (e is FormatException or ArgumentException)
        {
            Failures.Add($"{entry.Path} is not valid: {e.Message}");
            return null;
        }
    }
}
