using Concave;

namespace Release;

/// <summary>Options, attributes and enums: defaults, equality, and the numbers that users may store.</summary>
internal static class ValueChecks
{
    public static void Run()
    {
        Options();
        Records();
        Attributes();
        Enums();
    }

    private static void Options()
    {
        var solve = new SolveOptions();
        Expect.Equal((0.001, null, EngineChoice.Auto), (solve.Gap, solve.TimeLimit, solve.Engine));
        Expect.Equal(2, (solve with { Threads = 2 }).Threads);
        Expect.True(solve == new SolveOptions() && solve != solve with { Gap = 1 } && solve.Equals(solve with { }));

        var data = new DataOptions();
        Expect.Equal((DecimalMark.Auto, null, 0), (data.DecimalMark, data.Encoding, data.Parameters.Count));
        Expect.True(data == data with { } && data.Equals(data));
        Expect.True(data != data with { DecimalMark = DecimalMark.Point });

        var mip = new MipOptions();
        Expect.Equal((MipFormulation.Default, PieceMethod.Minimal), (mip.Formulation, mip.Method));
        Expect.True(mip.SmallestAmount is null);
        Expect.True(mip == new MipOptions() && mip != mip with { SmallestAmount = 1 } && mip.Equals(mip with { }));

        var pieces = new PieceOptions();
        Expect.Equal((PieceMethod.Minimal, false, false), (pieces.Method, pieces.Secants, pieces.WholeNumbers));
        Expect.True(pieces.SmallestAmount is null);
        Expect.True(pieces == new PieceOptions() && pieces != pieces with { Secants = true } && pieces.Equals(pieces));
    }

    private static void Records()
    {
        var progress = new SolveProgress(Objective: 2, Bound: 1, Gap: 1, Elapsed: TimeSpan.Zero);
        var later = progress with { Objective = 1, Bound = 1, Gap = 0, Elapsed = TimeSpan.FromSeconds(1) };
        var (objective, bound, gap, elapsed) = later;
        Expect.Equal((objective, bound, gap, elapsed), (later.Objective, later.Bound, later.Gap, later.Elapsed));
        Expect.True(progress != later && progress == progress with { } && !progress.Equals(later));

        var piece = new Piece { From = 0, To = 2, Intercept = 1, Slope = 3 };
        var (from, to, intercept, slope) = piece;
        Expect.Equal((from, to, intercept, slope), (piece.From, piece.To, piece.Intercept, piece.Slope));
        Expect.True(piece == new Piece(0, 2, 1, 3) && piece != default && piece.Equals(piece with { }));
        Expect.Equal(piece.GetHashCode(), new Piece(0, 2, 1, 3).GetHashCode());
        Expect.Contains("Slope = 3", piece.ToString());
    }

    private static void Attributes()
    {
        var between = new BetweenAttribute(min: 1, max: 2);
        Expect.Equal((1, 2), (between.Min, between.Max));

        var carries = new CarriesAttribute(demands: "D", volume: "V", from: "F", to: "T");
        Expect.Equal("DVFT", carries.Demands + carries.Volume + carries.From + carries.To);

        var flow = new FlowAttribute(tail: "T", head: "H") { OneWay = true };
        Expect.Equal(("T", "H", true), (flow.Tail, flow.Head, flow.OneWay));
        Expect.Equal("C", new InAttribute(collection: "C").Collection);
        Expect.Equal("C", new WhereAttribute(condition: "C").Condition);

        var free = new VariableAttribute();
        Expect.Equal((double.NegativeInfinity, double.PositiveInfinity), (free.Min, free.Max));
        Expect.True(!free.Binary && !free.Integer && !free.OrZero && free.MinFrom is null && free.MaxFrom is null);
    }

    private static void Enums()
    {
        Expect.Equal("0 1 2", Numbers(SolveStatus.Unknown, SolveStatus.Solved, SolveStatus.Stopped));
        Expect.Equal("3 4", Numbers(SolveStatus.Infeasible, SolveStatus.Unbounded));
        Expect.Equal("0 1", Numbers(ObjectiveSense.Minimize, ObjectiveSense.Maximize));
        Expect.Equal("0 1 2", Numbers(EngineChoice.Auto, EngineChoice.General, EngineChoice.Byrka));
        Expect.Equal("0 1 2", Numbers(DecimalMark.Auto, DecimalMark.Point, DecimalMark.Comma));
        Expect.Equal("0 1", Numbers(MipFormulation.Default, MipFormulation.Paper));
        Expect.Equal("0 1", Numbers(PieceMethod.Minimal, PieceMethod.Grid));
    }

    private static string Numbers(params Enum[] values) =>
        string.Join(" ", values.Select(value => value.ToString("D")));
}
