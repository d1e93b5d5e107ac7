"""bundle.py WHEEL FOLDER: writes a copy of the wheel that needs nothing of the environment that built it.

It runs in that environment. The copy carries the libraries, the data of PROJ and GDAL, and their licences.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import auditwheel.main
import auditwheel.policy
from auditwheel.libc import Libc
from auditwheel.wheeltools import InWheel
from elftools.elf.elffile import ELFFile

PREFIX = Path(sys.prefix)
PLATFORM, PLATFORM_GCC = "manylinux_2_28", 8
LIBGCC = "libgcc_s.so.1"
# auditwheel expects these of every machine, but conda-forge builds against newer ones than most have.
ALSO_BUNDLED = {"libstdc++.so.6", "libatomic.so.1", "libexpat.so.1", "libz.so.1"}
HEADER_ONLY_PACKAGES = {"cli11", "nlohmann_json", "pybind11", "tomlplusplus"}
MAP_DATA = "tiernet/map-data"  # See src/cli/plan/bundled_data.hpp.


@dataclass(frozen=True)
class Package:
    name: str
    version: str
    licence: str
    licence_files: list[Path]
    libraries: frozenset[str]


def installed_packages() -> list[Package]:
    records = (json.loads(file.read_text()) for file in sorted(PREFIX.glob("conda-meta/*.json")))
    return [
        Package(
            record["name"],
            record["version"],
            record["license"],
            [
                *Path(record["extracted_package_dir"]).glob("info/licenses/*"),
                *(PREFIX / file for file in record["files"] if file.startswith("share/licenses/")),
            ],
            frozenset(Path(file).name for file in record["files"] if Path(file).parent == Path("lib")),
        )
        for record in records
    ]


def strip_runtime() -> None:
    """GCC's libraries hold debugging data. auditwheel's --strip breaks the libraries that it has patched."""
    for name in ("libstdc++", "libgcc_s", "libgfortran", "libgomp", "libquadmath"):
        for library in {path.resolve() for path in PREFIX.glob(f"lib/{name}.so.*[0-9]")}:
            stripped = library.with_name("stripped")  # The file itself is a hard link into conda's cache.
            subprocess.run(
                ["strip", "--strip-debug", "--preserve-dates", "-o", stripped, library], check=True
            )
            stripped.replace(library)


def graft_libraries(wheel: Path, folder: Path) -> Path:
    """Runs `auditwheel repair`, which has no flag for bundling a library that its policies allow."""
    policy_files = auditwheel.policy._POLICY_JSON_MAP
    policies = json.loads(policy_files[Libc.GLIBC].read_text())
    for policy in policies:
        policy["lib_whitelist"] = sorted(set(policy["lib_whitelist"]) - ALSO_BUNDLED)
        policy["blacklist"] = {}  # Symbols of zlib that some machines lack.
        # All other versions are those of bundled libraries, or checked by give_programs_their_libgcc.
        policy["symbol_versions"] = {
            machine: {"GLIBC": versions["GLIBC"]} for machine, versions in policy["symbol_versions"].items()
        }
    narrowed = folder / "policies.json"
    narrowed.write_text(json.dumps(policies))
    command = ["auditwheel", "repair", "--only-plat", "--zip-compression-level", "0"]
    command += ["--plat", f"{PLATFORM}_{os.uname().machine}", "--wheel-dir", str(folder), str(wheel)]
    with mock.patch.dict(policy_files, {Libc.GLIBC: narrowed}), mock.patch.object(sys, "argv", command):
        if auditwheel.main.main():
            sys.exit("auditwheel could not repair the wheel")
    (grafted,) = folder.glob("*.whl")
    return grafted


def give_programs_their_libgcc(package: Path) -> None:
    """GDAL needs a newer libgcc_s than the platform has, so the programs get ours, under its own name.

    A process must have only one, since it unwinds the stack. So the module goes on using the machine's.
    """
    shutil.copy(PREFIX / "lib" / LIBGCC, package / "bin")
    for program in package.glob("bin/tiernet*"):
        subprocess.run(["patchelf", "--force-rpath", "--add-rpath", "$ORIGIN", program], check=True)
    (module,) = package.glob("*.so")
    loaded = subprocess.run(["ldd", "--verbose", module], check=True, capture_output=True, text=True).stdout
    needed = max(int(major) for major in re.findall(rf"{LIBGCC} \(GCC_(\d+)", loaded))
    if needed > PLATFORM_GCC:
        sys.exit(f"The module needs the {LIBGCC} of GCC {needed}, which {PLATFORM} does not have.")


def keep_symbols_private(library: Path) -> None:
    """Turns GNU's unique symbols into weak ones.

    The loader gives a unique symbol one address in the whole process, even between libraries that cannot see
    each other. Our C++ runtime would then share the numbering of its locale facets with the machine's, which
    NumPy loads, and a stream could be handed the wrong facet.
    """
    unique, weak, info_offset = 10, 2, 4
    content = bytearray(library.read_bytes())
    with library.open("rb") as file:
        elf = ELFFile(file)
        assert elf.elfclass == 64, "the offset is that of a 64-bit symbol"
        table = elf.get_section_by_name(".dynsym")
        start = table["sh_offset"]
        for at in range(start + info_offset, start + table["sh_size"], table["sh_entsize"]):
            binding, kind = divmod(content[at], 16)
            if binding == unique:
                content[at] = 16 * weak + kind
    library.write_bytes(content)


def add_licences(libraries: list[Path], folder: Path) -> None:
    # auditwheel puts a hash into each name.
    unclaimed = {re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name, count=1) for library in libraries}
    lines = ["This wheel carries conda-forge's builds of these packages, each under its own licence.", ""]
    folder.mkdir(parents=True)
    for package in installed_packages():
        if package.name not in HEADER_ONLY_PACKAGES and unclaimed.isdisjoint(package.libraries):
            continue
        unclaimed -= package.libraries
        lines.append(f"{package.name} {package.version}: {package.licence}")
        for file in package.licence_files:
            (folder / package.name).mkdir(exist_ok=True)
            copy = shutil.copytree if file.is_dir() else shutil.copy
            copy(file, folder / package.name / file.name)
        if not package.licence_files:
            lines[-1] += " (its package holds no text of the licence)"
    if unclaimed:
        sys.exit(f"These libraries are not from the environment: {', '.join(sorted(unclaimed))}")
    (folder / "README.txt").write_text("\n".join(lines) + "\n")


def bundle(wheel: Path, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    strip_runtime()
    with tempfile.TemporaryDirectory() as scratch:
        grafted = graft_libraries(wheel, Path(scratch))
        bundled = folder.absolute() / grafted.name
        with InWheel(grafted, bundled) as content:
            libraries = sorted(content.glob("tiernet.libs/*"))
            for library in [*libraries, *content.glob("tiernet/*.so")]:
                keep_symbols_private(library)
            give_programs_their_libgcc(content / "tiernet")
            for name in ("proj", "gdal"):
                shutil.copytree(PREFIX / "share" / name, content / MAP_DATA / name)
            (metadata,) = content.glob("*.dist-info")
            add_licences([*libraries, Path(LIBGCC)], metadata / "licenses" / "bundled")
    return bundled


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    print(bundle(Path(sys.argv[1]), Path(sys.argv[2])))
