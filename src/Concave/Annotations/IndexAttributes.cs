namespace Concave;

/// <summary>Picks the collection that a parameter ranges over, where the model has several of its type.</summary>
/// <param name="collection">The name of a member of the model. A method may take any of the earlier parameters.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class InAttribute(string collection) : Attribute
{
    /// <summary>The name of the collection.</summary>
    public string Collection { get; } = collection;
}

/// <summary>
/// Limits a variable, cost, gain or constraint to the combinations of its parameters that pass a test.
/// </summary>
/// <param name="condition">
/// The name of a <c>bool</c> property of one of the parameters, or of a method of the model that takes any of them.
/// </param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class WhereAttribute(string condition) : Attribute
{
    /// <summary>The name of the test.</summary>
    public string Condition { get; } = condition;
}
