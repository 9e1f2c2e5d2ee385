"""Instances by name, the bundled example, and the download of the official data."""

from inrc2.experiments.datasets.names import (
    InstanceName,
    bundled,
    example_instance,
    load_named,
    save_dataset,
)

__all__ = ["InstanceName", "bundled", "example_instance", "load_named", "save_dataset"]
