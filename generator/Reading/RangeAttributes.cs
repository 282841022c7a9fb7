using Concave.Functions;
using Concave.Generator.Emit;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;

namespace Concave.Generator.Reading;

/// <summary>Reads declared ranges, and writes the checks that hold data to them.</summary>
internal static class RangeAttributes
{
    // Rows are followed this far through their references, to rows that no collection of the model holds.
    private const int MostHops = 2;

    /// <summary>A member's range. A positional record's property has that of its parameter.</summary>
    public static (Interval Range, string Text)? Of(ISymbol member)
    {
        var parameters = member is IPropertySymbol { ContainingType.IsRecord: true }
            ? member
                .ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
                .Where(parameter => parameter.Name == member.Name)
            : [];
        var declared = parameters.Prepend(member).SelectMany(Declared).ToList();
        return declared.Count == 0
            ? null
            : (
                declared.Aggregate(Interval.All, (range, next) => range.Intersect(next.Range)),
                string.Join(", ", declared.Select(range => range.Text))
            );
    }

    public static Field FieldOf(ISymbol member, Sources sources)
    {
        member = member.OriginalDefinition;
        if (!sources.Fields.TryGetValue(member, out var field))
        {
            var range = Of(member)?.Range ?? Interval.All;
            var isOurs = member.Locations.Any(location =>
                location.SourceTree is { } tree && sources.Compilation.ContainsSyntaxTree(tree)
            );

            // A member of another assembly cannot be annotated, so its type keeps it out of any remedy.
            sources.Fields[member] = field = new(
                member.Name,
                sources.Span(isOurs ? member : sources.Model),
                isOurs ? DataType.Number : new HostType("double")
            )
            {
                Range = range.IsEmpty ? Interval.All : range,
            };
        }

        return field;
    }

    /// <summary>
    /// Calls on the problem builder, one for each member of the model that has a range or holds rows that have.
    /// </summary>
    public static IEnumerable<HostCode> Checks(Sources sources)
    {
        var members = DataMembers(sources.Model, sources)
            .Concat(
                sources.Model.IsRecord
                    ? []
                    : sources.Model.PrimaryParameters().Where(parameter => Of(parameter) is not null)
            )
            .ToList();
        var listed = members.Select(member => member.ValueType().ItemType()).OfType<ITypeSymbol>().ToList();
        var row = new HostCode.Name("row");
        foreach (var member in members)
        {
            var name = CSharp.Escape(member.Name);
            var type = member.ValueType()!;
            var within = type.ItemType() is null && Of(member) is null ? Paths(type, 1) : [];
            foreach (var (path, range, text) in Of(member) is var (own, ownText) ? [("", own, ownText)] : within)
            {
                var label = CSharp.Literal(member.Name + path.Replace("?", ""));
                yield return new([$"Numbers({label}, {name}{path}, {Limits(range, text)})"]);
            }

            // A computed collection is most likely a view of another, and may be costly or meaningless to evaluate.
            if (type.ItemType() is { } item && sources.Body(member) is null && Paths(item, 0).ToList() is [_, ..] paths)
            {
                var mayBeNull = type.IsReferenceType && type.NullableAnnotation == NullableAnnotation.Annotated;
                var items = mayBeNull
                    ? $"{name} as global::System.Collections.Generic.IEnumerable<{item.FullName()}> ?? []"
                    : name;
                yield return new([
                    $"Table<{item.FullName()}>({CSharp.Literal(member.Name)}, {items})",
                    .. paths.SelectMany(check =>
                        new object[]
                        {
                            $"\n    .Numbers({CSharp.Literal(check.Path.Replace("?", "")[1..])}, ",
                            row,
                            " => ",
                            row,
                            $"{check.Path}, {Limits(check.Range, check.Text)})",
                        }
                    ),
                    "\n    .Checked()",
                ]);
            }
        }

        IEnumerable<(string Path, Interval Range, string Text)> Paths(ITypeSymbol type, int hops) =>
            DataMembers(type, sources)
                .Where(member => !member.IsStatic)
                .SelectMany(member =>
                {
                    var step = $"{(hops > 0 && type.IsReferenceType ? "?" : "")}.{CSharp.Escape(member.Name)}";
                    var inner = member.ValueType()!;
                    if (Of(member) is var (range, text))
                    {
                        return [(step, range, text)];
                    }

                    var isUsersType =
                        inner
                            is {
                                SpecialType: SpecialType.None,
                                OriginalDefinition.SpecialType: not SpecialType.System_Nullable_T
                            }
                        && inner.ContainingNamespace?.ToDisplayString().StartsWith("System", StringComparison.Ordinal)
                            == false;
                    var isFollowed =
                        hops < MostHops
                        && isUsersType
                        && sources.Body(member) is null
                        && !listed.Contains(inner, Symbols.Comparer);
                    return isFollowed
                        ? Paths(inner!, hops + 1).Select(path => path with { Path = step + path.Path })
                        : [];
                });
    }

    private static string Limits(Interval range, string text) =>
        $"{CSharp.Literal(range.Low)}, {CSharp.Literal(range.High)}, {CSharp.Literal(text)}";

    private static IEnumerable<ISymbol> DataMembers(ITypeSymbol type, Sources sources) =>
        type.WrittenMembers()
            .Where(member =>
                member is IFieldSymbol or IPropertySymbol { GetMethod: not null }
                && sources.IsAccessible(member)
                && !sources.Decides(member)
            );

    private static IEnumerable<(Interval Range, string Text)> Declared(ISymbol symbol) =>
        symbol.GetAttributes().IsEmpty
            ? []
            :
            [
                .. symbol.Attributes("NonNegative").Select(_ => (Interval.NonNegative, "NonNegative")),
                .. symbol.Attributes("Positive").Select(_ => (Interval.Positive, "Positive")),
                .. symbol
                    .Attributes("Between")
                    .SelectMany(
                        IEnumerable<(Interval, string)> (attribute) =>
                            attribute.ConstructorArguments is [{ Value: double min }, { Value: double max }]
                                ? [(new(min, max), $"Between({Numbers.Show(min)}, {Numbers.Show(max)})")]
                                : []
                    ),
            ];
}
