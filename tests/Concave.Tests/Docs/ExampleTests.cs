using System.Globalization;
using Concave.Tests.Support;

namespace Concave.Tests.Docs;

public class ExampleTests
{
    [Theory]
    [MemberData(nameof(Repository.Examples), MemberType = typeof(Repository))]
    public void An_example_has_its_story(string name) =>
        Assert.Contains($"[{name}]({name}/{name}.concave)", Manual.Text("examples/README.md"));

    [Fact]
    public void The_workbook_holds_the_same_data_as_the_CSV_files()
    {
        var model = File.ReadAllText(Repository.ExampleModel("warehouses"));
        var folder = Repository.Path("examples", "warehouses");
        Assert.Equal(
            ProblemText.Describe(TextModel.Interpret(model, folder)),
            ProblemText.Describe(TextModel.Interpret(model, Path.Combine(folder, "warehouses.xlsx")))
        );
    }

    [Fact]
    public void Pooling_finds_the_best_of_all_assignments()
    {
        var centres = Numbers("Centres", 1);
        var stores = Numbers("Stores", 1);
        var rates = Numbers("Lanes", 2);
        var best = Enumerable
            .Range(0, (int)Math.Pow(centres.Length, stores.Length))
            .Min(code =>
                Enumerable
                    .Range(0, stores.Length)
                    .GroupBy(store => code / (int)Math.Pow(centres.Length, store) % centres.Length)
                    .Sum(pool =>
                        centres[pool.Key][0]
                        + (
                            centres[pool.Key][2]
                            * 1.645
                            * Math.Sqrt(centres[pool.Key][1] * pool.Sum(store => Math.Pow(stores[store][1], 2)))
                        )
                        + pool.Sum(store => rates[(pool.Key * stores.Length) + store][0] * stores[store][0])
                    )
            );
        Assert.Equal(
            best,
            Tool.Run("solve", Repository.ExampleModel("pooling"), "--json", "--gap", "1e-7").Objective,
            1e-6 * best
        );

        static double[][] Numbers(string table, int keys) =>
            [
                .. File.ReadLines(Repository.Path("examples", "pooling", table + ".csv"))
                    .Skip(1)
                    .Select(line =>
                        Array.ConvertAll(line.Split(',')[keys..], cell =>
                            double.Parse(cell, CultureInfo.InvariantCulture)
                        )
                    ),
            ];
    }
}
