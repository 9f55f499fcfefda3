"""The choice of a search's points, on functions whose minima are known."""

import numpy as np
import pytest

from fretlife.runs.search.optimiser import Tried, batch_size, first_points, next_points


def search(objective, dimensions, most_points, seed, margin=lambda x: 0.0):
    """All the points tried, with the best first."""
    rng = np.random.default_rng(seed)
    points = batch = first_points(dimensions, most_points, rng)
    while len(batch):
        points = np.array(sorted(points, key=lambda x: (np.isnan(objective(x)), max(-margin(x), 0), objective(x))))
        values, margins = (np.array([function(x) for x in points]) for function in (objective, margin))
        count = min(batch_size(dimensions, most_points), most_points - len(points))
        batch = next_points(Tried(points, values, margins, ~np.isnan(values)), count, rng)
        points = np.array([*points, *batch])
    return points


def branin(unit):
    x, y = 15 * unit + (-5, 0)
    return (y - 5.1 * (x / 2 / np.pi) ** 2 + 5 * x / np.pi - 6) ** 2 + 10 * (1 - 1 / 8 / np.pi) * np.cos(x) + 10


@pytest.mark.parametrize("seed", range(3))
class TestMinima:
    def test_branins_function(self, seed):
        assert branin(search(branin, 2, 60, seed)[0]) == pytest.approx(5 / 4 / np.pi, rel=0.01)

    def test_five_keys_with_forty_points(self, seed):
        best = search(lambda x: 1 + ((x - 0.3) ** 2).sum(), 5, 40, seed)[0]
        assert best == pytest.approx(0.3, abs=0.05)

    def test_a_life_over_many_powers_of_ten_is_longest_in_a_corner(self, seed):
        assert search(lambda x: -(10 ** (9 * x.sum())), 3, 24, seed)[0] == pytest.approx(1)

    def test_a_bound_on_another_result(self, seed):
        best = search(lambda x: -1 - x.sum(), 2, 60, seed, margin=lambda x: 1 - 2 * x @ x)[0]
        assert 0.999 < best.sum() <= 1

    def test_a_region_with_no_results(self, seed):
        best = search(lambda x: np.nan if x.sum() > 1.2 else 3 - x[0] - 1.5 * x[1], 2, 60, seed)[0]
        assert best == pytest.approx([0.2, 1], abs=0.03)


@pytest.mark.parametrize("value", [1.0, 0.0, np.nan])
def test_results_that_say_nothing_spread_the_points(value):
    points = np.sort(search(lambda x: value, 1, 20, 0).ravel())
    assert len(points) == 20 and np.diff([0, *points, 1]).max() < 0.1


def test_the_unit_of_the_objective_changes_nothing():
    assert search(branin, 2, 30, 0) == pytest.approx(search(lambda x: 1000 * branin(x), 2, 30, 0))
