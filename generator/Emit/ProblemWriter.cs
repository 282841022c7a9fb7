using Concave.Functions;
using Concave.Language;
using Concave.Language.Model;

namespace Concave.Generator.Emit;

/// <summary>Writes the method that checks a model's data and declares its problem.</summary>
/// <param name="source">The model.</param>
/// <param name="names">Its names in C#.</param>
/// <param name="code">Where to write.</param>
/// <param name="methods">The method that lists a C# model's own costs and constraints; null for a model file.</param>
internal sealed class ProblemWriter(CheckedModel source, ModelNames names, CodeWriter code, string? methods)
{
    private const int MostQuotedLines = 6;
    private const int LongestQuotedLine = 160;

    private readonly ExpressionWriter _expressions = new(names);

    public void Write(IEnumerable<HostCode> checks)
    {
        var builder = names.Library("ProblemBuilder");
        code.Paragraph();
        if (source.HasErrors || !source.Model.IsComplete)
        {
            var message =
                $"The model has errors. {source.Findings.FirstOrDefault(finding => finding.Rule.IsError)?.Message ?? "It uses code that does not compile, or that another generator writes."}";
            code.Line(
                $"private {builder} {names.DeclareProblem}() => throw new {names.Library("InvalidOperationException")}({CSharp.Literal(message)});"
            );
            return;
        }

        if (methods is not null)
        {
            code.Line($"private {builder} {names.DeclareProblem}() => {methods}().Declare({names.Builder} =>");
            code.Open();
            WriteStatements(checks);
            code.Close(");");
            return;
        }

        code.Line($"private {builder} {names.DeclareProblem}()");
        code.Open();
        code.Line($"var {names.Builder} = new {builder}();");
        WriteStatements(checks);
        code.Paragraph();
        code.Line($"return {names.Builder};");
        code.Close();
    }

    private void WriteStatements(IEnumerable<HostCode> checks)
    {
        foreach (var check in checks)
        {
            code.Line($"{names.Builder}.{_expressions.Write(check)};");
        }

        foreach (var parameter in source.Model.Parameters.Where(parameter => parameter.Type == DataType.Number))
        {
            Statement(
                parameter,
                $"{names.Builder}.Parameter({CSharp.Literal(names.Member(parameter))}, {names.Member(parameter)}{Range(parameter)});"
            );
        }

        foreach (var table in source.Model.Tables)
        {
            Statement(table, CheckedTable(table));
        }

        foreach (var declaration in source.Model.Declarations)
        {
            Statement(declaration, Declare(declaration));
        }
    }

    private static string Range(Field field) =>
        field.Range == Interval.All
            ? ""
            : $", {CSharp.Literal(field.Range.Low)}, {CSharp.Literal(field.Range.High)}, {CSharp.Literal(field.RangeText)}";

    private void Statement(Symbol symbol, string statement)
    {
        code.Paragraph();
        foreach (var line in CSharp.Lines(symbol.Span).Take(MostQuotedLines))
        {
            code.Line($"// {(line.Length > LongestQuotedLine ? line[..LongestQuotedLine] + " ..." : line)}");
        }

        if (methods is not null)
        {
            code.Line($"{names.Builder}.Begin({CSharp.Literal(symbol.Name)});");
        }

        foreach (var line in _expressions.Loops.TakeLookups().Append(statement))
        {
            code.Line(line);
        }
    }

    private string CheckedTable(Table table)
    {
        if (table.Host is { } host)
        {
            return $"var {names.Handle(table)} = {names.Builder}.Table({CSharp.Literal(table.Name)}, {_expressions.Write(host.Items)}).Distinct();";
        }

        var row = names.Loop("row");
        var checks = table
            .Columns.Where(column => column.Type != DataType.Bool)
            .Select(column =>
            {
                var read = $"{CSharp.Literal(names.Member(column))}, {row} => {row}.{names.Member(column)}";
                return column.Type is RowType target ? $"RowOf({read}, {names.Handle(target.Table)})"
                    : column.Type == DataType.Text ? $"Text({read})"
                    : $"Number({read}{Range(column)})";
            });
        var finish =
            table.Keys.Count == 0
                ? "Numbered()"
                : $"Keyed({CSharp.Literal(string.Join(" and ", table.Keys.Select(names.Member)))}, {row} => {ExpressionWriter.Tuple(_expressions.Key(new(row), new RowType(table)))})";
        return $"var {names.Handle(table)} = {names.Builder}.Table({CSharp.Literal(names.Member(table))}, {names.Member(table)})"
            + string.Concat(checks.Append(finish).Select(call => $"\n    .{call}"))
            + ";";
    }

    private string Declare(Declaration declaration)
    {
        var name = CSharp.Literal(declaration.Name);
        var head = declaration.Index.IsScalar
            ? name
            : $"{name},{(declaration.Index.WholeTable is null ? "\n    " : " ")}{Index(name, declaration.Index)}";
        string Lambda(Func<string> body) => _expressions.Lambda(declaration.Index, body);
        return declaration switch
        {
            Flow flow => $"var {names.Handle(flow)} = {names.Builder}.Flow({head}, {Network(name, flow)});",
            Variable variable =>
                $"var {names.Handle(variable)} = {names.Builder}.Variable({head}, {Lambda(() => Domain(variable))});",
            Definition { Role: Role.Let } let =>
                $"var {names.Handle(let)} = {names.Builder}.Let({(let.Index.IsScalar ? "" : head + ", ")}{Lambda(() => _expressions.Write(let.Body).AsDouble.Text)});",
            Definition { Role: Role.Constraint } constraint =>
                $"{names.Builder}.Constraint({head}, {Lambda(() => _expressions.AsRelation(constraint.Body).Text)});",
            _ =>
                $"{names.Builder}.{((Definition)declaration).Role}({head}, {Lambda(() => _expressions.Write(((Definition)declaration).Body).Text)});",
        };
    }

    private string Network(string name, Flow flow)
    {
        string Values(params Node[] nodes) =>
            ExpressionWriter.Tuple(nodes.Select(node => _expressions.Write(node).AsDouble.Text));
        var node = names.Loop("node");
        var demands = flow.Demands.IsScalar ? "" : Index(name, flow.Demands) + ", ";
        return $"{_expressions.Lambda(flow.Index, () => Values(flow.Tail, flow.Head))}, twoWay: {CSharp.Literal(flow.IsTwoWay)},\n    "
            + $"{demands}{_expressions.Lambda(flow.Demands, () => Values(flow.Volume, flow.Origin, flow.Destination))}, "
            + $"{node} => {ExpressionWriter.Tuple(_expressions.Key(new(node), flow.Tail.Type))}";
    }

    private string Index(string name, IndexSet index)
    {
        if (index.WholeTable is { } table)
        {
            return names.Handle(table);
        }

        var items = _expressions.Loops.Select(index, () =>
            ExpressionWriter.Tuple(index.Locals.Select(local => names.Loop(local.Name)))
        );
        var label = _expressions.Lambda(index, () =>
            ExpressionWriter.Tuple(
                index.Locals.SelectMany(local =>
                    _expressions.Key(_expressions.Write(new LocalRead(local.NameSpan, local)), local.Type)
                )
            )
        );
        return $"{names.Builder}.Index({name}, () => {items}{(index.Locals.Any(local => local.Type is RowType) ? $", {label}" : "")})";
    }

    private string Domain(Variable variable)
    {
        string?[] arguments =
        [
            $"Min: {(variable.Lower is null ? "double.NegativeInfinity" : _expressions.Write(variable.Lower))}",
            variable.Upper is null ? null : $"Max: {_expressions.Write(variable.Upper)}",
            variable.IsInteger ? "Integer: true" : null,
            variable.OrZero ? "OrZero: true" : null,
        ];
        return $"new({string.Join(", ", arguments.OfType<string>())})";
    }
}
