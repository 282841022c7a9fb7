using Concave.Numerics;

namespace Concave.Tests.Engines.Extremes;

/// <summary>Draws a model with big Ms, penalties, bounds up to 1e15 and demands from 1e-3 to 1e7.</summary>
/// <param name="seed">One seed gives the same model in any units.</param>
/// <param name="amount">The unit of the continuous variables.</param>
/// <param name="money">The unit of cost.</param>
internal sealed class ExtremeDraw(int seed, Rational amount, Rational money)
{
    private readonly Random _random = new(seed);
    private readonly ExtremeModel _model = new([], [], [], []);
    private int _amounts;
    private int _switches;

    public ExtremeModel Draw()
    {
        _amounts = _random.Next(1, 5);
        _switches = _random.Next(4);
        _model.Decisions.AddRange(Enumerable.Range(0, _amounts).Select(_ => DrawAmount()));
        _model.Decisions.AddRange(
            Enumerable.Range(0, _switches).Select(_ => new Decision(0, OneIn(6) ? 2 : 1, IsWhole: true))
        );
        _model.Limits.AddRange(Enumerable.Range(0, _random.Next(1, 5)).Select(_ => DrawLimit()));
        _model.Cost.AddRange(Enumerable.Range(0, _amounts).Select(DrawPrice));
        _model.Cost.AddRange(Enumerable.Range(_amounts, _switches).Select(DrawFee));
        _model.Charges.AddRange(Enumerable.Range(0, _random.Next(3)).Select(_ => DrawCharge()).OfType<Charge>());
        return _model;
    }

    private bool OneIn(int count) => _random.Next(count) == 0;

    private int Sign() => OneIn(2) ? 1 : -1;

    private Rational Pick(params string[] numbers) => ExtremeModel.Exact(numbers[_random.Next(numbers.Length)]);

    private Rational Huge() => Pick("1e6", "1e9", "1e9", "1e12", "1e15");

    private Rational Demand() =>
        amount * Pick("1", "1", "3", "2.5", "7.3") * Pick("1e-3", "0.1", "1", "1", "100", "1e4", "1e6", "1e7");

    private Decision DrawAmount() =>
        _random.Next(8) switch
        {
            0 or 1 => new(0, null),
            2 or 3 or 4 => new(0, amount * Huge()),
            5 => new(-amount * Huge(), amount * Huge()),
            _ => new(0, Demand()),
        };

    private List<Addend> DrawLoad(bool signed)
    {
        var first = _random.Next(_amounts);
        return
        [
            .. Enumerable
                .Range(0, _amounts)
                .Where(j => j == first || OneIn(2))
                .Select(j => new Addend(
                    (signed && j != first && OneIn(3) ? -1 : 1) * Pick("1", "1", "1", "1", "2", "0.1", "0.7", "1000"),
                    j
                )),
        ];
    }

    private Limit DrawLimit()
    {
        var kind = _random.Next(_switches > 0 ? 9 : 4);
        if (kind < 4)
        {
            return new(DrawLoad(signed: true), ((int[])[1, 1, 0, -1])[kind], OneIn(6) ? 0 : Demand());
        }

        var chosen = _amounts + _random.Next(_switches);
        var other = _amounts + _random.Next(_switches);
        if (kind == 4)
        {
            return new([new(1, other), new(-Huge(), chosen, IsFlipped: OneIn(2))], -1, 0);
        }

        // A demand or a capacity that a switch, or either of two, turns off.
        var sense = kind == 5 ? 1 : -1;
        var big = sense * amount * Huge();
        List<Addend> switches = [new(big, chosen, IsFlipped: OneIn(2))];
        switches.AddRange(OneIn(4) ? [new(big, other, IsFlipped: OneIn(2))] : []);
        switches.AddRange(OneIn(6) ? [new(-Demand(), other)] : []);
        return new([.. DrawLoad(signed: OneIn(3)), .. switches], sense, sense > 0 || OneIn(2) ? Demand() : 0);
    }

    private Addend DrawPrice(int decision)
    {
        var price = _random.Next(8) switch
        {
            0 or 1 => Pick("1e6", "1e9", "1e9", "1e12"),
            2 => -Pick("0.2", "1", "3", "1e-10"),
            _ => Pick("0", "0.001", "0.1", "0.3", "1", "2", "45"),
        };
        return new(price * money / amount, decision);
    }

    private Addend DrawFee(int decision) =>
        new(money * (OneIn(5) ? Huge() : Sign() * Pick("0.3", "4", "100", "1e4")), decision, IsFlipped: OneIn(3));

    private Charge? DrawCharge()
    {
        var load = DrawLoad(signed: false).FindAll(addend => _model.Decisions[addend.Decision].Low == 0);
        var shape = (ChargeShape)_random.Next(3);
        var size = money * Pick("0.5", "7", "100", "1e5", "1e9");
        var unit = shape == ChargeShape.Capped ? money / amount : 1 / amount;
        return load.Count == 0
            ? null
            : new(shape, size, load.ConvertAll(addend => addend with { Factor = addend.Factor * unit }));
    }
}
