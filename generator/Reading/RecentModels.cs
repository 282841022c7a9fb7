using System.Runtime.CompilerServices;
using Concave.Generator.Emit;
using Concave.Language.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Concave.Generator.Reading;

/// <summary>
/// Lets the analyzer reuse what the generator has just found, since binding the model's code is most of the work of
/// both. The analyzer's compilation is the generator's with generated files added.
/// </summary>
internal static class RecentModels
{
    private static readonly ConditionalWeakTable<SyntaxTree, Dictionary<string, Reading>> ByFile = new();

    public static AnnotatedModel Read(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        var model = AnnotatedModel.Read(type, compilation, cancellation);
        var readings = ReadingsBeside(type);
        lock (readings)
        {
            // Code that did not compile may do so once other generators have run.
            if (!model.Sources.IsBroken)
            {
                readings[PartialClass.MetadataName(type)] = new(
                    [.. compilation.SyntaxTrees],
                    [.. compilation.References],
                    model.Checked.Findings
                );
            }
        }

        return model;
    }

    public static IReadOnlyList<Finding> Findings(
        INamedTypeSymbol type,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var readings = ReadingsBeside(type);
        lock (readings)
        {
            if (
                readings.TryGetValue(PartialClass.MetadataName(type), out var reading)
                && reading.References.SequenceEqual(compilation.References)
                && reading.Trees.SequenceEqual(compilation.SyntaxTrees.Take(reading.Trees.Length))
                && compilation
                    .SyntaxTrees.Skip(reading.Trees.Length)
                    .All(tree => tree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal))
            )
            {
                return reading.Findings;
            }
        }

        return AnnotatedModel.Read(type, compilation, cancellation).Checked.Findings;
    }

    private static Dictionary<string, Reading> ReadingsBeside(INamedTypeSymbol type) =>
        ByFile.GetOrCreateValue(type.DeclaringSyntaxReferences[0].SyntaxTree);

    private sealed record Reading(SyntaxTree[] Trees, MetadataReference[] References, IReadOnlyList<Finding> Findings);
}
