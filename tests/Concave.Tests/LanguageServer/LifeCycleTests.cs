using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Concave.Cli.LanguageServer;

namespace Concave.Tests.LanguageServer;

/// <summary>Whole conversations, written out in advance as bytes.</summary>
public class LifeCycleTests
{
    private const string Initialize =
        """{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"processId":null,"capabilities":{}}}""";
    private const string Shutdown = """{"jsonrpc":"2.0","id":"last","method":"shutdown"}""";
    private const string Exit = """{"jsonrpc":"2.0","method":"exit"}""";
    private const string Open =
        """{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:é","version":1,"text":"var x\nlet y = x"}}}""";
    private const string Hover =
        """{"jsonrpc":"2.0","id":2,"method":"textDocument/hover","params":{"textDocument":{"uri":"untitled:é"},"position":{"line":0,"character":99}}}""";

    [Theory]
    [InlineData(0, "result result", Initialize, Shutdown, Exit)]
    [InlineData(0, "result result", Initialize, Shutdown)]
    [InlineData(
        0,
        "result result",
        Initialize,
        """{"jsonrpc":"2.0","id":2,"method":"shutdown","params":null}""",
        """{"jsonrpc":"2.0","method":"exit","params":null}"""
    )]
    [InlineData(0, "result result", Initialize, """{"jsonrpc":"2.0","id":2,"method":"shutdown","params":{}}""", Exit)]
    [InlineData(1, "result", Initialize, Exit)]
    [InlineData(1, "")]
    [InlineData(0, "-32002 result result -32600", Open, Hover, Initialize, Shutdown, Hover, Exit)]
    [InlineData(
        0,
        "result -32601 result",
        Initialize,
        """{"jsonrpc":"2.0","method":"$/setTrace","params":{}}""",
        """{"jsonrpc":"2.0","id":2,"method":"workspace/symbol"}""",
        Shutdown
    )]
    [InlineData(
        0,
        "result -32000 result",
        Initialize,
        """{"jsonrpc":"2.0","id":2,"method":"textDocument/hover","params":{"position":7}}""",
        Shutdown
    )]
    [InlineData(
        0,
        "result result",
        Initialize,
        """{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":null}}""",
        Shutdown
    )]
    public async Task Each_request_is_answered_and_the_exit_code_tells_of_shutdown(
        int code,
        string answers,
        params string[] messages
    )
    {
        var run = await RunAsync(messages);

        Assert.Equal(
            answers,
            string.Join(
                " ",
                run.Output.Select(answer =>
                    answer.TryGetProperty("result", out _)
                        ? "result"
                        : answer.GetProperty("error").GetProperty("code").ToString()
                )
            )
        );
        Assert.Equal((code, ""), (run.Code, run.Errors));
    }

    [Fact]
    public async Task A_position_past_the_end_of_a_line_stands_for_that_end()
    {
        var run = await RunAsync(Initialize, Open, Hover, Shutdown);

        Assert.Equal("untitled:é", run.Output[1].GetProperty("params").GetProperty("uri").GetString());
        Assert.Contains(
            "var x",
            run.Output[2].GetProperty("result").GetProperty("contents").GetProperty("value").GetString()
        );
    }

    [Fact]
    public async Task A_message_that_is_not_JSON_ends_the_server_with_one_line()
    {
        var run = await RunAsync(Initialize, "{oops");

        Assert.Equal(1, run.Code);
        Assert.Matches(@"\Aerror: the editor's message cannot be read\. .*\n\z", run.Errors);
    }

    private static async Task<(int Code, JsonElement[] Output, string Errors)> RunAsync(params string[] messages)
    {
        using var input = new MemoryStream(
            Encoding.UTF8.GetBytes(
                string.Concat(
                    messages.Select(json => $"Content-Length: {Encoding.UTF8.GetByteCount(json)}\r\n\r\n{json}")
                )
            )
        );
        using var output = new MemoryStream();
        using var errors = new StringWriter { NewLine = "\n" };
        var code = await Task.Run(() => Server.RunAsync(input, output, errors, CancellationToken.None))
            .WaitAsync(Editor.Patience);
        var bodies = Regex.Split(Encoding.UTF8.GetString(output.ToArray()), @"Content-Length: \d+\r\n\r\n").Skip(1);
        return (code, [.. bodies.Select(body => JsonSerializer.Deserialize<JsonElement>(body))], errors.ToString());
    }
}
