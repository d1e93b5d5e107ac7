# Sourced by the other scripts, from the top of the checkout. It makes the dependencies available, and defines
# `build` and PYTHON. TIERNET_PACKAGES chooses where they come from:
#   debian  apt-get, as root or through sudo (the default on Debian, outside a conda environment)
#   conda   conda-forge, into .env/ in the checkout, without root
#   none    they are installed already

DEBIAN_PACKAGES=(
  g++ cmake ninja-build pkg-config python3 python3-dev pybind11-dev
  coinor-libclp-dev coinor-libcbc-dev coinor-libcgl-dev coinor-libosi-dev coinor-libcoinutils-dev
  libtbb-dev libgdal-dev libsimdjson-dev nlohmann-json3-dev libtomlplusplus-dev libcli11-dev libfmt-dev
  libpugixml-dev zlib1g-dev libbz2-dev libgtest-dev libgmock-dev
)
DEBIAN_TEST_PACKAGES=(python3-{numpy,tqdm,networkx,geopandas,distributed,jsonschema,pytest})
DEBIAN_LINT_PACKAGES=(clang-format clang-tidy git)

# Does nothing where the packages come from elsewhere.
install_debian_packages() {
  [[ $TIERNET_PACKAGES == debian ]] || return 0
  local missing=() package as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# create_conda_environment FOLDER FILE: creates it anew whenever the file has changed.
create_conda_environment() {
  cmp -s "$2" "$1/created-from.yml" && return 0
  local tool
  tool=$(type -P micromamba mamba conda "${MAMBA_EXE:-}" "${CONDA_EXE:-}" | head -n 1) || true
  if [[ -z $tool ]]; then
    echo "This needs micromamba, mamba or conda on the PATH, to install what $2 lists." >&2
    return 1
  fi
  rm -rf "$1"
  "$tool" env create --yes --prefix "$PWD/$1" --file "$2"
  cp "$2" "$1/created-from.yml"
}

# use_conda_environment FOLDER [FILE]
use_conda_environment() {
  create_conda_environment "$1" "${2:-environment.yml}"
  export CONDA_PREFIX=$PWD/$1 PATH=$PWD/$1/bin:$PATH
  export CMAKE_PREFIX_PATH=$CONDA_PREFIX PKG_CONFIG_PATH=$CONDA_PREFIX/lib/pkgconfig
  # The packages' own scripts name the compiler and the data folders of GDAL and PROJ.
  local script
  set +eu
  for script in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do source "$script" >/dev/null; done
  set -eu
}

# python_version [VERSION]: prints the version that a package is to be built for, by default that of `python3`.
python_version() {
  local version=${1:-$(python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')}
  if [[ ! $version =~ ^3\.([0-9]+)$ ]] || ((BASH_REMATCH[1] < 11)); then
    echo "Tiernet needs Python 3.11 or later, not \"$version\". Give a version, as in: $0 3.12" >&2
    return 2
  fi
  echo "$version"
}

default_packages() {
  if [[ ! -d .env && -z ${CONDA_PREFIX:-} && -f /etc/debian_version ]] && { ((EUID == 0)) || type -P sudo >/dev/null; }; then
    echo debian
  else
    echo conda
  fi
}

# configure PRESET [OPTION...]
configure() {
  cmake --preset "$@" --log-level=WARNING --no-warn-unused-cli "-DTIERNET_WERROR=${TIERNET_WERROR:-OFF}" \
    "-DTIERNET_SANITIZE_POINTERS=${TIERNET_SANITIZE_POINTERS:-ON}" \
    "-DTIERNET_ONE_OFF_BUILD=${TIERNET_ONE_OFF_BUILD:-OFF}" "-DPython_EXECUTABLE=$PYTHON" >/dev/null
}

# build PRESET [TARGET...]
build() {
  local preset=$1
  shift
  configure "$preset"
  cmake --build --preset "$preset" --parallel "$(nproc)" ${1:+--target "$@"}
}

TIERNET_PACKAGES=${TIERNET_PACKAGES:-$(default_packages)}
case $TIERNET_PACKAGES in
  debian) install_debian_packages "${DEBIAN_PACKAGES[@]}" ;;
  conda) use_conda_environment .env ;;
  none) ;;
  *)
    echo "TIERNET_PACKAGES is \"$TIERNET_PACKAGES\", but must be debian, conda or none." >&2
    exit 2
    ;;
esac
# Debian's Python packages are for Debian's interpreter, which may not be the first on the PATH.
if [[ $TIERNET_PACKAGES == debian ]]; then PYTHON=/usr/bin/python3; else PYTHON=$(type -P python3 || echo python3); fi
