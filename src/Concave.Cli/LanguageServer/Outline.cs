using Concave.Language.Syntax;
using Concave.Language.Text;

namespace Concave.Cli.LanguageServer;

/// <summary>
/// The tokens, brackets and loops of one statement, from its name on. The parser gives up on a half-typed statement,
/// which is just where help is wanted, so this reads tokens alone and lets a bracket that is never closed run to the
/// end.
/// </summary>
internal sealed class Outline
{
    private readonly Scanner _scanner;
    private readonly List<Token> _tokens = [];

    /// <summary>For each closing bracket, the one that opened it, and the other way round.</summary>
    private readonly Dictionary<int, int> _partners = [];

    /// <summary>For each token, the innermost bracket that is open before it, or -1.</summary>
    private readonly List<int> _openers = [];

    public Outline(StatementSyntax statement)
    {
        var file = statement.Name.Span.File;
        Statement = statement;
        _scanner = new(file.Text);
        End = _scanner.NextStatement(Math.Max(statement.Span.End, statement.Name.Span.End));
        var open = new Stack<int>();
        for (var at = statement.Name.Span.Start; at < End; at = _scanner.SkipTrivia(_tokens[^1].Span.End))
        {
            var span = new SourceSpan(file, at, _scanner.TokenEnd(at));
            _openers.Add(open.Count > 0 ? open.Peek() : -1);
            if (span.Text is "(" or "[")
            {
                open.Push(_tokens.Count);
            }
            else if (span.Text is ")" or "]" && open.TryPop(out var opener))
            {
                _partners[opener] = _tokens.Count;
                _partners[_tokens.Count] = opener;
            }

            _tokens.Add(new(span.Text, span));
        }

        Loops = [.. FindLoops()];
    }

    public StatementSyntax Statement { get; }

    /// <summary>Where the next statement begins.</summary>
    public int End { get; }

    public IReadOnlyList<Token> Tokens => _tokens;

    public IReadOnlyList<LoopOutline> Loops { get; }

    /// <summary>A token's text, or nothing beyond either end.</summary>
    public string this[int token] => token >= 0 && token < _tokens.Count ? _tokens[token].Text : "";

    public static string KeywordOf(StatementSyntax statement) =>
        statement switch
        {
            DefinitionSyntax definition => definition.Keyword,
            BrokenSyntax broken => broken.Keyword,
            TableSyntax => "table",
            ParameterSyntax => "param",
            VariableSyntax => "var",
            FlowSyntax => "flow",
            _ => "model",
        };

    /// <summary>
    /// The expression that ends just before a dot: <c>l.site</c>, <c>prev(p)</c> or <c>Lanes[s, c]</c>.
    /// </summary>
    public SourceSpan? RowBefore(int dot)
    {
        var first = dot + 1;
        do
        {
            first -= 2;
            if (this[first] is ")" or "]" && _partners.TryGetValue(first, out var opener))
            {
                first = IsName(opener - 1) ? opener - 1 : opener;
            }
        } while (this[first - 1] == ".");
        return first > 0 ? _tokens[first].Span.To(_tokens[dot - 1].Span) : null;
    }

    private bool IsName(int token) =>
        token > 0
        && token < _tokens.Count
        && _scanner.IsWord(_tokens[token].Span.Start)
        && !Scanner.Reserved.Contains(this[token]);

    private IEnumerable<LoopOutline> FindLoops()
    {
        // A flow's edges are known up to this word, and its demands from there on.
        var carries =
            KeywordOf(Statement) == "flow"
                ? _tokens
                    .Skip(1)
                    .Where((token, before) => token.Text == "carries" && this[before] != ".")
                    .FirstOrDefault()
                    ?.Span.Start
                    ?? End
                : End;
        var listStarts = new Dictionary<int, int>();
        for (var name = 2; name < _tokens.Count; name++)
        {
            var opener = _openers[name];
            var isHeader = opener == 1 && this[opener] == "[";
            var mayBeLoop =
                this[name - 1] == "for"
                || (isHeader && name == 2)
                || (this[name - 1] == "," && listStarts.ContainsKey(opener));
            if (!mayBeLoop || !IsName(name) || this[name + 1] != "in")
            {
                continue;
            }

            listStarts.TryAdd(opener, _tokens[name].Span.Start);
            var last = name + 1;
            bool EndsLoop(int at) => _openers[at] == opener && this[at] is "where" or "for" or "," or ")" or "]";
            while (last + 1 < _tokens.Count && !EndsLoop(last + 1))
            {
                last++;
            }

            var (from, to) = opener switch
            {
                _ when isHeader => (_tokens[0].Span.End, carries),
                < 0 => (carries, End),
                _ when _partners.TryGetValue(opener, out var closer) => (
                    _tokens[opener].Span.End,
                    _tokens[closer].Span.Start
                ),
                _ => (_tokens[opener].Span.End, End),
            };
            yield return new(
                _tokens[name],
                _tokens[name].Span.To(_tokens[last].Span),
                last == name + 2 ? this[last] : null,
                from,
                to,
                listStarts[opener]
            );
        }
    }
}

/// <summary>
/// A loop, and the stretch of text from <paramref name="From"/> to <paramref name="To"/> that it governs.
/// </summary>
/// <param name="Name">Its index.</param>
/// <param name="Span">The loop without its filter.</param>
/// <param name="Table">What it runs over, unless that is a range.</param>
/// <param name="From">Where its bracket opens.</param>
/// <param name="To">Where its bracket closes.</param>
/// <param name="ListStart">
/// Where the first loop of its list begins. Earlier loops, and its own source, do not see it.
/// </param>
internal sealed record LoopOutline(Token Name, SourceSpan Span, string? Table, int From, int To, int ListStart)
{
    public bool IsVisibleAt(int offset) => From <= offset && offset <= To && (offset < ListStart || offset > Span.End);
}
