using Concave.Generator.Emit;
using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Calls: of variables, of known functions, of oracles, and of the user's helpers.
internal sealed partial class CodeReader
{
    /// <summary>
    /// Reads a method's or lambda's body: as a formula where it is plain, and otherwise step by step.
    /// </summary>
    public Node ReadBody(SyntaxNode body, Scope scope)
    {
        if (body.ContainsDiagnostics)
        {
            return sources.Broken(sources.Span(body));
        }

        var routine = new Routine(body, scope, sources);
        if (routine.IsVoid || !new Plainness(routine, sources).OfBody())
        {
            return ReadSteps(routine, scope);
        }

        return body is BlockSyntax block
            ? Run(block, scope, new(_ => sources.Broken(sources.Span(body))))
            : Read((ExpressionSyntax)body, scope);
    }

    private static bool CanBeOverridden(ISymbol member, ITypeSymbol? receiver) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride)
        && !member.IsSealed
        && !(member.ContainingType.IsSealed && member.ContainingType.Is(receiver ?? member.ContainingType));

    private Node ReadInvocation(InvocationExpressionSyntax call, Scope scope)
    {
        if (sources.Symbol(call) is not IMethodSymbol method)
        {
            return sources.Broken(sources.Span(call));
        }

        var receiver = (call.Expression as MemberAccessExpressionSyntax)?.Expression;
        if (method.IsLinq())
        {
            return ReadFold(call, method, scope);
        }

        if (method.ContainingType is { Name: "Costs", ContainingNamespace.Name: "Concave" } && method.Name != "Setup")
        {
            return ReadSchedule(call, method, scope);
        }

        if (IsConversion(method) && call.ArgumentList.Arguments is [var converted])
        {
            return ReadConversion(call, converted.Expression, method.ReturnType, scope);
        }

        if (ArgumentsOf(call, method, scope) is not { } arguments)
        {
            return Refuse(call);
        }

        return method.MethodKind == MethodKind.DelegateInvoke
            ? Apply(sources.Symbol(call.Expression) is IMethodSymbol ? receiver! : call.Expression, scope, arguments)
            : Invoke(call, method, receiver, arguments, scope);
    }

    /// <summary>
    /// A call's arguments in the order of the parameters, with the receiver of an extension method first.
    /// </summary>
    private List<Value>? ArgumentsOf(InvocationExpressionSyntax call, IMethodSymbol method, Scope scope)
    {
        var receiver = IsExtension(method) ? (call.Expression as MemberAccessExpressionSyntax)?.Expression : null;
        List<Value> first = receiver is null ? [] : [ReadValue(receiver, scope)];
        return ArgumentsOf(call.ArgumentList, method, scope) is { } rest ? [.. first, .. rest] : null;
    }

    private static bool IsExtension(ISymbol member) =>
        member is IMethodSymbol { ReducedFrom: not null } || member.ExtensionReceiver() is not null;

    private static bool IsConversion(IMethodSymbol method) =>
        method.IsStatic
        && method.ReturnType.IsNumber()
        && (
            method.ContainingType is { Name: "Convert", ContainingNamespace.Name: "System" }
            || (method.ContainingType.IsNumber() && method.Name is "ToDouble" or "ToSingle" or "CreateChecked")
        );

    private Node ReadConversion(ExpressionSyntax at, ExpressionSyntax value, ITypeSymbol? target, Scope scope)
    {
        var type = sources.Type(value).Type;
        if (!target.IsNumber() || (!type.IsNumber() && !type.IsBool()))
        {
            return target.IsNullableNumber() ? RefuseNullable(at) : Refuse(at);
        }

        if (type.IsBool())
        {
            return IndicatorOf(Read(value, scope));
        }

        return target.IsInteger() && !type.IsInteger()
            ? sources.Untranslatable(at, "rounds a decision. Declare an integer variable instead.")
            : Number(value, scope);
    }

    private Node ReadProperty(ExpressionSyntax at, IPropertySymbol property, Scope scope)
    {
        var receiver = (at as MemberAccessExpressionSyntax)?.Expression;
        return Invoke(
            at,
            property,
            receiver,
            IsExtension(property) && receiver is not null ? [ReadValue(receiver, scope)] : [],
            scope
        );
    }

    private List<Value>? ArgumentsOf(BaseArgumentListSyntax list, ISymbol member, Scope scope)
    {
        var values = new List<Value>();
        var written = list.Arguments;
        var hasEffects = sources.Effects.In(list).Any(effect => effect.IsCertain);
        foreach (var parameter in member.Parameters())
        {
            var argument = written.FirstOrDefault(argument =>
                argument.NameColon is { } named
                    ? named.Name.Identifier.ValueText == parameter.Name
                    : written.IndexOf(argument) == parameter.Ordinal
            );
            var fallback = (
                parameter.OriginalDefinition.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() as ParameterSyntax
            )
                ?.Default
                ?.Value;
            if (
                parameter.IsParams
                || parameter.RefKind is RefKind.Ref or RefKind.Out
                || (
                    argument is null
                    && (fallback is null || !sources.Compilation.ContainsSyntaxTree(fallback.SyntaxTree))
                )
            )
            {
                return null;
            }

            values.Add(ReadValue(argument?.Expression ?? fallback!, scope) with { HasEffects = hasEffects });
        }

        // Named arguments are evaluated in the order written, and bound here in that of the parameters.
        return hasEffects && written.Any(argument => argument.NameColon is not null) ? null : values;
    }

    /// <summary>Calls a lambda, a method group, or a variable that holds one.</summary>
    private Node Apply(ExpressionSyntax function, Scope scope, IReadOnlyList<Value> arguments) =>
        Guarded(function, () => Bare(function) switch
            {
                LambdaExpressionSyntax lambda => sources.Symbol(lambda) is IMethodSymbol symbol
                && symbol.Parameters.Length == arguments.Count
                    ? Bind(symbol.Parameters, arguments, scope, inner => ReadBody(lambda.Body, inner))
                    : sources.Broken(sources.Span(lambda)),
                var held when Held(held, scope) is { Node: null, Source: var (syntax, captured) } => Apply(
                    syntax,
                    captured,
                    arguments
                ),
                var group
                    when sources.Symbol(group) is IMethodSymbol { ReducedFrom: null } method
                        && (
                            sources.Decides(method)
                            || method.MethodKind == MethodKind.LocalFunction
                            || arguments.Any(argument => argument.HasDecision)
                        ) => Invoke(
                    group,
                    method,
                    (group as MemberAccessExpressionSyntax)?.Expression,
                    arguments,
                    scope
                ),
                var data
                    when !Involves(data, scope)
                        && arguments.All(argument => !argument.HasDecision)
                        && sources.Type(data).ConvertedType is INamedTypeSymbol { DelegateInvokeMethod: { } invoke } =>
                    Host.Data(
                        sources.Span(data),
                        Host.TypeOf(invoke.ReturnType),
                        [
                            Read(data, scope),
                            "(",
                            .. arguments.SelectMany(
                                (argument, k) => new object[] { k > 0 ? ", " : "", Host.Arg(argument.Node!) }
                            ),
                            ")",
                        ]
                    ),
                _ when arguments.Any(argument => argument.HasDecision) => sources.Untranslatable(
                    function,
                    "is a delegate whose code cannot be read. Call a method, and mark it [Concave] if it takes a decision."
                ),
                _ => sources.Untranslatable(
                    function,
                    "is a delegate that reaches a decision, and its code cannot be read. Make it a method."
                ),
            });

    private Node Invoke(
        ExpressionSyntax at,
        ISymbol member,
        ExpressionSyntax? receiver,
        IReadOnlyList<Value> arguments,
        Scope scope
    )
    {
        var span = sources.Span(at);
        if (arguments.Any(argument => argument.Node is { HasError: true }))
        {
            return new ErrorNode(span);
        }

        if (member is IMethodSymbol method)
        {
            var isSetup =
                method is { Name: "Setup", ContainingType: { Name: "Costs", ContainingNamespace.Name: "Concave" } };
            if ((isSetup || method.IsMath()) && arguments.All(argument => argument.Node is not null))
            {
                List<Node> numbers = [.. arguments.Select(argument => Host.Number(argument.Node!))];
                return isSetup
                    ? new Call(span, Function.Setup, RequireData(numbers[0], "A set-up charge"), numbers[1])
                    : MathFunctions.Apply(span, method.Name, numbers)
                        ?? sources.Untranslatable(at, MathFunctions.Refusal(method.Name));
            }

            if (method.Has("Concave") && arguments.Any(argument => argument.HasDecision))
            {
                return ReadOracle(at, method, receiver, arguments, scope);
            }
        }

        var isOwn =
            member.IsStatic
            || IsExtension(member)
            || member is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
            || receiver is null or ThisExpressionSyntax or BaseExpressionSyntax;
        return !member.IsVariable() ? Inline(at, member, isOwn ? null : receiver, arguments, scope)
            : !isOwn || scope.This is not null || !member.ContainingType.OriginalDefinition.Is(sources.Model)
                ? sources.Untranslatable(at, "is a variable of another object. A model can use only its own variables.")
            : ReadVariable(at, member, arguments);
    }

    private Node ReadVariable(ExpressionSyntax at, ISymbol member, IReadOnlyList<Value> arguments)
    {
        var span = sources.Span(at);
        if (!sources.Variables.TryGetValue(member.OriginalDefinition, out var variable))
        {
            return sources.Findings.HasErrors || sources.IsBroken
                ? new ErrorNode(span)
                : sources.Error(
                    Rule.NeedsData,
                    span,
                    $"An index or a bound must be known before solving, but {span.Quoted} is a decision."
                );
        }

        var element = new Element(
            span,
            variable,
            [.. arguments.Select(argument => RequireData(argument.Node ?? Refuse(at), "An index"))]
        );
        return member.ValueType().IsBool() ? new Comparison(span, element, "==", new Literal(span, 1.0)) : element;
    }

    private Node Inline(
        ExpressionSyntax at,
        ISymbol member,
        ExpressionSyntax? receiver,
        IReadOnlyList<Value> arguments,
        Scope scope
    )
    {
        var type = member.ValueType();
        return !(
            type.IsNumber()
            || type.IsBool()
            || member is IMethodSymbol { MethodKind: MethodKind.LocalFunction } or IMethodSymbol { ReturnsVoid: true }
        )
            ? type.IsNullableNumber()
                ? RefuseNullable(at)
                : Refuse(at)
            : Enter(at, member, receiver, scope) is not var (body, inner, parameters)
                ? new ErrorNode(sources.Span(at))
                : receiver is null
                    ? Bind(parameters, arguments, inner, entered => ReadBody(body, entered))
                    : Named(
                        "target",
                        new(RequireData(Read(receiver, scope), "The object whose method is called")),
                        target =>
                            Bind(parameters, arguments, inner with { This = target.Node }, entered =>
                                ReadBody(body, entered)
                            )
                    );
    }

    /// <summary>A helper's body and the scope to read it in, or null after reporting why it cannot be read.</summary>
    private (SyntaxNode Body, Scope Scope, IReadOnlyList<IParameterSymbol> Parameters)? Enter(
        ExpressionSyntax at,
        ISymbol member,
        ExpressionSyntax? receiver,
        Scope scope
    )
    {
        var definition = ((member as IMethodSymbol)?.ReducedFrom ?? member).OriginalDefinition;
        definition = (definition as IMethodSymbol)?.PartialImplementationPart ?? definition;
        if (scope.Callers.Contains(definition, Symbols.Comparer))
        {
            sources.Error(
                Rule.Circular,
                sources.Span(at),
                $"'{member.Name}' calls itself. For a running total, declare a variable and tie it to its neighbour with a constraint."
            );
            return null;
        }

        if (
            sources.Body(member) is not { } body
            || CanBeOverridden(member, receiver is null ? null : sources.Type(receiver).Type)
        )
        {
            sources.Untranslatable(
                at,
                "passes a decision to code that cannot be read: it is virtual, or in another assembly. If it is concave, call it from a method marked [Concave]."
            );
            return null;
        }

        var inner = member is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
            ? scope
            : Scope.Root(definition) with
            {
                This = member.IsStatic ? null : scope.This,
            };
        return (
            body,
            inner with
            {
                Callers = scope.Callers.Add(definition),
            },
            definition.ExtensionReceiver() is { } extended
                ? [extended, .. definition.Parameters()]
                : definition.Parameters()
        );
    }

    private Node Bind(
        IReadOnlyList<IParameterSymbol> parameters,
        IReadOnlyList<Value> arguments,
        Scope scope,
        Func<Scope, Node> read,
        int next = 0
    ) =>
        next == parameters.Count
            ? read(scope)
            : Named(
                parameters[next].Name,
                arguments[next],
                value =>
                    Bind(
                        parameters,
                        arguments,
                        scope.With(parameters[next], value with { HasEffects = false }),
                        read,
                        next + 1
                    ),
                arguments[next].HasEffects
            );

    /// <summary>
    /// Reads code in which a value has a name, so that it is worked out once. It is dropped if nothing uses it, unless
    /// it has effects.
    /// </summary>
    private Node Named(string name, Value value, Func<Value, Node> read, bool hasEffects = false)
    {
        if (
            value.Node is not { } node
            || (
                !hasEffects
                && (
                    Host.IsSimple(node)
                    || LinearForms.IsExtreme(node)
                    || node is { HasDecision: true } && node.Type == DataType.Bool
                )
            )
        )
        {
            return value.Node is { HasError: true } error ? error : read(value);
        }

        var local = NewName(name);
        var alias = Host.Spelt(node, new([local]) { IsPinned = true }, isName: true);
        var body = node.HasError ? node : read(value with { Node = alias });
        return body == alias ? node
            : body.HasError || (!hasEffects && !Mentions(body, alias, [])) ? body
            : Host.Spelt(body, new([Host.Indexes, ".With(", Host.Arg(node), ", ", local, " => ", Host.Arg(body), ")"]));

        static bool Mentions(Node code, Node name, HashSet<Node> seen) =>
            code == name
            || (seen.Add(code) && (code.Code?.Nodes ?? code.Children).Any(part => Mentions(part, name, seen)));
    }

    private Node ReadOracle(
        ExpressionSyntax at,
        IMethodSymbol method,
        ExpressionSyntax? receiver,
        IReadOnlyList<Value> arguments,
        Scope scope
    )
    {
        var span = sources.Span(at);
        if (
            arguments.Where(argument => argument.HasDecision).ToList() is not [{ Node: { } amount } decision]
            || !method.ReturnType.IsNumber()
        )
        {
            return sources.Error(
                Rule.NotSeparable,
                span,
                $"{span.Quoted} must pass a decision in exactly one argument, as a number."
            );
        }

        var whole = method.ReducedFrom
            ?? (method.ExtensionReceiver() is null ? method : method.AssociatedExtensionImplementation ?? method);
        var type = whole.Parameters[arguments.ToList().IndexOf(decision)].Type;
        if (type.IsInteger() || !sources.IsAccessible(method) || method.MethodKind == MethodKind.LocalFunction)
        {
            return sources.Untranslatable(
                at,
                "must call a method that the model's class can reach, and that takes the decision as a double."
            );
        }

        object[] target =
            whole.IsStatic ? [whole.ContainingType.FullName() + "."]
            : receiver is not (null or ThisExpressionSyntax)
                ? [RequireData(Read(receiver, scope), "The object whose method is called"), "."]
            : scope.This is { } self ? [self, "."]
            : [];
        var x = new HostCode.Name(_names.Claim("x"));
        var passed = arguments.SelectMany(
            (argument, k) =>
                argument == decision
                    ? [k > 0 ? ", " : "", $"({type.FullName()})", x]
                    : new object[] { k > 0 ? ", " : "", Host.Arg(argument.Node!) }
        );
        var function = Host.Data(
            span,
            new HostType("function"),
            [x, " => (double)", .. target, CSharp.Escape(method.Name), "(", .. passed, ")"]
        );
        return new Call(span, Function.Oracle, amount, function, new Literal(span, method.Name));
    }

    private Node ReadSchedule(InvocationExpressionSyntax call, IMethodSymbol method, Scope scope)
    {
        var span = sources.Span(call);
        if (
            call.ArgumentList.Arguments is not [{ NameColon: null } amount, _, ..]
            || !Enum.TryParse<Function>(method.Name, out var function)
        )
        {
            return Refuse(call);
        }

        List<ExpressionSyntax> entries =
        [
            .. call.ArgumentList.Arguments.Skip(1).Select(argument => argument.Expression),
        ];
        if (
            entries is [CollectionExpressionSyntax { Elements: var elements }]
            && elements.All(element => element is ExpressionElementSyntax)
        )
        {
            entries = [.. elements.Cast<ExpressionElementSyntax>().Select(element => element.Expression)];
        }

        var list =
            entries.TrueForAll(entry => entry is TupleExpressionSyntax { Arguments.Count: 2 })
                ? new PriceList(
                    span,
                    [
                        .. entries
                            .Cast<TupleExpressionSyntax>()
                            .Select(pair =>
                                (
                                    Number(pair.Arguments[0].Expression, scope),
                                    Number(pair.Arguments[1].Expression, scope)
                                )
                            ),
                    ],
                    IndexSet.Empty
                )
            : entries is [var all] && sources.Type(all).ConvertedType.ItemType() is not null ? ReadEntries(all, scope)
            : Host.Data(
                span,
                new HostType("list"),
                [
                    "[",
                    .. entries.SelectMany(entry =>
                        new object[] { Host.Arg(RequireData(Read(entry, scope), "A list")), ", " }
                    ),
                    "]",
                ]
            );
        return new Call(span, function, Number(amount.Expression, scope), RequireData(list, "A list"));
    }

    // A list that is picked out of a table by a filter is looked up, like a sum.
    private Node ReadEntries(ExpressionSyntax entries, Scope scope) =>
        !Involves(entries, scope) && ReadSequence(entries, scope) is [{ Loops: [_, ..], Item.Node: { } pair } sequence]
            ? new PriceList(
                sources.Span(entries),
                [(Member(pair, "Item1"), Member(pair, "Item2"))],
                new(sequence.Loops)
            )
            : RequireData(ReadValue(entries, scope).Node ?? Refuse(entries), "A list");

    private static HostData Member(Node value, string name, DataType? type = null) =>
        Host.Data(value.Span, type ?? DataType.Number, value, "." + name);
}
