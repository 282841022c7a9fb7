using Concave.Cli.Interpreting;
using Concave.Data;
using Concave.Language;
using Concave.Problems;

namespace Concave.Tests.Support;

/// <summary>A model file taken through the command line's stages.</summary>
internal static class TextModel
{
    public static CheckedModel Check(string text) => CheckedModel.FromText(new("model.concave", text));

    public static DataSet Read(string text, string folder)
    {
        var source = Check(text);
        Assert.False(source.HasErrors, string.Join("\n", source.Findings));
        return DataReader.Read(Interpreter.SchemaOf(source.Model), folder);
    }

    public static Problem Interpret(string text, string folder) =>
        Interpreter.Build(Check(text).Model, Read(text, folder));
}
