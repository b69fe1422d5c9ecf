using Jailed;

namespace RuleService;

/// <summary>What can go wrong, as problem details that a rule's author can act on.</summary>
internal static class RuleProblems
{
    public static IResult Refused(IEnumerable<JailDiagnostic> diagnostics) => Results.Problem(
        statusCode: StatusCodes.Status422UnprocessableEntity,
        title: "The rule was refused.",
        extensions: new Dictionary<string, object?>
        {
            ["diagnostics"] = diagnostics.Select(d => new { d.Code, d.Message, d.Span.Line, d.Span.Column, d.Span.Length, d.Suggestion }),
        });

    // A worker's failure is not the rule's fault, and its message is for the operator.
    public static IResult Failed(JailException error) => error.Kind == JailErrorKind.Worker
        ? Results.Problem(statusCode: StatusCodes.Status503ServiceUnavailable, title: "The rule could not be run.")
        : Failed(error.Kind, error.Message, error.Line, error.Column);

    public static IResult NoQuote() => Failed(JailErrorKind.Conversion, "The rule returned nothing.", null, null);

    public static IResult NoRule() => Results.Problem(statusCode: StatusCodes.Status404NotFound, title: "The tenant has no rule.");

    public static IResult StoreIsFull() => Results.Problem(statusCode: StatusCodes.Status507InsufficientStorage, title: "There is no room for another tenant.");

    private static IResult Failed(JailErrorKind kind, string message, int? line, int? column) => Results.Problem(
        statusCode: StatusCodes.Status422UnprocessableEntity,
        title: "The rule failed.",
        detail: message,
        extensions: new Dictionary<string, object?> { ["kind"] = kind.ToString().ToLowerInvariant(), ["line"] = line, ["column"] = column });
}
