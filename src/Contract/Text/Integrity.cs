using System.Security.Cryptography;
using System.Text;

namespace Jailed;

internal static class Integrity
{
    /// <summary>A text's hash, as npm writes one.</summary>
    public static string Of(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
