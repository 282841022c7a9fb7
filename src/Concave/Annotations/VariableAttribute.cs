namespace Concave;

/// <summary>
/// Marks a partial method or property as a decision variable, with an element for each combination of its parameters.
/// It returns <c>double</c> or <c>decimal</c>; <c>int</c> or <c>long</c> for whole numbers; or <c>bool</c> for a yes or
/// no.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property, Inherited = false)]
public sealed class VariableAttribute : Attribute
{
    /// <summary>The least value. By default there is none.</summary>
    public double Min { get; set; } = double.NegativeInfinity;

    /// <summary>The greatest value. By default there is none.</summary>
    public double Max { get; set; } = double.PositiveInfinity;

    /// <summary>
    /// The name of what gives the least value: a property of one of the parameters, or a member of the model.
    /// A method there takes any of the variable's parameters.
    /// </summary>
    public string? MinFrom { get; set; }

    /// <summary>The name of what gives the greatest value, as for <see cref="MinFrom"/>.</summary>
    public string? MaxFrom { get; set; }

    /// <summary>Whether only whole numbers are allowed.</summary>
    public bool Integer { get; set; }

    /// <summary>Whether only 0 and 1 are allowed.</summary>
    public bool Binary { get; set; }

    /// <summary>Whether zero is allowed as well as the range, as for an optional order with a minimum size.</summary>
    public bool OrZero { get; set; }
}
