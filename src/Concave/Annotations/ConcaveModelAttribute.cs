namespace Concave;

/// <summary>
/// Marks a partial class as a model. The generator reads its annotated members and adds <c>Solve</c> and the rest.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ConcaveModelAttribute : Attribute;
