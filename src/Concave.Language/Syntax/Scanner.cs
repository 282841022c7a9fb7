namespace Concave.Language.Syntax;

/// <summary>Finds where white space, words, numbers and statements begin and end.</summary>
internal sealed class Scanner(string text)
{
    public static readonly string[] StatementKeywords =
    [
        "model",
        "table",
        "param",
        "var",
        "flow",
        "let",
        "cost",
        "gain",
        "constraint",
    ];

    /// <summary>Words that can name nothing but a column.</summary>
    public static readonly HashSet<string> Reserved =
    [
        "if",
        "then",
        "else",
        "and",
        "or",
        "not",
        "for",
        "where",
        "in",
        "true",
        "false",
    ];

    private static readonly string[] LongOperators = ["<->", "->", "<=", ">=", "==", "!=", "..", "**", "&&", "||"];

    /// <summary>The offset of the next token, past white space and comments.</summary>
    public int SkipTrivia(int at)
    {
        while (at < text.Length && (char.IsWhiteSpace(text[at]) || text[at] is '#' or '\uFEFF'))
        {
            at = text[at] == '#' ? While(at, c => c is not ('\n' or '\r')) : at + 1;
        }

        return at;
    }

    public int TokenEnd(int at)
    {
        if (at >= text.Length)
        {
            return at;
        }

        if (IsWord(at))
        {
            return While(at, c => char.IsLetterOrDigit(c) || c == '_');
        }

        if (IsNumber(at))
        {
            return NumberEnd(at);
        }

        if (text[at] == '"')
        {
            return TextEnd(at);
        }

        if (Array.Find(LongOperators, op => Has(at, op)) is { } longOperator)
        {
            return at + longOperator.Length;
        }

        return at + (char.IsSurrogatePair(text, at) ? 2 : 1);
    }

    public bool Has(int at, string token) => string.CompareOrdinal(text, at, token, 0, token.Length) == 0;

    public bool IsWord(int at) => char.IsLetter(At(at)) || At(at) == '_';

    public bool IsNumber(int at) => IsDigit(At(at)) || (At(at) == '.' && IsDigit(At(at + 1)));

    /// <summary>
    /// Whether a statement keyword stands here with a name after it on the same line. Elsewhere it is an ordinary name.
    /// </summary>
    public bool StartsStatement(int at)
    {
        var end = TokenEnd(at);
        if (!Array.Exists(StatementKeywords, keyword => keyword.Length == end - at && Has(at, keyword)))
        {
            return false;
        }

        var name = While(end, c => c is ' ' or '\t');
        if (!IsWord(name))
        {
            return false;
        }

        var word = text[name..TokenEnd(name)];
        return !Reserved.Contains(word) && word != "default";
    }

    public bool StartsLine(int at)
    {
        while (at > 0 && text[at - 1] is ' ' or '\t')
        {
            at--;
        }

        return at == 0 || text[at - 1] is '\n' or '\r';
    }

    /// <summary>Where reading can go on after an error: the next statement at or after <paramref name="at"/>.</summary>
    public int NextStatement(int at)
    {
        for (at = SkipTrivia(at); at < text.Length; at = SkipTrivia(TokenEnd(at)))
        {
            if (StartsStatement(at) && At(at - 1) != '.')
            {
                break;
            }
        }

        return at;
    }

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private char At(int at) => at >= 0 && at < text.Length ? text[at] : '\0';

    private int While(int at, Func<char, bool> belongs)
    {
        while (at < text.Length && belongs(text[at]))
        {
            at++;
        }

        return at;
    }

    private int NumberEnd(int at)
    {
        at = While(at, IsDigit);
        if (At(at) == '.' && At(at + 1) != '.')
        {
            at = While(at + 1, IsDigit);
        }

        var digits = At(at + 1) is '+' or '-' ? at + 2 : at + 1;
        return At(at) is 'e' or 'E' && IsDigit(At(digits)) ? While(digits, IsDigit) : at;
    }

    private int TextEnd(int at)
    {
        do
        {
            at = While(at + 1, c => c is not ('"' or '\n' or '\r'));
            at += At(at) == '"' ? 1 : 0;
        } while (At(at) == '"');
        return at;
    }
}
