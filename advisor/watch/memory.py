"""What the watch carries across a restart."""

import math

import msgspec
import numpy as np

from advisor.geo import moved, offset_m
from advisor.models.beam_on import Sea
from advisor.vessel.limits import Limits
from advisor.vessel.schema import Vessel
from advisor.watch.alerts import shore
from advisor.watch.alerts.anchors import NOT_HOLDING
from advisor.watch.alerts.board import Entry
from advisor.watch.drift import states
from advisor.watch.drift.atlas import Sample
from advisor.watch.drift.bank import Bank
from advisor.watch.drift.doing import Failure
from advisor.watch.drift.ground import Ground
from advisor.watch.drift.mode_estimator import Saved
from advisor.watch.drift.outlook import Outlook
from advisor.watch.drift.riding import Ridden
from advisor.watch.drift.swing import BroughtUp, Lay
from advisor.watch.drift.ways import ANCHORS
from advisor.watch.orders import Goal, WindAt, Word
from advisor.watch.senses.legs import Leg
from advisor.watch.senses.sensed import EnteredSea, Glance
from advisor.watch.snapshot import GearKind, Mode
from advisor.watch.stages import Stages
from advisor.watch.surroundings.gear.piece import Piece
from advisor.watch.surroundings.gear.register import Choices
from devices.dates import DAY_S
from devices.errors import InputError

# After longer than this switched off, she may be doing something else entirely.
_SAME_WATCH_S = 1800.0
# The word that an anchor is out stands for longer, since to drop it would switch off its alarm.
_ANCHOR_KEEPS_S = 6 * 3600.0
# After this, nobody can say where drifting gear has gone.
_GEAR_KEEPS_S = 12 * 3600.0
# A swell that the officer entered may still be running after this long.
_SEA_KEEPS_S = 12 * 3600.0
_UNKNOWN_ABSENCE_S, _SAME_PLACE_M = 7 * 86_400.0, 10_000.0
_LOWER = np.tril_indices(states.SIZE)


class _Piece(msgspec.Struct):
    name: str
    kind: GearKind
    lat: float
    lon: float
    age_s: float


class Memory(msgspec.Struct, kw_only=True):
    """Stored in logbooks: a field that is added needs a default.

    What seldom changes comes first, since a commit writes the text again only from where it differs.
    """

    atlas: tuple[Sample, ...] = ()
    wind_forecast: tuple[WindAt, ...]
    instruments: list[str]
    gear_choices: Choices
    goal: Goal | None
    # The vessel file's limits and the officer's, if they differ.
    limits: tuple[Limits, Limits] | None
    # The vessel's figures that the learned hull corrects. The last is her sea anchor's.
    prior: list[float]
    mean: list[float]
    # The lower triangle of its Cholesky factor, which stays a covariance when it is rounded.
    spread: list[float]
    # The weights of the filter's members: what it has learned of the noise of the sea and the fixes.
    log_weights: list[float] = []
    # When and where the estimate was last brought up to date.
    utc: float
    position: tuple[float, float] | None
    mode: Mode
    mode_since_utc: float
    overruled_mode: Word | None
    entered_drafts_m: tuple[float | None, float | None]
    wave_height_m: float | None
    wave_entered_utc: float | None
    alerts: list[Entry]
    gear: list[_Piece]
    radius_scale: float
    # The side that she has the wind on, from -1 to 1.
    side: float = 0.0
    failure: Failure | None = None
    tide_strength: float = 1.0
    rode_s: float = 0.0
    paying_out_m: float | None = None
    brought_up: BroughtUp | None = None
    entered_sea: Sea | None = None
    entered_rode_m: float | None = None
    replaced_issue_s: float = 0.0
    cable_m: float | None = None
    lays: tuple[Lay, ...] = ()
    sheer_deg: float | None = None
    ridden: Ridden | None = None
    fair_current: tuple[float, float] | None = None
    last_depth_m: float | None = None
    # She has drifted from where she stopped, so land to leeward is a danger.
    is_adrift: bool = False
    canopy_doubt_s: float = 0.0
    rest_doubt_s: float = 0.0


def _hull_prior(vessel: Vessel) -> list[float]:
    anchor = vessel.sea_anchor
    return [
        vessel.length_m,
        vessel.side_area_above_m2 or 0.0,
        vessel.side_area_below_m2 or 0.0,
        vessel.drift.drag_ratio,
        vessel.drift.wave_coefficient_per_s,
        anchor.diameter_m**2 * anchor.drag_coefficient if anchor else 0.0,
    ]


def remember(stages: Stages, utc: float, at_s: float, recalled: Memory | None) -> str:
    """`recalled` is a memory that has yet to be reconciled."""
    senses, drift, surroundings, adviser, lookout = stages
    if not math.isfinite(at_s):  # before the first review there is no time, and JSON would hold null
        utc = at_s = 0.0
    clock_offset_s = utc - at_s
    conditions, fix, bank = senses.conditions, senses.instruments.track.fixes.value, drift.learner.bank
    doing, limits, depth_m = drift.modes.saved(at_s, fix), senses.vessel.limits, lookout.depth.last_m
    entered = conditions.entered
    memory = Memory(
        utc=utc,
        position=(round(fix.lat, 2), round(fix.lon, 2)) if fix else None,
        mode=doing.seen,
        mode_since_utc=utc - doing.age_s,
        overruled_mode=doing.word,
        entered_drafts_m=conditions.entered_drafts_m,
        wave_height_m=conditions.wave_height_m,
        wave_entered_utc=entered.at + clock_offset_s if entered else None,
        entered_sea=entered.sea if entered else None,
        wind_forecast=drift.outlook.rows_that_matter(utc),
        replaced_issue_s=drift.sources.replaced_issue_s,
        instruments=sorted(lookout.instruments.heard),
        alerts=list(lookout.board.entries.values()),
        gear_choices=surroundings.gear.choices,
        gear=[
            _Piece(name, piece.kind, round(piece.lat, 6), round(piece.lon, 6), round(at_s - piece.seen_s))
            for name, piece in surroundings.gear.pieces.items()
        ],
        goal=adviser.goal,
        limits=None if limits == senses.filed_limits else (senses.filed_limits, limits),
        prior=_hull_prior(senses.vessel),
        mean=bank.mean.round(5).tolist(),
        spread=np.linalg.cholesky(bank.covariance + 1e-10 * np.eye(states.SIZE))[_LOWER].round(5).tolist(),
        radius_scale=drift.learner.record.scale,
        side=round(drift.learner.side, 2),
        failure=doing.failure,
        atlas=drift.learner.ground.samples,
        tide_strength=bank.tide_strength,
        log_weights=np.log(bank.weights / bank.weights.max()).round(1).tolist(),
        rode_s=doing.rode_s,
        paying_out_m=doing.paying_out_m,
        brought_up=doing.brought_up,
        entered_rode_m=conditions.entered_rode_m,
        cable_m=doing.cable_m,
        lays=doing.lays,
        sheer_deg=doing.sheer_deg,
        ridden=doing.ridden,
        fair_current=doing.fair_current,
        canopy_doubt_s=doing.canopy_doubt_s,
        rest_doubt_s=doing.rest_doubt_s,
        last_depth_m=depth_m and round(depth_m),
        is_adrift=recalled.is_adrift if recalled else surroundings.land.is_adrift,
    )
    return msgspec.json.encode(memory).decode()


def recall(text: str, stages: Stages, glance: Glance) -> Memory:
    """Take up at once all that is safe to. `reconcile` follows when the time and place are known."""
    try:
        memory = msgspec.json.decode(text, type=Memory)
        bank = _bank(memory)
    except (msgspec.DecodeError, ValueError) as error:
        raise InputError(f"the saved state of the watch cannot be read ({error}); starting afresh") from None
    (senses, drift, surroundings, adviser, lookout), now = stages, glance.at
    drift.modes.resume(_doing(memory), now, senses.vessel)
    senses.conditions.entered_drafts_m = memory.entered_drafts_m
    senses.conditions.entered_rode_m = memory.entered_rode_m
    if memory.wave_height_m is not None:
        sea, entered_utc = memory.entered_sea or Sea(memory.wave_height_m), memory.wave_entered_utc
        entered = None if entered_utc is None else EnteredSea(sea, now - (memory.utc - entered_utc))
        senses.conditions.set_sea(memory.wave_height_m, entered)
    drift.outlook, drift.sources.replaced_issue_s = Outlook(memory.wind_forecast), memory.replaced_issue_s
    lookout.instruments.heard.update(memory.instruments)
    lookout.depth.last_m = memory.last_depth_m
    lookout.board.resume(memory.alerts, now, glance.utc)
    if lookout.board.active_priority(shore.ID) in ("warning", "alarm"):
        surroundings.land.recall_lee_shore(now)
    pieces = [Piece(each.name, each.kind, each.lat, each.lon, now) for each in memory.gear]
    for piece, saved in zip(pieces, memory.gear, strict=True):
        piece.seen_s -= saved.age_s
    surroundings.gear.resume(memory.gear_choices, pieces)
    adviser.goal = memory.goal
    if memory.limits and memory.limits[0] == senses.filed_limits:
        senses.set_limits(memory.limits[1])
    drift.learner.ground = Ground(memory.atlas, memory.utc)
    if memory.prior[:-1] != _hull_prior(senses.vessel)[:-1]:
        bank = bank.faded(slice(states.STEADY, states.ANCHORED_HULL + 1), 0.0)
    elif memory.prior != _hull_prior(senses.vessel):
        bank = bank.faded(slice(states.ANCHORED_HULL, states.ANCHORED_HULL + 1), 0.0)
    drift.learner.bank, drift.learner.record.scale = bank, memory.radius_scale
    drift.learner.side = memory.side
    return memory


def _bank(memory: Memory) -> Bank:
    size, count = len(memory.mean), len(states.MEMBERS)
    factor = np.zeros((size, size))
    factor[np.tril_indices(size)] = memory.spread
    # The first release had no daily tides.
    daily = np.arange(2 * states.DAILY_WITH_SUN, 2 * states.DAILY_AGAINST_SUN + 2)
    places = np.delete(np.arange(states.SIZE), daily if size < states.SIZE else [])
    fresh = Bank.unlearned()
    means, covariances = fresh.means.copy(), fresh.covariances.copy()
    means[:, places], covariances[:, places[:, None], places] = memory.mean, factor @ factor.T
    weights = np.exp(memory.log_weights) if len(memory.log_weights) == count else fresh.weights
    return Bank(means, covariances, weights / weights.sum(), memory.tide_strength)


def _doing(memory: Memory) -> Saved:
    # The first release kept a parted rode only as its alert.
    parted = any(entry.finding.id == NOT_HOLDING and not entry.rectified for entry in memory.alerts)
    failure = memory.failure or (Failure("sea_anchor", is_sure=True) if parted else None)
    age_s = max(memory.utc - memory.mode_since_utc, 0.0)
    seen = "drifting" if failure else memory.mode
    if memory.overruled_mode in ("sea_anchor", "stationary") and not failure:
        seen = memory.overruled_mode
    return Saved(
        seen,
        age_s,
        memory.overruled_mode,
        failure,
        memory.rode_s,
        memory.paying_out_m,
        memory.cable_m,
        memory.sheer_deg,
        memory.ridden,
        memory.brought_up,
        memory.lays,
        memory.fair_current,
        memory.canopy_doubt_s,
        memory.rest_doubt_s,
    )


def reconcile(memory: Memory, stages: Stages, glance: Glance, leg: Leg, resumed_s: float) -> None:
    """Forget what the time switched off has made untrue. A Pi cannot tell that time until it has a fix."""
    (senses, drift, surroundings, _, lookout), now, utc, fix = stages, glance.at, glance.utc, glance.last_fix
    if fix is None:
        return
    absent_s = utc - memory.utc if utc >= memory.utc - 60.0 else _UNKNOWN_ABSENCE_S
    moved_m = abs(offset_m(*memory.position, fix.lat, fix.lon)) if memory.position else 0.0
    drift.learner.lat = fix.lat
    drift.learner.ground.move(utc, fix.lat, fix.lon)
    unseen_s = max(absent_s - (now - resumed_s), 0.0)
    for name, piece in list(surroundings.gear.pieces.items()):
        if piece.kind == "mark" or piece.sighting is not None or piece.seen_s > resumed_s:
            continue
        piece.lat, piece.lon = moved(piece.lat, piece.lon, drift.learner.bank.current_ms * unseen_s)
        piece.seen_s -= unseen_s
        if absent_s > _GEAR_KEEPS_S:
            del surroundings.gear.pieces[name]
    drift.learner.travel(max(absent_s, 1.0), moved_m)
    entered = senses.conditions.entered
    if entered is None or entered.at < resumed_s:
        if absent_s > (_SEA_KEEPS_S if entered else _SAME_WATCH_S):
            senses.conditions.set_sea(None, None)
        elif entered:
            senses.conditions.entered = entered._replace(at=entered.at - unseen_s)
    is_anchored = memory.overruled_mode in ANCHORS
    if is_anchored and absent_s == _UNKNOWN_ABSENCE_S and moved_m < _SAME_PLACE_M:
        # The computer has lost the date, and the receiver sends only the time of day.
        absent_s = unseen_s = (utc - memory.utc) % DAY_S
    is_same_watch = absent_s <= (_ANCHOR_KEEPS_S if is_anchored else _SAME_WATCH_S)
    drift.modes.reconcile(unseen_s if is_same_watch else None, fix, leg, senses.vessel)
    if not is_same_watch:
        lookout.depth.last_m = glance.depth_m
    elif memory.is_adrift:
        surroundings.land.recall_drift(glance, is_doubtful=memory.mode == "underway")
