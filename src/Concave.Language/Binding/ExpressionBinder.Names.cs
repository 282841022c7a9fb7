using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Concave.Language.Syntax;

namespace Concave.Language.Binding;

internal sealed partial class ExpressionBinder
{
    public static readonly IReadOnlyDictionary<string, object> Constants = new Dictionary<string, object>
    {
        ["true"] = true,
        ["false"] = false,
        ["infinity"] = double.PositiveInfinity,
    };

    private Node BindName(NameSyntax syntax)
    {
        var name = syntax.Name;
        Symbol? symbol = _locals.FindLast(local => local.Name == name.Text);
        if (symbol is null && !binder.IsDeclared(name.Text))
        {
            return Constants.TryGetValue(name.Text, out var value) && syntax.Subscripts.Count == 0
                ? new Literal(syntax.Span, value)
                : Undeclared(name);
        }

        symbol ??= binder.Resolve(name);
        var subscripts = syntax.Subscripts.Select(subscript => RequireData(Bind(subscript), "A subscript")).ToList();
        return symbol switch
        {
            null or Local { Source: ErrorSource } => new ErrorNode(syntax.Span),
            _ when subscripts.Exists(subscript => subscript.HasError) => new ErrorNode(syntax.Span),
            Local or Field when subscripts.Count > 0 => Error(
                Rule.WrongKind,
                syntax.Span,
                $"The {symbol.Kind} '{name.Text}' takes no subscript."
            ),
            Local local => new LocalRead(syntax.Span, local),
            Field parameter => parameter.Type == DataType.Error
                ? new ErrorNode(syntax.Span)
                : new ParameterRead(syntax.Span, parameter),
            Table when subscripts.Count == 0 => Error(
                Rule.WrongKind,
                syntax.Span,
                $"'{name.Text}' is a whole table. Loop over it with 'for row in {name.Text}', or pick a row by its key."
            ),
            Table table => Lookup(syntax, table, subscripts),
            Definition { Role: Role.Constraint } => Error(
                Rule.WrongKind,
                syntax.Span,
                $"The constraint '{name.Text}' has no value. Name the expression that you need with 'let'."
            ),
            Definition { IsObjective: true } => Error(
                Rule.WrongKind,
                syntax.Span,
                $"The {symbol.Kind} '{name.Text}' is already in the objective, and cannot be used again. "
                    + "Name the shared part with 'let'."
            ),
            _ => BindElement(syntax, (Declaration)symbol, subscripts),
        };
    }

    private ErrorNode Undeclared(Token name)
    {
        var owner = _locals.FindLast(local =>
            local.Type is RowType row && row.Table.Columns.Any(column => column.Name == name.Text)
        );
        return owner is not null
            ? Error(
                Rule.UnknownName,
                name.Span,
                $"'{name.Text}' is not declared. Did you mean '{owner.Name}.{name.Text}'?"
            )
            : Unknown(
                name,
                $"'{name.Text}' is not declared.",
                _locals.Select(local => local.Name).Concat(binder.Names)
            );
    }

    private Node BindElement(NameSyntax syntax, Declaration declaration, List<Node> subscripts)
    {
        var locals = declaration.Index.Locals;
        if (
            locals is [{ Type: RowType { Table: var table } }]
            && subscripts.Count > 1
            && subscripts.Count == table.Keys.Count
        )
        {
            return new Element(syntax.Span, declaration, [Lookup(syntax, table, subscripts)]);
        }

        if (subscripts.Count != locals.Count)
        {
            var form =
                locals.Count == 0
                    ? declaration.Name
                    : $"{declaration.Name}[{string.Join(", ", locals.Select(local => local.Name))}]";
            return Error(
                Rule.WrongKind,
                syntax.Span,
                $"'{declaration.Name}' takes {Count(locals.Count, "subscript")}, as in '{form}'."
            );
        }

        return new Element(
            syntax.Span,
            declaration,
            [.. subscripts.Select((subscript, k) => Subscript(subscript, locals[k].Type))]
        );
    }

    private Node Lookup(NameSyntax syntax, Table table, List<Node> keys) =>
        keys.Count == table.Keys.Count
            ? new RowLookup(syntax.Span, table, [.. keys.Select((key, k) => Subscript(key, table.Keys[k].Type))])
            : Error(
                Rule.WrongKind,
                syntax.Span,
                $"'{table.Name}' has {Count(table.Keys.Count, "key column")}, but {keys.Count} given here."
            );

    // A plain value stands for the row that has it as its key.
    private Node Subscript(Node value, DataType type) =>
        type is RowType { Table: { Keys: [var key] } table }
        && value.Type != type
        && (value.Type is not RowType || value.Type == key.Type)
        && (value.Type == key.Type || key.Type is RowType)
            ? new RowLookup(value.Span, table, [Subscript(value, key.Type)])
            : Convert(value, type);

    private Node BindMember(MemberSyntax syntax)
    {
        var row = Bind(syntax.Row);
        if (row.Type is not RowType { Table: var table })
        {
            return row.HasError
                ? new ErrorNode(syntax.Span)
                : Error(
                    Rule.WrongKind,
                    syntax.Span,
                    $"{row.Span.Quoted} is {row.Type.Description}, and only a row has columns."
                );
        }

        return table.Columns.FirstOrDefault(column => column.Name == syntax.Column.Text) switch
        {
            null => Unknown(
                syntax.Column,
                $"'{table.Name}' has no column '{syntax.Column.Text}'.",
                table.Columns.Select(column => column.Name)
            ),
            var column => column.Type == DataType.Error
                ? new ErrorNode(syntax.Span)
                : new ColumnRead(syntax.Span, row, column),
        };
    }

    private static string Count(int count, string noun) =>
        count switch
        {
            0 => $"no {noun}",
            1 => $"1 {noun}",
            _ => $"{count} {noun}s",
        };
}
