"""`inrc2 bound` beside the published bounds, on the smaller Late instances."""

import time

from inrc2 import named_instance
from inrc2._support.tables import text_table
from inrc2.experiments.datasets.published import late_instances
from inrc2.planner.static import lower_bound

if __name__ == "__main__":
    rows: list[list[object]] = [
        ["instance", "bound", "relaxation", "published", "best roster", "s"]
    ]
    for name, known in late_instances().items():
        instance = named_instance(name)
        if len(instance.scenario.nurses) <= (60 if len(instance.weeks) == 4 else 30):
            start = time.process_time()
            bound = lower_bound(instance, 20)
            ours = [bound.lower_bound, f"{bound.relaxation:.1f}"]
            seconds = f"{time.process_time() - start:.1f}"
            rows.append([name, *ours, known.foresight_lp, known.foresight_best, seconds])
    print(text_table(rows, markdown=True))
