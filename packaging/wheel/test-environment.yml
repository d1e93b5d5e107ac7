# Where scripts/test-packages tries the wheel. It has neither CLP nor GDAL, and GeoPandas without its file readers.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python =3.11
  - pip
  - numpy
  - tqdm
  - geopandas-base
  - pyproj
  - sqlite >=3.40  # As in environment.yml.
  # For a sandbox that holds nothing else but the C library.
  - bubblewrap
  - bash
  - coreutils
