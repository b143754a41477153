"""Spreading independent tasks over cores."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

#: Called with what is being done, the tasks finished and the tasks in all.
Progress: TypeAlias = Callable[[str, int, int], None]

#: Work that would take fewer seconds than this is not worth starting workers for.
_WORTH_SHARING = 0.25


@dataclass(frozen=True)
class Workers:
    """How many cores to use (None for all), and whom to tell of progress.

    Workers are joblib's threads, as the compiled code releases the GIL. How work is cut into tasks never depends
    on `jobs`, and tasks share no random numbers, so results do not depend on it either.
    """

    jobs: int | None = None
    progress: Progress | None = None

    def map(
        self, function: Callable[[Task], Outcome], tasks: Sequence[Task], label: str, slow: bool = False
    ) -> Iterator[Outcome]:
        """Yield function(task) for each task, in order. Tasks known to be `slow` are shared from the first."""
        for done, outcome in enumerate(
            self._shared(function, tasks) if slow else self._outcomes(function, tasks), start=1
        ):
            if self.progress:
                self.progress(label, done, len(tasks))
            yield outcome

    def _outcomes(self, function: Callable[[Task], Outcome], tasks: Sequence[Task]) -> Iterator[Outcome]:
        """Work here until the tasks prove slow enough to share."""
        for position, task in enumerate(tasks):
            started = time.perf_counter()
            outcome = function(task)
            spent, rest = time.perf_counter() - started, len(tasks) - position - 1
            yield outcome
            if rest > 1 and spent * rest > _WORTH_SHARING:
                yield from self._shared(function, tasks[position + 1 :])
                return

    def _shared(self, function: Callable[[Task], Outcome], tasks: Sequence[Task]) -> Iterator[Outcome]:
        if self.jobs == 1:
            yield from map(function, tasks)
            return
        import joblib

        share = joblib.Parallel(
            min(self.jobs or joblib.cpu_count(), len(tasks)), prefer="threads", return_as="generator"
        )
        yield from share(joblib.delayed(function)(task) for task in tasks)


def blocks(count: int, size: int) -> list[slice]:
    """Cut range(count) into pieces of at most `size`."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


#: For work that is itself one task of many.
SERIAL = Workers(jobs=1)
