using System.ComponentModel;
using Concave.Problems;

namespace Concave.CompilerServices;

/// <summary>
/// Pieces that the generator worked out, for a cost that is a constant function of a variable with a constant range.
/// </summary>
/// <param name="Cost">The name of the cost or gain.</param>
/// <param name="Variable">The name of the variable.</param>
/// <param name="Epsilon">The relative error that the pieces were made for.</param>
/// <param name="Pieces">The pieces.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record PieceTable(string Cost, string Variable, double Epsilon, PiecewiseLinear Pieces)
{
    /// <summary>Finds the table for a part of the ledger.</summary>
    internal static Func<int, PiecewiseLinear?> Finder(Problem problem, IEnumerable<PieceTable> tables)
    {
        var byNames = tables.ToDictionary(table => (table.Cost, table.Variable), table => table.Pieces);
        return index =>
        {
            var part = problem.Ledger.Parts[index];
            if (problem.Arguments.Variables(part.Term) is not [var variable])
            {
                return null;
            }

            var termName = problem.Ledger.Names.BlockOf(part.Entry).Name;
            var variableName = problem.VariableNames.BlockOf(variable).Name;
            return byNames.GetValueOrDefault((termName, variableName));
        };
    }
}
