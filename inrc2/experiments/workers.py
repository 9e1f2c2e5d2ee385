"""Where jobs run: on this machine, or on a Dask cluster. Both yield results as they finish."""

import threading
import time
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed

from inrc2._support import late
from inrc2.errors import InputError, warn
from inrc2.experiments.job import Files, Job, execute

Results = Generator[tuple[Job, Files], None, None]

_PATIENCE = 3.0  # Seconds without a worker, before we say so.


def run_jobs(jobs: list[Job], at_a_time: int, scheduler: str | None) -> Results:
    # The longest go first, so that no worker is left alone with one at the end.
    jobs = sorted(jobs, key=lambda job: -job.seconds)
    return _on_cluster(jobs, scheduler) if scheduler and jobs else _locally(jobs, at_a_time)


def _locally(jobs: list[Job], at_a_time: int) -> Results:
    """Threads suffice, because each only waits for a solver process."""
    pool = ThreadPoolExecutor(at_a_time)
    abandoned = threading.Event()
    try:
        futures = {pool.submit(execute, job, abandoned.is_set): job for job in jobs}
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        abandoned.set()
        pool.shutdown()


def _execute_on_worker(job: Job) -> Files:
    """Dask cannot stop a running task. It only marks it, once no client wants its result."""
    worker = late.distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return execute(job, lambda: task.state == "cancelled" or worker.status.name.startswith("clos"))


def _on_cluster(jobs: list[Job], scheduler: str) -> Results:
    """The scheduler gives a lost worker's jobs to another."""
    distributed = late.distributed
    try:
        client = distributed.Client(scheduler, timeout=20)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler {scheduler}: {error}") from None
    with client:
        futures = {
            client.submit(_execute_on_worker, job, pure=False, priority=-place): job
            for place, job in enumerate(jobs)
        }
        finished = distributed.as_completed(list(futures))
        staffed_at = time.monotonic()
        while futures:
            if not finished.has_ready():
                time.sleep(0.2)
                if time.monotonic() > staffed_at + _PATIENCE:
                    if client.status == "running" and not client.nthreads():
                        warn(f"the scheduler {scheduler} has no workers; waiting for one to join")
                    staffed_at = time.monotonic()
                continue
            future = next(finished)
            try:
                files = future.result()
            except InputError:
                raise
            except Exception as error:
                cause = (
                    f"the cluster lost a run ({error!r}); the same command resumes. "
                    "The scheduler and every worker need this inrc2 installed"
                )
                raise InputError(cause) from error
            yield futures.pop(future), files
            future.release()
