using Concave.Files;
using Concave.Tests.Support;

namespace Concave.Tests.Files;

public sealed class AtomicFileTests
{
    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        using var folder = new TempFolder(("m.lp", "old"));
        Assert.Throws<ModelException>(() => AtomicFile.Write(folder["m.lp"], output =>
            {
                output.Write("half");
                throw new IOException("The disk is full.");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }
}
