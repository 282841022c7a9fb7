using System.IO.Pipelines;
using System.Text.Json;
using System.Text.Json.Serialization;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Concave.Cli.LanguageServer;

/// <summary>
/// Reads no further until a request is answered, so that neither 'exit' nor the end of the input can cut an answer off.
/// </summary>
/// <remarks>The handler's own pipe for a stream writes in the background, so its flush would prove nothing.</remarks>
internal sealed class Connection(Stream input, Stream output)
    : HeaderDelimitedMessageHandler(PipeWriter.Create(output), PipeReader.Create(input), CreateFormatter())
{
    private TaskCompletionSource? _answer;
    private bool _isAnswering;

    protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
    {
        await (_answer?.Task.WaitAsync(cancellationToken) ?? Task.CompletedTask);
        var message = await base.ReadCoreAsync(cancellationToken);
        _answer = message is JsonRpcRequest { IsResponseExpected: true }
            ? new(TaskCreationOptions.RunContinuationsAsynchronously)
            : null;
        return message;
    }

    protected override void Write(JsonRpcMessage content, CancellationToken cancellationToken)
    {
        _isAnswering = content is not JsonRpcRequest;
        base.Write(content, cancellationToken);
    }

    protected override async ValueTask FlushAsync(CancellationToken cancellationToken)
    {
        await base.FlushAsync(cancellationToken);
        if (_isAnswering)
        {
            _answer?.TrySetResult();
        }
    }

    private static SystemTextJsonFormatter CreateFormatter() =>
        new()
        {
            JsonSerializerOptions = new()
            {
                PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
                DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
                RespectNullableAnnotations = true,
                RespectRequiredConstructorParameters = true,
            },
        };
}
