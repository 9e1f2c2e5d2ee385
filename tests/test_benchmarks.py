"""The benchmarks are too slow to run here, but a renaming must not strand one."""

import ast
from importlib import import_module
from pathlib import Path

import pytest

SCRIPTS = sorted((Path(__file__).parents[1] / "benchmarks").glob("*.py"))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.name)
def test_what_a_benchmark_imports_exists(script):
    for node in ast.walk(ast.parse(script.read_text())):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("inrc2"):
            for alias in node.names:
                found = hasattr(import_module(node.module), alias.name)
                assert found or import_module(f"{node.module}.{alias.name}")
