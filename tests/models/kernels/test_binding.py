from typing import NamedTuple

import numba
import numpy as np
import pytest

from shoplab.models.kernels.binding import bind

pytestmark = pytest.mark.kernel


class Pair(NamedTuple):
    left: np.ndarray
    right: np.ndarray


@numba.njit
def add_to(pair, amount):
    pair.left[:] += amount
    return pair.left.sum() + pair.right.sum()


def test_later_calls_see_the_same_arrays_and_numbers_of_any_type():
    pair = Pair(np.zeros(2), np.zeros(1))
    add = bind(add_to, pair)
    assert [add(1), add(2), add(0.25), add(0.25), add(1)] == [2, 6, 6.5, 7, 9]
    pair.right[0] = 100
    assert add(0) == 109


def test_an_array_among_the_later_arguments_keeps_its_own_type():
    add = bind(add_to, Pair(np.zeros(2), np.zeros(1)))
    assert [add(np.ones(2)), add(np.ones(2, np.int64)), add(np.arange(4.0)[::2])] == [2, 4, 6]


def test_types_are_worked_out_only_once():
    class Counted:
        calls, overloads = 0, add_to.overloads

        def __call__(self, *arguments):
            self.calls += 1
            return add_to(*arguments)

    add = bind(counted := Counted(), Pair(np.zeros(1), np.zeros(1)))
    assert [add(1) for _ in range(3)] == [1, 2, 3]
    assert counted.calls == 1


def test_a_function_that_is_not_compiled_is_called_as_it_is():
    add = bind(add_to.py_func, Pair(np.zeros(1), np.zeros(1)))
    assert [add(1), add(1)] == [1, 2]
