"""Instances by name, the bundled example, and the download of the official data."""

from inrc2.experiments.datasets.names import (
    InstanceName,
    bundled,
    example_instance,
    named_instance,
    save_dataset,
)

__all__ = ["InstanceName", "bundled", "example_instance", "named_instance", "save_dataset"]
