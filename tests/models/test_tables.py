import numpy as np
import pytest

from advisor.models.tables import read_off


@pytest.mark.parametrize("x", [-1, 0, 0.3, 1, 2.5, 4, 9])
def test_a_table_is_read_as_numpy_reads_it(x):
    xs, ys = [0, 1, 4], [5, -2, 7]
    assert read_off(x, xs, ys) == pytest.approx(np.interp(x, xs, ys))
