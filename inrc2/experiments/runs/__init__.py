"""Runs under the official protocol: one solver process a week, and a folder that keeps it all."""

from inrc2.experiments.runs.folder import RunFolder, RunRecord, RunSettings
from inrc2.experiments.runs.protocol import run_protocol

__all__ = ["RunFolder", "RunRecord", "RunSettings", "run_protocol"]
