using System.CommandLine;
using System.Text.RegularExpressions;
using Concave.Files;

namespace Concave.Cli.Commands;

internal static partial class NewCommand
{
    private const string Extension = ".concave";

    private const string Suppliers = """
        name,fee,price,capacity
        Alder,200,12,600
        Birch,900,10,800
        Cedar,100,14,500
        """;

    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The folder to write. The model is named after it." };
        Options.RefuseOptions(name);
        var command = new Command("new", "Write a small working model with its data, to start from.") { name };
        command.SetAction(parsed =>
        {
            var model = Write(parsed.GetRequiredValue(name));
            terminal.Out.WriteLine($"Wrote {model} and its data, Suppliers.csv. Solve it with:");
            terminal.Out.WriteLine($"  concave solve {ForShell(model)}");
            return ExitCode.Success;
        });
        return command;
    }

    private static string Model(string name) =>
        $"""
            # Whom to buy from, when each order has a fee and large orders get a discount.
            model {name}

            # Each table is read from the CSV file of its name.
            table Suppliers(key name, fee >= 0, price >= 0, capacity >= 0)
            param need >= 0 default 1000

            var buy[s in Suppliers] in [0, s.capacity]

            # The fee is due if anything is bought. Units past the first 300 cost a fifth less.
            cost fees[s in Suppliers] = setup(s.fee, buy[s])
            cost goods[s in Suppliers] = s.price * tiers(buy[s], [0: 1, 300: 0.8])

            constraint enough: sum(buy[s] for s in Suppliers) >= need
            """;

    /// <summary>Writes the folder, and returns the path of its model.</summary>
    private static string Write(string name)
    {
        var folder = name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) ? name[..^Extension.Length] : name;
        if (string.IsNullOrWhiteSpace(folder) || folder.Any(char.IsControl))
        {
            throw new ModelException($"'{name}' cannot name a folder. Give a name, as in 'concave new orders'.");
        }

        try
        {
            if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            {
                throw new ModelException($"{folder}: it already exists, and is left as it is. Choose another name.");
            }

            var stem = Directory.CreateDirectory(folder).Name;
            var model = Path.Combine(folder, stem + Extension);
            AtomicFile.Write(model, writer => writer.WriteLine(Model(Identifier(stem))));
            AtomicFile.Write(Path.Combine(folder, "Suppliers.csv"), writer => writer.WriteLine(Suppliers));
            return model;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ModelException($"{folder}: the folder cannot be made. {error.Message}", error);
        }
    }

    // Every keyword starts in lower case, so none can come out.
    private static string Identifier(string text)
    {
        var name = string.Concat(
            Word().Matches(text).Select(word => char.ToUpperInvariant(word.Value[0]) + word.Value[1..])
        );
        return name is [var first, ..] && char.IsLetter(first) ? name : "Model" + name;
    }

    private static string ForShell(string path)
    {
        path = path.StartsWith('-') ? Path.Combine(".", path) : path;
        if (path.All(NeedsNoQuotes))
        {
            return path;
        }

        return OperatingSystem.IsWindows()
            ? $"\"{path}\""
            : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";

        static bool NeedsNoQuotes(char c) =>
            char.IsLetterOrDigit(c) || c is '.' or '_' or '-' or '/' || c == Path.DirectorySeparatorChar;
    }

    [GeneratedRegex(@"[\p{L}\p{Nd}]+")]
    private static partial Regex Word();
}
