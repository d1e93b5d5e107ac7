channels:
  - conda-forge
  - nodefaults
dependencies:
  - ruff =0.16
  - mypy =2.3
  - numpy  # For its type annotations.
