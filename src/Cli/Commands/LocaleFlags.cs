using System.CommandLine;
using System.Globalization;

namespace Jailed.Cli;

/// <summary>The flags that set a script's time zone and locale.</summary>
internal sealed class LocaleFlags
{
    private readonly Option<string> _timeZone =
        new("--time-zone") { HelpName = "NAME", Description = "The script's local time, as an IANA or Windows name. UTC by default." };
    private readonly Option<string> _culture =
        new("--culture") { HelpName = "NAME", Description = "The script's default locale, such as fr-FR. en-US by default." };

    public LocaleFlags(Command command)
    {
        command.Add(_timeZone);
        command.Add(_culture);
    }

    public JailOptions Complete(JailOptions options, ParseResult parsed) => options with
    {
        TimeZone = parsed.GetValue(_timeZone) is { } zone ? FindZone(zone) : options.TimeZone,
        Culture = parsed.GetValue(_culture) is { } culture ? FindCulture(culture) : options.Culture,
    };

    private static TimeZoneInfo FindZone(string name) => LocaleNames.FindZone(name) ?? throw new UsageException(
        $"--time-zone takes a name that this machine knows, such as Europe/Paris or 'Romance Standard Time', and got '{name}'.");

    private static CultureInfo FindCulture(string name)
    {
        // .NET would drop them without a word.
        if (name.Contains("-u-", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"--culture takes no -u- keywords, and got '{name}'. The script can pass that tag to Intl.");
        }

        return LocaleNames.FindCulture(name)
            ?? throw new UsageException($"--culture takes a name that this machine knows, such as fr-FR, and got '{name}'.");
    }
}
