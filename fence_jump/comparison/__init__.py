"""Many seeded searches for each strategy, all in the same worlds."""

from __future__ import annotations

import contextlib
import csv
import os
import reprlib
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from fence_jump.api import prepare
from fence_jump.config.files import replacing
from fence_jump.errors import InputError
from fence_jump.search.outcome import Status
from fence_jump.settings import Settings, parse
from fence_jump.settings.values import COUNT
from fence_jump.sim.ideal import run_ideal
from fence_jump.sim.loop import Loop
from fence_jump.sim.scene import hide
from fence_jump.sim.stub import StubRobot

if TYPE_CHECKING:
    from concurrent.futures import Executor

RUNS = 100
CTRL_C = "Ctrl-C"

_MOST_RUNS, _MOST_WORKERS = 10**9, 10_000
_IDEAL_WORLDS_PER_TASK = 250  # One ideal search takes less time than handing it to a worker.
_IN_FLIGHT = 256  # tasks, or 4 for each worker if that is more


class Row(NamedTuple):
    """One search. `run` repeats it, given the comparison's settings, this strategy and seed."""

    strategy: str
    seed: int
    fence_start: float
    treasure: float | None
    found: bool
    status: Status
    distance: float
    time: float


class Spread(NamedTuple):
    mean: float
    p95: float
    worst: float

    @classmethod
    def of(cls, values: list[float]) -> Spread:
        import numpy as np  # NumPy takes longer to import than all else.

        return cls(float(np.mean(values)), float(np.percentile(values, 95)), max(values))


class Summary(NamedTuple):
    """Of one strategy. Searches that ended without the treasure count in the spreads too."""

    runs: int
    found_rate: float
    distance: Spread
    time: Spread


@dataclass(frozen=True, repr=False)
class Comparison:
    """`rows` are in the order of their seeds, then of `strategies`."""

    settings: Settings
    strategies: tuple[str, ...]
    runs: int
    rows: tuple[Row, ...]
    #: What cut it short, if anything did. Each world that is left has all its rows.
    interruption: str | None

    def rows_of(self, strategy: str) -> tuple[Row, ...]:
        return tuple(row for row in self.rows if row.strategy == strategy)

    @cached_property
    def summary(self) -> dict[str, Summary]:
        """By strategy. It is empty if there are no rows."""
        return {name: _summarise(self.rows_of(name)) for name in self.strategies if self.rows}

    @property
    def heading(self) -> str:
        """What was compared, in a line."""
        settings = self.settings
        unusual = settings.subset(settings.changed(["fence_speed", "physics", "noise"]))
        return (
            f"Fence of {settings.beta:.5g} rad, radius {settings.radius:g} m; "
            f"robot {settings.robot}"
            + "".join(f", {name.replace('_', ' ')} {value}" for name, value in unusual.items())
            + f"; runs for each strategy: {len(self.rows) // len(self.strategies):,}"
        )

    def write_csv(self, path: str | os.PathLike[str]) -> None:
        with replacing(path) as draft, draft.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(Row._fields)
            writer.writerows(self.rows)

    def __repr__(self) -> str:
        return f"Comparison({len(self.rows)} rows, summary={self.summary})"


def compare(
    beta: float | str,
    strategies: str | Iterable[str] | None = None,
    jumps: float = 3,
    *,
    runs: int = RUNS,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
    **options: Any,
) -> Comparison:
    """Search `runs` worlds, those of `seed`, `seed` + 1 and so on, with each strategy.

    It uses `workers` processes, by default one for each core; 1 means this process. Or it uses
    your `executor` and leaves that running; `workers` then says how many it has, if over 64.
    After Ctrl-C, or if a worker dies, it warns and returns the rows that were done.
    """
    if "strategy" in options:
        raise InputError("compare takes strategies, such as zero,optimal, and not strategy")
    settings = Settings(beta=beta, jumps=jumps, **options)
    comparison = Contest(settings, strategies, runs).hold(workers, executor, progress)
    if comparison.interruption:
        warnings.warn(f"the comparison was cut short: {comparison.interruption}", stacklevel=2)
    return comparison


class Contest:
    """A comparison that is planned but not yet run. All bad input is refused by now."""

    def __init__(self, settings: Settings, strategies: object, runs: object) -> None:
        self.settings = settings
        self.runs = _count("runs", runs, _MOST_RUNS)
        self.routes = {
            name: prepare(
                replace(settings, strategy=name, alphas=settings.alphas if name == "custom" else ())
            )[0]
            for name in _strategies(strategies, settings)
        }
        if settings.robot != "ideal":
            StubRobot(settings)  # Its body may need a package that is missing.

    def hold(self, workers: object, executor: Executor | None, progress: bool) -> Comparison:
        from concurrent.futures import BrokenExecutor  # `plan` and `run` need none of these.

        from fence_jump.comparison.workers import Workers, cores, gather

        count = cores() if workers is None else _count("workers", workers, _MOST_WORKERS)
        if executor is not None and not hasattr(executor, "shutdown"):
            raise InputError(f"executor is {reprlib.repr(executor)}, but it must be an Executor")
        size = _IDEAL_WORLDS_PER_TASK if self.settings.robot == "ideal" else 1
        seeds = range(self.settings.seed, self.settings.seed + self.runs)
        starts = range(0, self.runs, size)
        tasks = (seeds[start : start + size] for start in starts)
        done: dict[int, list[Row]] = {}
        interruption = None
        bar = _bar(self.runs * len(self.routes)) if progress else None

        def keep(task: range, rows: list[Row]) -> None:
            done[task.start] = rows
            if bar is not None:
                bar.update(len(rows))

        try:
            with contextlib.ExitStack() as stack:
                if executor is None and (processes := min(count, len(starts))) > 1:
                    executor = stack.enter_context(Workers(processes))
                if executor is None:
                    for task in tasks:
                        keep(task, self.search(task))
                else:
                    gather(executor, self.search, tasks, keep, max(_IN_FLIGHT, 4 * count))
        except KeyboardInterrupt:
            interruption = CTRL_C
        except BrokenExecutor as error:
            interruption = str(error) or "a worker died"
        finally:
            if bar is not None:
                bar.close()
        rows = tuple(row for start in sorted(done) for row in done[start])
        return Comparison(self.settings, tuple(self.routes), self.runs, rows, interruption)

    def search(self, seeds: range) -> list[Row]:
        """A task: every strategy, in each of these worlds."""
        rows = []
        for seed in seeds:
            world = replace(self.settings, seed=seed)
            scene = hide(world)
            for name, route in self.routes.items():
                if world.robot == "ideal":
                    end = run_ideal(route, scene, world.radius, world.fence_speed)
                else:
                    end = Loop(world, route, scene).run()
                truth = scene.fence.start, scene.treasure
                rows.append(Row(name, seed, *truth, end.found, end.status, end.distance, end.time))
        return rows


def _bar(searches: int) -> Any:
    from tqdm import tqdm  # Even a disabled bar starts a thread, so none is made unless wanted.

    return tqdm(total=searches, unit=" searches", leave=False)


def _strategies(given: object, settings: Settings) -> list[str]:
    if given is None:
        # The ideal robot's fastest jumps are its optimal ones.
        fastest = ["fastest"] if settings.robot != "ideal" else []
        return ["zero", "halving", "optimal", *fastest, *(["custom"] if settings.alphas else [])]
    words = [word for word in given.split(",") if word.strip()] if isinstance(given, str) else given
    names = [parse("strategy", word) for word in words] if isinstance(words, Iterable) else []
    if not names:
        raise InputError(
            f"strategies is {reprlib.repr(given)}, but it must be a list like zero,optimal"
        )
    if settings.alphas and "custom" not in names:
        raise InputError(f"alphas belong to strategy custom, but strategies is {','.join(names)}")
    return names


def _count(name: str, value: object, most: int) -> int:
    with contextlib.suppress(ValueError):
        if 1 <= (count := int(COUNT.parse(value))) <= most:
            return count
    shown = reprlib.repr(value)
    raise InputError(f"{name} is {shown}, but it must be a whole number from 1 to {most:,}")


def _summarise(rows: tuple[Row, ...]) -> Summary:
    return Summary(
        runs=len(rows),
        found_rate=sum(row.found for row in rows) / len(rows),
        distance=Spread.of([row.distance for row in rows]),
        time=Spread.of([row.time for row in rows]),
    )
