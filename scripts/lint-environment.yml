channels:
  - conda-forge
  - nodefaults
dependencies:
  - ruff =0.16
  - mypy =2.3
  - biome =2.4  # For the reports' scripts.
  - numpy  # For its type annotations.
