# The programs that tests/physics checks plans against. Debian has neither.
name: tiernet-physics
channels: [conda-forge, nodefaults]
dependencies:
  - python=3.11 # wntr is not built for 3.12.
  - power-grid-model
  - wntr
  - pytest
