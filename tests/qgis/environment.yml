channels:
  - conda-forge
  - nodefaults
dependencies:
  - qgis =3.44
  - pytest
