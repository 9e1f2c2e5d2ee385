"""Compiles ext/ into inrc2._core.

INRC2_CHECKS=bounds turns bounds checks on; INRC2_CHECKS=address also adds AddressSanitizer.
"""

import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

CHECKS = os.environ.get("INRC2_CHECKS", "")
BUILD = Path("build") / (CHECKS or "release")

# Without fused multiply-adds, the kernels give the same bits on every instruction set.
FLAGS = ["-O3", "-g0", "-ffp-contract=off"]
SANITIZER = ["-fsanitize=address", "-g"] if CHECKS == "address" else []


class BuildWithTables(build_py):
    """Ships datasets/ inside the package, so that `inrc2 bench` works wherever it is installed."""

    def run(self) -> None:
        super().run()
        target = Path(self.build_lib, "inrc2", "_datasets")
        shutil.copytree("datasets", target, dirs_exist_ok=True)


# Cython finds a .pxd by its package path, so the sources are staged under that path.
staged = BUILD / "inrc2" / "_core"
shutil.copytree("ext", staged, dirs_exist_ok=True)
extensions = [
    Extension(
        f"inrc2._core.{source.stem}",
        [(staged / source.name).as_posix()],
        include_dirs=["ext"],
        depends=["ext/vector.h"],
        extra_compile_args=FLAGS + SANITIZER,
        extra_link_args=SANITIZER,
    )
    for source in sorted(Path("ext").glob("*.pyx"))
]

setup(
    cmdclass={"build_py": BuildWithTables},
    options={"build": {"build_base": str(BUILD)}, "build_ext": {"parallel": os.cpu_count()}},
    ext_modules=cythonize(
        extensions,
        include_path=[str(BUILD)],
        compiler_directives={
            "language_level": 3,
            "boundscheck": bool(CHECKS),
            "initializedcheck": bool(CHECKS),
            "wraparound": False,
            "cdivision": True,
            "show_performance_hints": False,
            "auto_pickle": False,
        },
    ),
)
