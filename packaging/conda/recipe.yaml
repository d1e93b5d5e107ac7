# scripts/build-conda builds this with rattler-build.
package:
  name: tiernet
  version: 0.2.0

source:
  path: ../..

build:
  number: 0
  skip: not linux
  script:
    env:
      CMAKE_GENERATOR: Ninja  # Make would use one core.
    content: $PYTHON -m pip install --no-index --no-build-isolation --no-deps --verbose .
  python:
    entry_points:
      - tiernet = tiernet.__main__:main

requirements:
  build:
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake >=3.25
    - ninja
    - pkg-config
  host:
    - python
    - pip
    - pybind11
    - scikit-build-core >=0.10
    - coin-or-cbc
    - coin-or-clp
    - coin-or-osi
    - coin-or-utils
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
  run:
    - python
    - numpy >=1.24
    - tqdm >=4.64
  run_constraints:
    - sqlite >=3.40
    - networkx >=2.8
    - geopandas-base >=0.12
    - distributed >=2022.12

tests:
  - python:
      imports: [tiernet]
  - script: bash scripts/try-installed tiernet
    files:
      source: [scripts/try-installed]

about:
  summary: "An exact optimiser for tiered networks: trees, rings, meshes, hubs and spare capacity"
  license: MIT
  license_file: LICENSE
