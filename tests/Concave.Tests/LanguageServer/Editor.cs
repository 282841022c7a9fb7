using System.Text.Json;
using System.Text.RegularExpressions;
using System.Threading.Channels;
using Concave.Cli.LanguageServer;
using Nerdbank.Streams;
using StreamJsonRpc;

namespace Concave.Tests.LanguageServer;

/// <summary>
/// A client with one document, which knows the server only by its JSON. In a text, '$' marks the cursor.
/// </summary>
internal sealed class Editor : IDisposable
{
    public const string Uri = "file:///models/a%20plan.concave";

    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Channel<JsonElement> _published = Channel.CreateUnbounded<JsonElement>();
    private readonly JsonRpc _rpc;
    private int _version;
    private int _cursor;

    private Editor()
    {
        var (near, far) = FullDuplexStream.CreatePair();
        _ = Task.Run(() => Server.RunAsync(far, far, TextWriter.Null, CancellationToken.None));
        _rpc = new(new HeaderDelimitedMessageHandler(near, new SystemTextJsonFormatter()));
        var receive = (JsonElement message) =>
        {
            _published.Writer.TryWrite(message.Clone());
        };
        _rpc.AddLocalRpcMethod(
            receive.Method,
            receive.Target,
            new JsonRpcMethodAttribute("textDocument/publishDiagnostics")
            {
                UseSingleObjectParameterDeserialization = true,
            }
        );
        _rpc.StartListening();
    }

    public string Text { get; private set; } = "";

    public static async Task<Editor> OpenAsync(string text)
    {
        var editor = new Editor();
        await editor.RequestAsync("initialize", new { capabilities = new { } });
        await editor.TypeAsync(text);
        return editor;
    }

    /// <summary>Replaces the text, and gives its diagnostics.</summary>
    public async Task<JsonElement[]> TypeAsync(string text)
    {
        Text = text.Replace("$", "");
        _cursor = text.Contains('$') ? text.IndexOf('$') : text.Length;
        await (
            ++_version == 1
                ? _rpc.NotifyWithParameterObjectAsync(
                    "textDocument/didOpen",
                    new
                    {
                        textDocument = new
                        {
                            uri = Uri,
                            languageId = "concave",
                            version = _version,
                            text = Text,
                        },
                    }
                )
                : _rpc.NotifyWithParameterObjectAsync(
                    "textDocument/didChange",
                    new
                    {
                        textDocument = new { uri = Uri, version = _version },
                        contentChanges = new[] { new { text = Text } },
                    }
                )
        );
        var published = await NextPublishedAsync();
        Assert.Equal(
            (Uri, _version),
            (published.GetProperty("uri").GetString(), published.GetProperty("version").GetInt32())
        );
        return [.. published.GetProperty("diagnostics").EnumerateArray()];
    }

    public async Task<JsonElement> CloseAsync()
    {
        await _rpc.NotifyWithParameterObjectAsync("textDocument/didClose", new { textDocument = new { uri = Uri } });
        return await NextPublishedAsync();
    }

    public Task<JsonElement?> RequestAsync(string method, object parameters) =>
        _rpc.InvokeWithParameterObjectAsync<JsonElement?>(method, parameters).WaitAsync(Patience);

    public Task<JsonElement?> AskAsync(string feature, int? offset = null)
    {
        var lines = Regex.Split(Text[..(offset ?? _cursor)], "\r\n|\r|\n");
        var position = new { line = lines.Length - 1, character = lines[^1].Length };
        return RequestAsync(
            $"textDocument/{feature}",
            new
            {
                textDocument = new { uri = Uri },
                position,
                range = new { start = position, end = position },
            }
        );
    }

    /// <summary>The stretch of the text that a diagnostic, edit, hover or location covers.</summary>
    public Range Covered(JsonElement item)
    {
        int[] starts = [0, .. Regex.Matches(Text, "\r\n|\r|\n").Select(end => end.Index + end.Length)];
        return Offset("start")..Offset("end");

        int Offset(string end)
        {
            var position = item.GetProperty("range").GetProperty(end);
            return starts[position.GetProperty("line").GetInt32()] + position.GetProperty("character").GetInt32();
        }
    }

    public void Dispose() => _rpc.Dispose();

    private Task<JsonElement> NextPublishedAsync() => _published.Reader.ReadAsync().AsTask().WaitAsync(Patience);
}
