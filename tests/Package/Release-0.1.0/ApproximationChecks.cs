using Concave;

namespace Release;

/// <summary>Functions and their pieces, without a model.</summary>
internal static class ApproximationChecks
{
    public static void Run()
    {
        Functions();
        Pieces();
        Counts();
    }

    private static void Functions()
    {
        Expect.Equal(5, Costs.Setup(charge: 5, x: 1));
        Expect.Equal(1400, Costs.Tiers(x: 150, tiers: [(Quantity: 0, Price: 10), (100, 8)]));
        Expect.Equal(70, Costs.Points(x: 20, points: [(Quantity: 0, Total: 0), (10, 50), (40, 110)]));
        Expect.Equal(800, Costs.AllUnits(x: 100, prices: [(Quantity: 0, Price: 10), (100, 8)]));

        IReadOnlyList<string> days = ["Mon", "Tue"];
        Expect.True(days.IsFirst(item: "Mon") && days.IsLast(item: "Tue"));
        Expect.Equal(("Tue", "Mon"), (days.Next(item: "Mon"), days.Previous(item: "Tue")));
    }

    private static void Pieces()
    {
        PiecewiseLinear root = Piecewise.Approximate(function: Math.Sqrt, from: 1, to: 1e6, epsilon: 0.01);
        Expect.Equal(25, root.Pieces.Count);
        Expect.Equal((1, 1e6, 1, 1e6), (root.From, root.To, root.GuaranteedFrom, root.GuaranteedTo));
        Expect.True(root.IsRelative && root.Error <= 0.01001 && root.ValueAt(x: 400) is >= 20 and <= 20.2001);

        var grid = Piecewise.Approximate(Math.Sqrt, 1, 1e6, 0.01, new() { Method = PieceMethod.Grid });
        Expect.Equal(350, grid.Pieces.Count);

        var options = new PieceOptions { Secants = true, WholeNumbers = true, SmallestAmount = 1 };
        Expect.True(Piecewise.Approximate(Math.Sqrt, 0, 100, options: options).ValueAt(49) is >= 6.9 and <= 7.0001);

        var corners = Enumerable.Range(1, 100).Select(amount => ((double)amount, Math.Sqrt(amount)));
        Expect.True(Piecewise.Thin(points: corners, epsilon: 0.01, options: null).Pieces.Count < 15);

        var piece = new Piece(From: 0, To: 2, Intercept: 1, Slope: 3);
        var line = new PiecewiseLinear(
            pieces: [piece], error: 0, isRelative: true,
            guaranteedFrom: 0, guaranteedTo: 2, startValue: 0, endValue: 7);
        Expect.Equal((0, 7, 4), (line.StartValue, line.EndValue, piece.ValueAt(x: 1)));
    }

    private static void Counts()
    {
        Expect.Equal(350, PieceCounts.Grid(from: 1, to: 1e6, epsilon: 0.01));
        Expect.Equal(25, PieceCounts.SquareRootLowerBound(from: 1, to: 1e6, epsilon: 0.01));

        var size = new PolyhedronSize(a: new double[,] { { 1 } }, b: [1]);
        var step = Math.Log2(1.0404);
        Expect.Equal((60, 40), (size.U, size.V));
        Expect.Equal(1 + Math.Ceiling(120 / step), size.PiecesForRisingCosts(epsilon: 0.01));
        Expect.Equal(4 + (2 * Math.Ceiling(120 / step)), size.PiecesForAnyCosts(epsilon: 0.01));
    }
}
