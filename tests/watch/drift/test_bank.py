import numpy as np

from advisor.watch.drift import states
from advisor.watch.drift.bank import Bank


def learned(legs):
    bank, random = Bank.unlearned(), np.random.default_rng(1)
    for north_m, east_m in random.normal(10, 3, (legs, 2)):
        bank = bank.stepped(41, 30, by_m=complex(north_m, east_m)).seeing_fix(30)
        bank = bank.seeing(states.CURRENT_FACTORS, 0.3 + 0.3j, 0.3)
    return bank


def test_rounding_errors_do_not_grow_through_a_day_of_legs():
    covariances = learned(2880).covariances
    assert abs(covariances - covariances.transpose(0, 2, 1)).max() < 1e-10
    assert np.linalg.eigvalsh(covariances).min() > 0


def test_a_leg_under_way_in_one_pass_equals_its_three_steps():
    bank = learned(20)
    quick, slow = bank.unwatched(41, 60, 0.8), bank.stepped(41, 60).at_fix().faded(states.CURRENT, 0.8)
    assert np.allclose(quick.means, slow.means, atol=1e-12)
    assert np.allclose(quick.covariances, slow.covariances, atol=1e-12)
