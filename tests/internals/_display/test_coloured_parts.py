"""Borders are smoothed only where the level curves are a fair picture of the parts."""

from ordgroups._display.coloured_parts import SampledGrid, bands_match_parts


def test_peak_between_the_samples_is_not_painted_over():
    samples = SampledGrid(range(40), range(40), [range(40)] * 40)
    low, high = ([(a, 0), (b, 0), (b, 39), (a, 39)] for a, b in [(0, 20), (20, 39)])
    peak = [(3.2, 3.2), (3.4, 3.2), (3.2, 3.4)]
    assert bands_match_parts(samples, [20], [[low], [high]])
    assert not bands_match_parts(samples, [20], [[low], [high, peak]])
