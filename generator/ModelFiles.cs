using System.Runtime.CompilerServices;
using Concave.Language;
using Microsoft.CodeAnalysis;

namespace Concave.Generator;

internal static class ModelFiles
{
    private static readonly ConditionalWeakTable<AdditionalText, CheckedModel> Checked = new();

    public static bool IsModel(AdditionalText file) =>
        file.Path.EndsWith(".concave", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Reads a file once for generator and analyzer, which are handed the same object for as long as it is unchanged.
    /// </summary>
    public static CheckedModel Check(AdditionalText file) =>
        Checked.GetValue(file, _ => CheckedModel.FromText(new(file.Path, file.GetText()?.ToString() ?? "")));
}
