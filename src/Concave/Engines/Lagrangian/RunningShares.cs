namespace Concave.Engines.Lagrangian;

/// <summary>
/// How often each of many choices was made, as a fading average. Fading changes one scale, so a step costs only its own
/// choices.
/// </summary>
internal sealed class RunningShares
{
    private double[] _sums = [];
    private double _scale = 1,
        _step;

    public double this[int choice] => _sums[choice] * _scale;

    /// <summary>Starts a solution that gets this share of the average. A share of 1 forgets all before.</summary>
    public void Fade(double share, int count)
    {
        if (share == 1)
        {
            _sums = _sums.Length == count ? _sums : new double[count];
            _scale = 1;
            Array.Clear(_sums);
        }
        else if ((_scale *= 1 - share) < 1e-100)
        {
            _sums = Array.ConvertAll(_sums, sum => sum * _scale < 1e-30 ? 0 : sum * _scale);
            _scale = 1;
        }

        _step = share / _scale;
    }

    public void Add(int choice, double weight = 1) => _sums[choice] += weight * _step;
}
