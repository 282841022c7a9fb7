namespace Concave.Tests.Support;

/// <summary>An annotated class <c>M</c> that has only the members given.</summary>
internal static class BareModel
{
    public static string Source(string members, string otherTypes = "", string header = "") =>
        $"using Concave; [ConcaveModel] partial class M{header} {{\n{members}\n}}\n{otherTypes}";

    /// <summary>Runs statements that end in a return, with a new <c>model</c>.</summary>
    public static T Evaluate<T>(string members, string statements, string otherTypes = "") =>
        Compiler.Evaluate<T>($"var model = new M(); {statements}", null, Source(members, otherTypes));
}
