using System.Text.RegularExpressions;
using Concave.Generator.Emit;
using Concave.Language.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>Warns where the only collection of a parameter's type is probably not what it should range over.</summary>
internal sealed class RangeCheck(Sources sources)
{
    private static readonly HashSet<string> Quantities =
    [
        "amount",
        "budget",
        "capacity",
        "cost",
        "demand",
        "fee",
        "forecast",
        "limit",
        "price",
        "profit",
        "quantity",
        "rate",
        "requirement",
        "revenue",
        "stock",
        "supply",
        "volume",
        "weight",
    ];

    private static readonly HashSet<string> Exclusions =
    [
        "banned",
        "barred",
        "blocked",
        "closed",
        "disabled",
        "disallowed",
        "excluded",
        "exclusion",
        "forbidden",
        "ignored",
        "prohibited",
        "restricted",
        "skipped",
        "unavailable",
    ];

    private readonly List<(IParameterSymbol Parameter, ISymbol Collection)> _ranges = [];

    /// <summary>Whether a collection's name is that of data, or of exceptions, and not of an index.</summary>
    public static bool IsUnlikely(ISymbol collection) => IsQuantity(collection) || IsExclusion(collection);

    /// <summary>Notes a range that was not asked for by name.</summary>
    public void Add(IParameterSymbol parameter, ISymbol collection) => _ranges.Add((parameter, collection));

    /// <summary>A sign at one parameter counts against all that share its collection: they go together.</summary>
    public void Report()
    {
        var unnamed = _ranges.Where(range => !IsNamedAfter(range.Parameter, range.Collection));
        var byCollection = unnamed.GroupBy(range => range.Collection, range => range.Parameter, Symbols.Comparer);
        foreach (var parameters in byCollection)
        {
            var collection = parameters.Key!;
            var signs = parameters.Select(parameter => Sign(parameter, collection)).OfType<string>();
            if (signs.FirstOrDefault() is not { } sign)
            {
                continue;
            }

            foreach (var parameter in parameters)
            {
                sources.Findings.Add(Rule.DoubtfulRange, sources.Span(parameter), Message(parameter, collection, sign));
            }
        }
    }

    /// <summary>The words of a name, in lower case and in the singular.</summary>
    private static List<string> Words(ISymbol symbol) =>
        [
            .. Regex
                .Matches(symbol.Name, "[A-Z]?[a-z]+")
                .Cast<Match>()
                .Select(word => Regex.Replace(word.Value.ToLowerInvariant(), "ies$", "y").TrimEnd('s')),
        ];

    // In DemandWeeks it is the last word that says what the items are, and in DemandPerWeek the one before "per".
    private static string? Noun(ISymbol symbol) =>
        Words(symbol).TakeWhile(word => word is not ("per" or "by" or "of" or "in" or "for" or "with")).LastOrDefault();

    private static bool IsQuantity(ISymbol collection) => Noun(collection) is { } noun && Quantities.Contains(noun);

    private static bool IsExclusion(ISymbol collection) => Words(collection).Exists(Exclusions.Contains);

    /// <summary>As <c>week</c> is after <c>Weeks</c>, and <c>Modes</c> after its enum.</summary>
    private static bool IsNamedAfter(IParameterSymbol parameter, ISymbol collection)
    {
        var words = Words(collection).FindAll(word => word != "all");
        return words.SequenceEqual(Words(parameter)) || words.SequenceEqual(Words(parameter.Type));
    }

    private string? Sign(IParameterSymbol parameter, ISymbol collection)
    {
        var isEnum = parameter.Type.TypeKind == TypeKind.Enum;
        var isWhole = parameter.Type.IsInteger();
        if (!isEnum && !isWhole && parameter.Type.SpecialType != SpecialType.System_String)
        {
            return null;
        }

        var ownUses = Uses(parameter).ToList();
        var allUses = Carriers(parameter).SelectMany(Uses).ToList();
        if (isWhole && allUses.Exists(use => IsPositionIn(collection, use)))
        {
            return "which the model also reads by position";
        }

        // A helper may well guard against a neighbour, such as week - 1, that is out of range.
        if ((isEnum ? allUses : ownUses).Exists(use => IsArgument(use, collection, "Contains")))
        {
            return "so the model's test of whether it contains one is always true";
        }

        // A 'w' may well stand for one of the Weights.
        var abbreviates = Noun(collection)?.StartsWith(Noun(parameter) ?? "", StringComparison.Ordinal) == true;
        if (isWhole && IsQuantity(collection) && !abbreviates)
        {
            return "whose name is that of a quantity";
        }

        return isEnum && IsExclusion(collection) ? "whose name is that of exceptions" : null;
    }

    private IEnumerable<IdentifierNameSyntax> Uses(IParameterSymbol parameter) =>
        sources
            .Body(parameter.ContainingSymbol)
            ?.DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .Where(name => name.Identifier.ValueText == parameter.Name && parameter.Is(sources.Symbol(name)))
        ?? [];

    /// <summary>A parameter, and those that get its value: of helpers, and of methods that attributes name.</summary>
    private HashSet<IParameterSymbol> Carriers(IParameterSymbol parameter)
    {
        var named =
            from attribute in parameter.ContainingSymbol.GetAttributes()
            from argument in attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(pair => pair.Value))
            where argument.Kind == TypedConstantKind.Primitive
            from member in sources.Model.GetMembers(argument.Value as string ?? "")
            let typed = member.Parameters().Where(other => other.Type.Is(parameter.Type)).ToList()
            from other in typed
            where typed.Count == 1 || other.Name == parameter.Name
            select other;
        var carriers = new HashSet<IParameterSymbol>(named.Append(parameter), Symbols.Comparer);
        var pending = new Stack<IParameterSymbol>(carriers);
        while (pending.Count > 0)
        {
            var receivers = Uses(pending.Pop()).Select(Receiver).OfType<IParameterSymbol>();
            foreach (var receiver in receivers.Where(carriers.Add))
            {
                pending.Push(receiver);
            }
        }

        return carriers;
    }

    private IParameterSymbol? Receiver(IdentifierNameSyntax use)
    {
        if (use.Parent is not ArgumentSyntax { Parent: ArgumentListSyntax { Parent: { } call } list } argument)
        {
            return null;
        }

        return sources
            .Symbol(call)
            ?.Parameters()
            .FirstOrDefault(parameter =>
                argument.NameColon is { } named
                    ? parameter.Name == named.Name.Identifier.ValueText
                    : parameter.Ordinal == list.Arguments.IndexOf(argument)
            );
    }

    private bool IsPositionIn(ISymbol collection, ExpressionSyntax use) =>
        use.Parent switch
        {
            BinaryExpressionSyntax { OperatorToken.Text: "+" or "-", Right: LiteralExpressionSyntax } shifted =>
                IsPositionIn(collection, shifted),
            ArgumentSyntax { Parent.Parent: ElementAccessExpressionSyntax access } => collection.Is(
                sources.Symbol(access.Expression)
            ),
            _ => IsArgument(use, collection, "ElementAt"),
        };

    private bool IsArgument(ExpressionSyntax use, ISymbol collection, string method) =>
        use.Parent is ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax call }
        && call.Expression is MemberAccessExpressionSyntax access
        && access.Name.Identifier.ValueText == method
        && collection.Is(sources.Symbol(access.Expression));

    private string Message(IParameterSymbol parameter, ISymbol collection, string sign)
    {
        var names = new NameScope(sources.Model.WrittenMembers().Select(member => member.Name));
        var items = CSharp.Escape(collection.Name);
        string advice;
        if (parameter.Type.TypeKind == TypeKind.Enum)
        {
            var syntax = parameter.DeclaringSyntaxReferences[0].GetSyntax();
            var type = parameter.Type.ToMinimalDisplayString(sources.Semantics(syntax), syntax.SpanStart);
            var all = names.Claim($"Every{parameter.Type.Name}");
            advice =
                $"For every {type}, add '{type}[] {all} => Enum.GetValues<{type}>();' "
                + $"and write [In(nameof({all}))].";
        }
        else if (parameter.Type.SpecialType == SpecialType.System_Int32 && !IsExclusion(collection))
        {
            var positions = names.Claim("Positions");
            advice =
                $"For its positions, add 'IEnumerable<int> {positions} => Enumerable.Range(0, {items}.Count());' "
                + $"and write [In(nameof({positions}))].";
        }
        else
        {
            advice = "For other values, add a collection of them and name it with [In].";
        }

        return $"'{parameter.Name}' ranges over the values in {collection.Name}, {sign}. {advice} "
            + $"If those values are meant, write [In(nameof({items}))].";
    }
}
