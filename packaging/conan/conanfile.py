"""A Conan 2 recipe for the checkout that it lies in: conan create packaging/conan"""

import re
from pathlib import Path
from typing import ClassVar

from conan import ConanFile
from conan.tools.build import check_min_cppstd
from conan.tools.files import copy


class Maxpca(ConanFile):  # type: ignore[misc]
    name = "maxpca"
    description = "Principal component analysis of extremes"
    license = "MIT"
    package_type = "header-library"
    settings: ClassVar = ("os", "arch", "compiler", "build_type")
    options: ClassVar = {"with_zlib": [True, False], "with_netcdf": [True, False]}
    default_options: ClassVar = {"with_zlib": False, "with_netcdf": False}
    no_copy_source = True

    def _checkout(self) -> Path:
        return Path(self.recipe_folder).parents[1]

    def set_version(self) -> None:
        header = (self._checkout() / "include/maxpca/version.hpp").read_text()
        self.version = re.findall(r'define MAXPCA_VERSION "(.*)"', header)[0]

    def export_sources(self) -> None:
        for pattern in ("include/*", "LICENSE"):
            copy(self, pattern, self._checkout(), self.export_sources_folder)

    def _readers(self) -> dict[str, str]:
        """The optional libraries that are asked for, with their versions."""
        known = {"zlib": "[>=1.2.11 <2]", "netcdf": "[>=4.8 <5]"}
        return {name: versions for name, versions in known.items() if getattr(self.options, f"with_{name}")}

    def requirements(self) -> None:
        needed = {"eigen": "[>=3.3 <4]", "nlopt": "[>=2.7 <3]", "nlohmann_json": "[>=3.9 <4]"}
        for name, versions in {**needed, **self._readers()}.items():
            self.requires(f"{name}/{versions}")

    def validate(self) -> None:
        check_min_cppstd(self, 17)

    def package_id(self) -> None:
        self.info.clear()

    def package(self) -> None:
        copy(self, "include/*", self.source_folder, self.package_folder)
        copy(self, "LICENSE", self.source_folder, Path(self.package_folder, "licenses"))

    def package_info(self) -> None:
        self.cpp_info.set_property("cmake_target_aliases", ["maxpca::io"])
        self.cpp_info.bindirs, self.cpp_info.libdirs = [], []
        self.cpp_info.defines = [f"MAXPCA_WITH_{name.upper()}" for name in self._readers()]
        if getattr(self.settings, "os", None) in ("Linux", "FreeBSD"):
            self.cpp_info.system_libs = ["pthread"]
        if getattr(self.settings, "compiler", None) == "msvc":
            self.cpp_info.cxxflags = ["/utf-8"]
