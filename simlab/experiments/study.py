"""The engine behind every experiment: run each job on its own stream, and lose nothing."""

import traceback
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import joblib
import numpy as np

from simlab._core.progress import no_progress, progress
from simlab.experiments.checkpoints.journal import active
from simlab.experiments.errors import Interrupted, ModelError
from simlab.experiments.ledger import Ledger
from simlab.experiments.outputs import UnusableOutput
from simlab.experiments.watch import Watch, check_runs, generators_in
from simlab.experiments.workers import Workers, check_workers, spread


@dataclass(frozen=True)
class Study:
    """Replications of one or more models. Job j is one model in one replication."""

    models: Sequence[Callable[[np.random.Generator], Any]]
    replications: range
    root: int
    read: Callable[[Any], Any]  # checks a return value, and keeps what is needed of it
    names: Any = None  # a list with a name for each model, if there are several
    crn: bool = True
    labels: Any = None  # what a checkpoint calls each model, if not by its name
    # Words for error messages. `argument` is None if the caller never sees these very functions.
    argument: str | None = "model"
    unit: str = "replication"
    group: str = "system"
    earlier: Any = None  # the outputs of a run from an earlier stage, which these must be like
    may_be_exact: bool = False  # whether a model with no randomness is in order here
    watch: Watch = field(default_factory=Watch)  # filled in as the runs come back

    def run(self, workers: Workers, tabulate: Callable[[list[Any]], Any]) -> Any:
        return tabulate(self.outputs(workers, tabulate))

    def outputs(self, workers: Workers, tabulate: Callable[[list[Any]], Any]) -> list[Any]:
        """Every job's output. On an early stop, ``tabulate`` gets None for the unfinished ones."""
        workers = check_workers(workers)
        ledger = Ledger(self, active.get())
        outputs, token = ledger.outputs, active.set(None)  # A study inside a run is not saved.
        try:
            missing = ledger.restore()
            with progress(len(missing), "runs") as advance:
                if workers == 1 or not missing:
                    for job in missing:
                        ledger.keep(job, self._run_job(job, self.watch))
                        advance(1)
                else:
                    self._run_on_workers(workers, missing, ledger, advance)
        except ModelError as error:
            error.finished = tabulate(outputs).dropna(how="all")
            error.args = (f"{error}\n{_recovery_note(error.finished, outputs)}",)
            raise
        except KeyboardInterrupt:
            finished = tabulate(outputs).dropna(how="all")
            interrupt = Interrupted(_recovery_note(finished, outputs))
            interrupt.finished = finished
            raise interrupt from None
        finally:
            active.reset(token)
        self.watch.report(len(outputs), "run" if self.unit == "replication" else self.unit)
        for system, runs in self._repeated_runs(outputs):
            is_random = system in self.watch.random
            who = self._who(system) if self.argument else "the model"
            if check_runs(runs, who, is_random=is_random, may_be_exact=self.may_be_exact):
                break
        return outputs

    def _repeated_runs(self, outputs: list[Any]) -> Iterable[tuple[int, list[Any]]]:
        """Each model's number, and its outputs."""
        k = len(self.models)
        return ((system, outputs[system::k]) for system in range(k))

    def _who(self, system: int) -> str:
        if self.names is None:
            return f"the {self.argument or 'model'}"
        return f"{self.group} {self.names[system]!r}"

    def _n_jobs(self) -> int:
        return len(self.replications) * len(self.models)

    def _locate(self, job: int) -> tuple[int, int, list[int]]:
        row, system = divmod(job, len(self.models))
        replication = self.replications[row]
        return system, replication, [self.root, 0 if self.crn else system, replication]

    def _label_of(self, job: int) -> int:
        """The position of the job's label, which a checkpoint stores with its run."""
        return job % len(self.labels or self.names or [None])

    def _job_of(self, label: int, replication: int) -> int | None:
        row = replication - self.replications.start
        return row * len(self.labels or self.names or [None]) + label

    def _run_job(self, job: int, watch: Watch) -> Any:
        system, _, seed = self._locate(job)
        try:
            return self.read(watch.run(job, system, self.models[system], seed))
        except UnusableOutput as error:
            raise self._error(job, str(error)) from None
        except (Exception, SystemExit) as error:
            raise self._error(job, f"raised {type(error).__name__}: {error}") from error

    def _error(self, job: int, problem: str) -> ModelError:
        system, replication, seed = self._locate(job)
        name = None if self.names is None else self.names[system]
        function = self.argument if self.names is None else f"systems[{name!r}]"
        recipe = f"{function}(np.random.default_rng({seed}))"
        error = ModelError(
            f"In {self.unit} {replication}, {self._who(system)} {problem}\n"
            f"To repeat just that run: {recipe if self.argument else 'call .rerun() on this error'}"
        )
        # The wrapper lets the error be pickled, whatever kind of function the model is.
        error.model = joblib.wrap_non_picklable_objects(self.models[system], keep_wrapper=False)
        error.system, error.replication, error.seed = name, replication, seed
        return error

    def _run_chunk(
        self, jobs: Sequence[int], part: range
    ) -> tuple[int, list[Any], Watch, ModelError | None]:
        """On a worker: an error is returned, not raised, to bring the earlier runs back too."""
        outputs, watch = [], Watch()
        try:
            with no_progress():
                first_model = self.models[self._locate(jobs[0])[0]]
                before = generators_in(first_model) if part.start == 0 else None
                for job in jobs[part.start : part.stop]:
                    outputs.append(self._run_job(job, watch))
                # A generator that moved may have been seeded from rng. A second go tells.
                if before and generators_in(first_model) != before:
                    watch.copied = self._run_job(jobs[0], Watch()) != outputs[0]
        except ModelError as error:
            if error.__cause__:  # A traceback cannot travel between processes, but its text can.
                error.add_note("".join(traceback.format_exception(error.__cause__)))
            return part.start, outputs, watch, error
        return part.start, outputs, watch, None

    def _run_on_workers(
        self,
        workers: Workers,
        jobs: Sequence[int],
        ledger: Ledger,
        advance: Callable[[int], object],
    ) -> None:
        work = partial(replace(self, watch=Watch())._run_chunk, jobs)
        try:
            with closing(spread(work, len(jobs), workers)) as chunks:
                for start, values, watch, error in chunks:
                    self.watch.add(watch)
                    for job, output in zip(jobs[start : start + len(values)], values, strict=True):
                        ledger.keep(job, output)
                    ledger.save()
                    advance(len(values))
                    if error:
                        raise error
        except ModelError:
            raise
        except Exception as error:
            raise ModelError(
                f"The workers failed with {type(error).__name__}: {error}\n"
                "With workers=1 everything runs in this process instead."
            ) from error


class Relay(Study):
    """A study in which each replication has a model of its own."""

    def _n_jobs(self) -> int:
        return len(self.replications)

    def _locate(self, job: int) -> tuple[int, int, list[int]]:
        return job, self.replications[job], [self.root, 0, self.replications[job]]

    def _repeated_runs(self, outputs: list[Any]) -> Iterable[tuple[int, list[Any]]]:
        first_jobs: dict[int, int] = {}
        repeated: dict[int, list[Any]] = {}
        for job, model in enumerate(self.models):
            if (first := first_jobs.setdefault(id(model), job)) != job:
                repeated.setdefault(first, [outputs[first]]).append(outputs[job])
        return sorted(repeated.items())


def _recovery_note(finished: Any, outputs: list[Any]) -> str:
    note = (
        f"The results so far, {len(finished):,} rows, are in this error's .finished "
        "(in a notebook: import sys; sys.last_value.finished)."
    )
    done = [output is not None for output in outputs]
    if any(done[sum(done) :]):
        note += (
            "\nThey have gaps, because workers finish out of order. To carry on, go by their "
            "numbers: first=len(finished) would repeat some runs."
        )
    return note
