"""Many seeded searches for each strategy, all in the same worlds."""

from __future__ import annotations

import contextlib
import reprlib
import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fence_jump.api import prepare
from fence_jump.comparison.results import Comparison, Row
from fence_jump.errors import InputError
from fence_jump.routing import strategy_for
from fence_jump.settings import STRATEGIES, Settings, parse
from fence_jump.settings.values import COUNT
from fence_jump.sim.ideal import run_ideal
from fence_jump.sim.loop import Loop
from fence_jump.sim.scene import hide
from fence_jump.sim.stub import StubRobot

if TYPE_CHECKING:
    from concurrent.futures import Executor

RUNS = 100
CTRL_C = "Ctrl-C"
_WORKER_DIED = "a worker died"

_MOST_RUNS, _MOST_WORKERS = 10**9, 10_000
_IDEAL_WORLDS_PER_TASK = 250  # One ideal search takes less time than handing it to a worker.
_IN_FLIGHT = 256  # tasks, or 4 for each worker if that is more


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

    An `algorithm` takes part beside them, under its name.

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
        self.entrants = _entrants(strategies, settings)
        self.routes = {name: prepare(each)[0] for name, each in self.entrants.items()}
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
        interruption, in_flight = None, max(_IN_FLIGHT, 4 * count)
        bar = _bar(self.runs * len(self.routes)) if progress else None

        def keep(task: range, rows: list[Row]) -> None:
            done[task.start] = rows
            if bar is not None:
                bar.update(len(rows))

        try:
            if executor is not None:
                gather(executor, self.search, tasks, keep, in_flight)
            elif (processes := min(count, len(starts))) > 1:
                with Workers(processes) as ours:
                    gather(ours, self.search, tasks, keep, in_flight)
            else:
                for task in tasks:
                    keep(task, self.search(task))
        except KeyboardInterrupt:
            interruption = CTRL_C
        except BrokenExecutor:
            interruption = _WORKER_DIED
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
                if world.random_start:
                    route = route._replace(seed=seed).drawn()
                if world.robot == "ideal":
                    end = run_ideal(route, scene, world.radius, world.fence_speed)
                else:
                    end = Loop(replace(self.entrants[name], seed=seed), route, scene).run()
                truth = scene.fences[0].start, scene.treasure
                rows.append(Row(name, seed, *truth, end.found, end.status, end.distance, end.time))
        return rows


def _bar(searches: int) -> Any:
    from tqdm import tqdm  # Even a disabled bar starts a thread, so none is made unless wanted.

    return tqdm(total=searches, unit=" searches", leave=False)


def _entrants(strategies: object, settings: Settings) -> dict[str, Settings]:
    """Each one's own settings, by the name of its rows."""
    own = strategy_for(settings) if settings.algorithm else ""
    if own in STRATEGIES:
        own = f"own {own}"
    plain = replace(settings, strategy="auto", alphas=(), algorithm="")
    entrants = {
        name: replace(plain, strategy=name, alphas=settings.alphas if name == "custom" else ())
        for name in _strategies(strategies, settings, own)
        if name != own
    }
    if own:
        entrants[own] = replace(plain, algorithm=settings.algorithm, double_back=None)
    return entrants


def _strategies(given: object, settings: Settings, own: str) -> list[str]:
    if given is None:
        # The ideal robot's fastest jumps are its optimal ones.
        fastest = ["fastest"] if settings.robot != "ideal" else []
        custom = ["custom"] if settings.alphas else []
        return ["zero", "halving", "optimal", *fastest, "average", *custom]
    words = [word for word in given.split(",") if word.strip()] if isinstance(given, str) else given
    names = [
        own if own and str(word).strip() == own else parse("strategy", word)
        for word in (words if isinstance(words, Iterable) else ())
    ]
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
