namespace Concave.Generator.Emit;

/// <summary>How tightly a C# expression binds, from loosest to tightest.</summary>
internal enum Precedence
{
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Primary,
}

/// <summary>A C# expression.</summary>
/// <param name="Text">The code.</param>
/// <param name="Precedence">Its outermost operator.</param>
/// <param name="IsInt">
/// Whether C# takes it for an <c>int</c>, which would overflow and divide without a fraction.
/// </param>
internal readonly record struct Code(string Text, Precedence Precedence = Precedence.Primary, bool IsInt = false)
{
    public Code AsDouble =>
        this switch
        {
            { IsInt: false } => this,
            _ when Text.TrimStart('-').All(char.IsDigit) => new(Text + ".0", Precedence),
            _ => new($"(double){At(Precedence.Primary)}", Precedence.Unary),
        };

    /// <summary>The code, in brackets if it binds more loosely than its place needs.</summary>
    public string At(Precedence needed) => Precedence < needed ? $"({Text})" : Text;

    public override string ToString() => Text;
}
