namespace Concave.Language.Model;

/// <summary>Sizes past which a model is refused, so that no walk over it can overflow the stack.</summary>
internal static class Limits
{
    /// <summary>The characters of a model file.</summary>
    public const int Characters = 4 << 20;

    /// <summary>Brackets, signs and conditionals inside each other.</summary>
    public const int Nesting = 64;

    /// <summary>The height of a bound expression, counted through the named expressions that it uses.</summary>
    public const int Height = 256;

    /// <summary>The nodes of one declaration, once its helpers and local variables are written out.</summary>
    public const int Size = 200_000;

    public static string TooLong =>
        $"This file is larger than {Characters >> 20} MB, the limit for a model. Move its numbers into tables.";

    public static string TooDeep =>
        $"This expression is nested more than {Nesting} levels deep. Write it as a flat sum, or name its parts.";

    public static string TooHigh =>
        $"This expression builds on more than {Height} levels of other expressions. "
        + "Write it with 'sum', or introduce a variable.";
}
