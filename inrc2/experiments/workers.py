"""Where jobs run: on this machine, or on a Dask cluster. Both yield results as they finish."""

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed, wait

from inrc2._extras import require
from inrc2.errors import InputError
from inrc2.experiments.job import Files, Job, execute
from inrc2.runs.process import kill_running

Results = Generator[tuple[Job, Files], None, None]


def run_jobs(jobs: list[Job], at_a_time: int, scheduler: str | None) -> Results:
    # The longest go first, so that no worker is left alone with one at the end.
    jobs = sorted(jobs, key=lambda job: -job.seconds)
    return _on_cluster(jobs, scheduler) if scheduler and jobs else _locally(jobs, at_a_time)


def _locally(jobs: list[Job], at_a_time: int) -> Results:
    """Threads suffice, because each only waits for a solver process."""
    pool = ThreadPoolExecutor(at_a_time)
    futures = {pool.submit(execute, job): job for job in jobs}
    try:
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    finally:
        running = {future for future in futures if not future.cancel()}
        while running:
            kill_running()
            running = wait(running, timeout=0.05).not_done
        pool.shutdown()


def _on_cluster(jobs: list[Job], scheduler: str) -> Results:
    """The scheduler gives a lost worker's jobs to another."""
    distributed = require("distributed", "cluster")
    try:
        client = distributed.Client(scheduler, timeout=20)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler {scheduler}: {error}") from None
    with client:
        futures = {
            client.submit(execute, job, pure=False, priority=-place): job
            for place, job in enumerate(jobs)
        }
        for future in distributed.as_completed(list(futures)):
            try:
                files = future.result()
            except InputError:
                raise
            except Exception as error:
                cause = f"the cluster lost a run ({error!r}); the same command resumes"
                raise InputError(cause) from error
            yield futures.pop(future), files
            future.release()
