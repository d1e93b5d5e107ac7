# What scripts/build-wheel builds with. The wheel carries every library of this environment that Tiernet loads.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python =@PYTHON_VERSION@
  - cxx-compiler
  - sysroot_linux-64 =2.28  # The oldest glibc that the wheel runs on; see PLATFORM in bundle.py.
  - cmake >=3.25
  - ninja
  - pkg-config
  - pip
  - pybind11
  - scikit-build-core
  - auditwheel =6.6  # bundle.py uses parts of it that may change.
  - patchelf
  - coin-or-cbc
  - libblas =*=*netlib  # CLP hardly uses it. OpenBLAS is far larger, and starts threads when it is loaded.
  - tbb-devel
  - libgdal-core
  - sqlite >=3.40  # PROJ asks for any version, and an old one overwrites the newer libsqlite.
  - pugixml
  - simdjson
  - nlohmann_json
  - tomlplusplus
  - cli11
  - fmt
  - zlib
  - bzip2
