# The programs that plans are checked against. Debian has neither.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python =3.11  # wntr is not built for 3.12.
  - power-grid-model
  - wntr
  - pytest
