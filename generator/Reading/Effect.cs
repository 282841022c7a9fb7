using Microsoft.CodeAnalysis;

namespace Concave.Generator.Reading;

/// <summary>A place where code changes something, or may.</summary>
/// <param name="Site">The assignment or call.</param>
/// <param name="Kind">What is changed.</param>
/// <param name="Root">
/// The local or parameter through which it is reached; null for a field, or where that is unknown.
/// </param>
internal sealed record Effect(SyntaxNode Site, EffectKind Kind, ISymbol? Root)
{
    /// <summary>Whether it matters how often, and when, the site is evaluated.</summary>
    public bool IsCertain => Kind is EffectKind.Variable or EffectKind.Contents;
}

internal enum EffectKind
{
    /// <summary>A variable gets a new value.</summary>
    Variable,

    /// <summary>An object or a collection is changed.</summary>
    Contents,

    /// <summary>Code that cannot be read is handed a local object, which it might change.</summary>
    Doubtful,

    /// <summary>A method keeps state of its own, which is most often a cache.</summary>
    State,
}
