"""Compiles ext/ into inrc2._core.

INRC2_CHECKS=bounds turns bounds checks on; INRC2_CHECKS=address also adds AddressSanitizer.
INRC2_PLAIN_C=1 leaves out all compiler extensions, as a compiler other than GCC or Clang must.
"""

import hashlib
import os
import shutil
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

CHECKS = os.environ.get("INRC2_CHECKS", "")
PLAIN_C = os.environ.get("INRC2_PLAIN_C", "0") not in ("", "0")
BUILD = Path("build") / (CHECKS or "release")
SOURCES = sorted(path for path in Path("ext").iterdir() if path.suffix in (".pyx", ".pxd", ".h"))

# Without fused multiply-adds, the kernels give the same bits on every instruction set.
GNU_FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fno-trapping-math"]
FLAGS = {
    "msvc": ["/O2", "/fp:precise", "/std:c11"],
    # ext/portable.h says why. It takes binutils 2.38 or later.
    "mingw32": [*GNU_FLAGS, "-Wa,-muse-unaligned-vector-move", "-DINRC2_UNALIGNED_MOVES"],
}
SANITIZER = ["-fsanitize=address", "-g"] if CHECKS == "address" else []
SHARED = "inrc2._core._cyutility"  # Cython's own support code, compiled once for all modules.


def digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts).replace(b"\r\n", b"\n")).hexdigest()[:16]


class BuildWithTables(build_py):
    """Ships datasets/ inside the package, so that `inrc2 bench` works wherever it is installed."""

    def run(self) -> None:
        super().run()
        target = Path(self.build_lib, "inrc2", "_datasets")
        shutil.copytree("datasets", target, dirs_exist_ok=True)


class BuildKernels(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        # An editable install forgets the `options` that `setup` gives this command.
        self.parallel = self.parallel or os.cpu_count()
        if self.inplace:
            # pip would build in a new folder each time, and so compile everything again.
            tools = [os.environ.get(name, "") for name in ("CC", "CFLAGS")]
            tools += [sysconfig.get_config_var("EXT_SUFFIX"), str(PLAIN_C)]
            self.build_lib = self.build_temp = str(BUILD / digest(*map(str.encode, tools)))
        else:
            self.force = True  # What lies in build/ may be another compiler's.

    def build_extension(self, extension: Extension) -> None:
        flags = FLAGS.get(self.compiler.compiler_type, GNU_FLAGS)
        extension.extra_compile_args, extension.extra_link_args = flags + SANITIZER, SANITIZER
        super().build_extension(extension)


def kernel(source: Path) -> Extension:
    macros = [("INRC2_PLAIN_C", "1")] if PLAIN_C else []
    depends = [path for path in SOURCES if path.suffix == ".h"]
    if source.stem == "origin":
        macros, depends = [("INRC2_SOURCES", "x" + digest(*map(Path.read_bytes, SOURCES)))], SOURCES
    return Extension(
        f"inrc2._core.{source.stem}",
        [(staged / source.name).as_posix()],
        include_dirs=["ext"],
        define_macros=macros,
        depends=["setup.py", *(path.as_posix() for path in depends)],
    )


# Cython finds a .pxd by its package path, so the sources are staged under that path.
staged = BUILD / "inrc2" / "_core"
shutil.copytree("ext", staged, dirs_exist_ok=True)
extensions = [kernel(source) for source in SOURCES if source.suffix == ".pyx"]

setup(
    cmdclass={"build_py": BuildWithTables, "build_ext": BuildKernels},
    options={"build": {"build_base": str(BUILD)}},
    ext_modules=cythonize(
        [Extension(SHARED, [(staged / "_cyutility.c").as_posix()]), *extensions],
        include_path=[str(BUILD)],
        shared_utility_qualified_name=SHARED,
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
