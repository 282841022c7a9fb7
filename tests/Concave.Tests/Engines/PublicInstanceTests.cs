using Concave.Tests.Cli;
using Concave.Tests.Support;

namespace Concave.Tests.Engines;

public class PublicInstanceTests
{
    [SkippableFact]
    public void Every_minlplib_model_has_its_published_optimum() =>
        Assert.All(
            Directory.GetFiles(Repository.PublicInstances("minlplib"), "*.concave"),
            CommandTests.AssertExpected
        );
}
