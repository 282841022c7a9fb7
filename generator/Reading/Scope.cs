using System.Collections.Immutable;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>What the parameters and locals of the method being read stand for.</summary>
/// <param name="Values">By symbol.</param>
/// <param name="This">The receiver of a method that belongs to another object than the model.</param>
/// <param name="Callers">The methods that are being written out around this one.</param>
/// <param name="Copied">The new names of variables that copied code declares, such as by <c>out var</c>.</param>
internal sealed record Scope(
    ImmutableDictionary<ISymbol, Value> Values,
    Node? This,
    ImmutableList<ISymbol> Callers,
    Dictionary<ISymbol, string> Copied
)
{
    public static Scope Root(ISymbol member) =>
        new(ImmutableDictionary.Create<ISymbol, Value>(Symbols.Comparer), null, [member], new(Symbols.Comparer));

    public Scope With(ISymbol symbol, Value value) => this with { Values = Values.SetItem(symbol, value) };

    public Value? Find(ISymbol? symbol) =>
        symbol is not null && Values.TryGetValue(symbol, out var value) ? value : null;
}

/// <summary>
/// A value met while reading. Data and numbers have a <paramref name="Node"/>; other things that involve decisions have
/// none.
/// </summary>
internal sealed record Value(Node? Node)
{
    /// <summary>The query or lambda that it came from, to be read again where it is used.</summary>
    public (ExpressionSyntax Syntax, Scope Scope)? Source { get; init; }

    /// <summary>The members of a tuple or anonymous object that holds decisions.</summary>
    public IReadOnlyDictionary<string, Value>? Members { get; init; }

    /// <summary>The variable of the generated code that holds it, in code that is written out step by step.</summary>
    public Slot? Slot { get; init; }

    /// <summary>Whether that variable has had its last change.</summary>
    public bool IsSettled { get; init; }

    /// <summary>Whether it must be worked out once and in its turn, even if nothing uses it.</summary>
    public bool HasEffects { get; init; }

    public bool HasDecision => Node is not { HasDecision: false };
}
