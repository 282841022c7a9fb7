using System.Collections.Immutable;
using System.Reflection;
using System.Text.RegularExpressions;
using Concave.Language.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Concave.Analyzers;

/// <summary>The catalogue of diagnostics, in the compiler's terms.</summary>
internal static class Descriptors
{
    // The SDK records the RepositoryUrl build property, where one is set.
    private static readonly string? RepositoryUrl = typeof(Descriptors)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .FirstOrDefault(metadata => metadata.Key == "RepositoryUrl")
        ?.Value;

    private static readonly Dictionary<Rule, DiagnosticDescriptor> ByRule = Rule.All.ToDictionary(
        rule => rule,
        rule => new DiagnosticDescriptor(
            rule.Id,
            rule.Title,
            "{0}",
            "Concave",
            rule.IsError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            isEnabledByDefault: true,
            helpLinkUri: HelpLink(rule, RepositoryUrl)
        )
    );

    public static ImmutableArray<DiagnosticDescriptor> All { get; } = [.. Rule.All.Select(Of)];

    public static DiagnosticDescriptor Of(Rule rule) => ByRule[rule];

    /// <summary>
    /// The rule's section of the manual: on the web where the repository is, and otherwise within the checkout or the
    /// package.
    /// </summary>
    public static string HelpLink(Rule rule, string? repositoryUrl)
    {
        var page = $"docs/diagnostics.md#{rule.Id.ToLowerInvariant()}";
        return Regex.Match(repositoryUrl ?? "", @"^(https?://.+?)(\.git)?/?$") is { Success: true } web
            ? $"{web.Groups[1].Value}/blob/HEAD/{page}"
            : page;
    }
}
