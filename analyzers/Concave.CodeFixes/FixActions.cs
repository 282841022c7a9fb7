using Concave.Language.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace Concave.CodeFixes;

internal static class FixActions
{
    /// <summary>
    /// Offers edits to a C# file or a model file, which need not be the one that holds the diagnostic.
    /// </summary>
    public static void Offer(this CodeFixContext context, Diagnostic diagnostic, TextDocument document, Fix fix)
    {
        context.RegisterCodeFix(CodeAction.Create(fix.Title, Apply, equivalenceKey: fix.Title), diagnostic);

        async Task<Solution> Apply(CancellationToken cancellation)
        {
            var before = await document.GetTextAsync(cancellation).ConfigureAwait(false);
            var after = before.WithChanges(
                fix.Edits.Select(edit => new TextChange(TextSpan.FromBounds(edit.Start, edit.End), edit.Text))
            );
            return document is Document
                ? document.Project.Solution.WithDocumentText(document.Id, after)
                : document.Project.Solution.WithAdditionalDocumentText(document.Id, after);
        }
    }
}
