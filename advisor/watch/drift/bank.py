"""A bank of Kalman filters over the same state, weighted by how well each has been predicting."""

import math
from functools import cached_property

import msgspec
import numpy as np

from advisor.watch.drift import states
from advisor.watch.drift.states import Complexes, Floats

# A member that has been wrong for hours can still win back trust in minutes.
_WEIGHT_MEMORY_S, _WEIGHT_MEMORY_LEGS = 3600.0, 50
_LEAST_WEIGHT = math.exp(-12.0)
_PLACES = np.arange(states.SIZE)
_EYE = np.eye(2)
_SCATTERS = states.SCATTER_M2[:, None, None] * _EYE
_QUARTER_TURN = np.array([[0.0, -1.0], [1.0, 0.0]])
_SIGNS = np.array([[1.0, -1.0], [-1.0, 1.0]])


class Bank(msgspec.Struct, frozen=True, eq=False, dict=True):
    """Immutable, so that an earlier belief can be returned to. The position is counted from the last fix."""

    means: Floats
    covariances: Floats
    weights: Floats
    tide_strength: float = 1.0

    @classmethod
    def unlearned(cls) -> "Bank":
        count = len(states.MEMBERS)
        covariances = states.diagonal(states.member_variances(1.0))
        return cls(np.zeros((count, states.SIZE)), covariances, np.full(count, 1.0 / count)).at_fix()

    @cached_property
    def mean(self) -> Floats:
        return np.asarray(self.weights.dot(self.means))

    @cached_property
    def current_ms(self) -> complex:
        return complex(states.CURRENT_FACTORS.dot(self.mean))

    @cached_property
    def covariance(self) -> Floats:
        apart = self.means - self.mean
        covariance: Floats = (apart.T * self.weights).dot(apart)
        covariance += self.weights.dot(self.covariances.reshape(len(apart), -1)).reshape(covariance.shape)
        return covariance

    def stepped(
        self, lat: float, seconds: float, hull_m: Complexes | None = None, by_m: complex = 0j
    ) -> "Bank":
        """Later. `hull_m` is how far each place of the state moves her besides; `by_m` is known motion."""
        transition, noise = states.step(round(lat), round(seconds, 1), self.tide_strength)
        if hull_m is not None:
            transition = transition.copy()
            transition[0] += hull_m.real
            transition[1] += hull_m.imag
        bank = self._through(transition, noise)
        bank.means[:, :2] += by_m.real, by_m.imag
        return bank

    def unwatched(self, lat: float, seconds: float, current_kept: float) -> "Bank":
        """`stepped`, `at_fix` and the current `faded`, in one pass. It is done for each leg under way."""
        transition, noise = states.step(round(lat), round(seconds, 1), self.tide_strength)
        scale = np.ones(states.SIZE)
        scale[:2], scale[states.CURRENT_PLACES] = 0.0, current_kept
        settled = states.member_variances(self.tide_strength).repeat(2, axis=1)
        noise = settled + (noise - settled) * scale**2
        noise[:, :2] = states.SCATTER_M2[:, None]
        return self._through(transition * scale[:, None], noise)

    def _through(self, transition: Floats, noise: Floats) -> "Bank":
        covariances = transition @ self.covariances @ transition.T
        covariances.reshape(len(noise), -1)[:, :: states.SIZE + 1] += noise
        return Bank(self.means.dot(transition.T), covariances, self.weights, self.tide_strength)

    def at_fix(self) -> "Bank":
        """Start the track again from the last fix, learning nothing from how she got there."""
        means, covariances = self.means.copy(), self.covariances.copy()
        means[:, :2] = covariances[:, :2, :] = covariances[:, :, :2] = 0.0
        covariances[:, 0, 0] = covariances[:, 1, 1] = states.SCATTER_M2
        return Bank(means, covariances, self.weights, self.tide_strength)

    def faded(self, parts: slice, kept: float) -> "Bank":
        """Keep only this share of what is known of some parts."""
        scale = np.ones(states.SIZE)
        scale[states.places(parts)] = kept
        covariances = self.covariances * (scale[:, None] * scale)
        settled = states.member_variances(self.tide_strength).repeat(2, axis=1)
        covariances[:, _PLACES, _PLACES] += settled * (1.0 - scale**2)
        return Bank(self.means * scale, covariances, self.weights, self.tide_strength)

    def knowing(self, currents_ms: Complexes, covariance: Complexes, tide_strength: float) -> "Bank":
        """With these for the parts of the current, in place of all that was known of it."""
        places = states.CURRENT_PLACES
        means, covariances = self.means.copy(), self.covariances.copy()
        means[:, places] = np.column_stack([currents_ms.real, currents_ms.imag]).ravel()
        covariances[:, places, :] = covariances[:, :, places] = 0.0
        covariances[:, places, places] = np.kron(covariance.real, _EYE) + np.kron(
            covariance.imag, _QUARTER_TURN
        )
        return Bank(means, covariances, self.weights, tide_strength)

    def loosened(self, part: int, spread: float, shift: complex = 0j) -> "Bank":
        means, covariances = self.means.copy(), self.covariances.copy()
        for place, change in ((2 * part, shift.real), (2 * part + 1, shift.imag)):
            means[:, place] += change
            covariances[:, place, place] += spread**2
        return Bank(means, covariances, self.weights, self.tide_strength)

    def surprise(self) -> tuple[float, float]:
        """How far the fix is from where it was expected: in metres, and in standard deviations."""
        miss_m = math.hypot(*self.weights.dot(self.means[:, :2]).tolist())
        variance = self.weights.dot(self.covariances[:, 0, 0] + states.SCATTER_M2)
        return miss_m, miss_m / float(variance) ** 0.5

    def seeing_fix(self, seconds: float) -> "Bank":
        columns, rows = self.covariances[:, :, :2], self.covariances[:, :2]
        expected, misses = columns[:, :2] + _SCATTERS, -self.means[:, :2]
        means, covariances, misfits = self._update(columns, rows, expected, misses)
        kept = 1.0 - min(seconds / _WEIGHT_MEMORY_S, 1.0 / _WEIGHT_MEMORY_LEGS)
        scores = kept * np.log(self.weights) - 0.5 * misfits
        weights = np.maximum(np.exp(scores - max(scores.tolist())), _LEAST_WEIGHT)
        return Bank(means, covariances, weights / sum(weights.tolist()), self.tide_strength)

    def seeing(self, factors: Complexes, value: complex, spread: float) -> "Bank":
        """Take in a measurement of `factors @ state`. A wild one counts for little."""
        rows = np.array([factors.real, factors.imag])
        shared = self.covariances @ rows.T
        expected = rows @ shared
        misses = np.array([value.real, value.imag]) - self.means @ rows.T
        miss_squared = float(self.weights @ (misses**2).sum(axis=1))
        noise = max(spread**2, miss_squared / 9.0 - float(self.weights @ expected[:, 0, 0]))
        means, covariances, _ = self._update(shared, rows @ self.covariances, expected + noise * _EYE, misses)
        return Bank(means, covariances, self.weights, self.tide_strength)

    def _update(
        self, columns: Floats, rows: Floats, expected: Floats, misses: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Given P H' and H P. With one as the other's transpose, rounding errors would grow at every step."""
        determinant = expected[:, 0, 0] * expected[:, 1, 1] - expected[:, 0, 1] * expected[:, 1, 0]
        inverse = expected[:, ::-1, ::-1].transpose(0, 2, 1) * (_SIGNS / determinant[:, None, None])
        scaled = inverse @ misses[:, :, None]
        misfits = (misses[:, None] @ scaled)[:, 0, 0] + np.log(determinant)
        covariances = columns @ (-inverse @ rows)
        covariances += self.covariances
        return self.means + (columns @ scaled)[:, :, 0], covariances, misfits
