"""Builds the extensions, compiles the catalogs, and puts the data and the manual in the package."""

import os
import runpy
import shutil
from pathlib import Path

import numpy
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

KERNEL = Path("src/netheat/_kernel")


class BuildExtensions(build_ext):
    def build_extensions(self):
        # No contraction: unrounded results must have the same bits on every processor.
        msvc = self.compiler.compiler_type == "msvc"
        flags = ["/O2", "/fp:precise"] if msvc else ["-O3", "-g0", "-ffp-contract=off"]
        for extension in self.extensions:
            extension.extra_compile_args = flags
        self.parallel = os.cpu_count()
        super().build_extensions()


class BuildPackage(build_py):
    def run(self):
        super().run()
        package = Path("src" if self.editable_mode else self.build_lib, "netheat")
        for source in Path("locale").glob("*/LC_MESSAGES/netheat.po"):
            target = package / "_locale" / source.parts[1] / "netheat.mo"
            target.parent.mkdir(parents=True, exist_ok=True)
            with source.open("rb") as po, target.open("wb") as mo:
                write_mo(mo, read_po(po, abort_invalid=True))
        shutil.rmtree(package / "_editions", ignore_errors=True)
        shutil.copytree("conformance", package / "_editions")
        runpy.run_path("tools/manual.py")["render"](Path("docs"), package / "_manual")


extensions = [
    Extension(
        "netheat._kernel.core",
        [path.as_posix() for path in [KERNEL / "core.pyx", *sorted(KERNEL.glob("*.c"))]],
        depends=[path.as_posix() for path in sorted(KERNEL.glob("*.h"))],
        include_dirs=[KERNEL.as_posix(), numpy.get_include()],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
    ),
    *(
        Extension(
            ".".join(path.with_suffix("").parts[1:]),
            [path.as_posix()],
            include_dirs=[path.parent.as_posix()],
        )
        for path in sorted(Path("src").rglob("*.pyx"))
        if path.parent != KERNEL
    ),
]

setup(
    ext_modules=cythonize(extensions, build_dir="build/cython", language_level=3),
    cmdclass={"build_ext": BuildExtensions, "build_py": BuildPackage},
)
