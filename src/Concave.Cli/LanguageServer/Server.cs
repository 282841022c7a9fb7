using System.Text.Json;
using Concave.Cli.Hosting;
using Microsoft.VisualStudio.Threading;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Concave.Cli.LanguageServer;

/// <summary>The protocol's methods and its life cycle. Messages are handled one at a time, in order.</summary>
internal sealed class Server(JsonRpc rpc)
{
    private const int NotInitialized = -32002;

    /// <summary>Each change brings the whole text: the analysis reads all of it anyway.</summary>
    private const int FullSync = 1;

    private readonly Dictionary<string, Document> _documents = [];
    private readonly TaskCompletionSource _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isInitialized;
    private bool _isShutDown;

    /// <summary>
    /// Serves one client until it leaves. As the protocol demands, that is a success only after 'shutdown'.
    /// </summary>
    public static async Task<int> RunAsync(Stream input, Stream output, TextWriter errors, CancellationToken interrupt)
    {
        using var rpc = new JsonRpc(new Connection(input, output))
        {
            SynchronizationContext = new NonConcurrentSynchronizationContext(sticky: false),
        };
        var server = new Server(rpc);
        rpc.AddLocalRpcTarget(server);
        rpc.StartListening();
        var end = await Task.WhenAny(server._exit.Task, rpc.Completion, Task.Delay(Timeout.Infinite, interrupt));
        if (OutOfMemory.IsBehind(end.Exception))
        {
            await errors.WriteLineAsync(OutOfMemory.Message);
            return ExitCode.BadInput;
        }

        if (end.Exception?.InnerException is { } fault)
        {
            await errors.WriteLineAsync(
                $"error: the editor's message cannot be read. {Terminal.Printable(fault.Message)}"
            );
            return ExitCode.BadInput;
        }

        return server._isShutDown ? ExitCode.Success : ExitCode.BadInput;
    }

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(JsonElement _)
    {
        _isInitialized = true;
        return new
        {
            Capabilities = new
            {
                TextDocumentSync = new { OpenClose = true, Change = FullSync },
                HoverProvider = true,
                CompletionProvider = new { TriggerCharacters = (string[])["."] },
                DefinitionProvider = true,
                CodeActionProvider = new { CodeActionKinds = (string[])[CodeAction.QuickFix] },
            },
            ServerInfo = new { Name = "concave", Version = typeof(Server).Assembly.GetName().Version?.ToString(3) },
        };
    }

    [JsonRpcMethod("shutdown")]
    public void Shutdown()
    {
        RequireRunning();
        _isShutDown = true;
    }

    [JsonRpcMethod("exit")]
    public void Exit() => _exit.TrySetResult();

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public Task OpenAsync(OpenParams opened) => UpdateAsync(opened.TextDocument);

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public Task ChangeAsync(ChangeParams change) =>
        change.ContentChanges is [.., var last]
            ? UpdateAsync(new(change.TextDocument.Uri, last.Text, change.TextDocument.Version))
            : Task.CompletedTask;

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public Task CloseAsync(CloseParams closed) =>
        _documents.Remove(closed.TextDocument.Uri)
            ? PublishAsync(new(closed.TextDocument.Uri, null, []))
            : Task.CompletedTask;

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public Hover? Explain(PositionParams place) =>
        CursorAt(place, isOnCharacter: true) is { } cursor ? Hovers.At(cursor) : null;

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public CompletionItem[] Complete(PositionParams place) =>
        CursorAt(place) is { } cursor ? [.. Completions.At(cursor).DistinctBy(item => item.Label)] : [];

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public Location? FindDefinition(PositionParams place) =>
        CursorAt(place)?.Target() is { } target ? new(place.TextDocument.Uri, Document.RangeOf(target.NameSpan)) : null;

    [JsonRpcMethod("textDocument/codeAction", UseSingleObjectParameterDeserialization = true)]
    public CodeAction[] FindFixes(CodeActionParams place) => [.. Find(place.TextDocument)?.FixesIn(place.Range) ?? []];

    private Task UpdateAsync(DocumentItem item)
    {
        RequireRunning();
        var document = _documents[item.Uri] = new(new(item.Uri, item.Text));
        return PublishAsync(new(item.Uri, item.Version, [.. document.Diagnostics]));
    }

    private Task PublishAsync(DiagnosticsParams diagnostics) =>
        rpc.NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", diagnostics);

    private Cursor? CursorAt(PositionParams place, bool isOnCharacter = false) =>
        Find(place.TextDocument) is { } document
            ? new(document, document.OffsetOf(place.Position), isOnCharacter)
            : null;

    private Document? Find(DocumentId id)
    {
        RequireRunning();
        return _documents.GetValueOrDefault(id.Uri);
    }

    private void RequireRunning()
    {
        if (!_isInitialized || _isShutDown)
        {
            throw _isShutDown
                ? new LocalRpcException("The server has been shut down.")
                {
                    ErrorCode = (int)JsonRpcErrorCode.InvalidRequest,
                }
                : new LocalRpcException("The first request must be 'initialize'.") { ErrorCode = NotInitialized };
        }
    }
}
