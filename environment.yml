# The conda-forge environment that scripts/environment.sh creates where it cannot use Debian's packages.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - cmake >=3.25
  - ninja
  - pkg-config
  - python >=3.11
  - coin-or-cbc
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
  - gtest
  - gmock
  # The Python package: building it, using it with all extras, and testing it.
  - pip
  - pybind11
  - scikit-build-core
  - numpy
  - tqdm
  - networkx
  - geopandas-base
  - pyogrio
  - pyproj
  - distributed
  - jsonschema
  - pytest
