# shellcheck shell=bash disable=SC2034
# Shared by the scripts beside it and by .ci/run, which source it from the top of the project.

build_packages=(g++ cmake make libboost-dev libtbb-dev nlohmann-json3-dev libcli11-dev libfmt-dev
  libhwy-dev libcadical-dev coinor-libclp-dev "libcatch2-dev | catch2" python3)
test_packages=(parallel time berkeley-abc iverilog yosys graphviz gcc python3-dev python3-venv)

cores=$(getconf _NPROCESSORS_ONLN)
if command -v nproc >/dev/null; then cores=$(nproc); fi

# Installs those of the Debian packages that are missing; "a | b" asks for either. On other systems
# it names what is needed.
install_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    cat >&2 <<'END'
This is not Debian or Ubuntu, so nothing is installed for you. Veil needs a C++20 compiler, CMake
3.22, and the development packages of Boost, oneTBB, nlohmann_json, CLI11, fmt, Highway, CaDiCaL, Clp
and Catch2, and Python 3. The tests also use Python's headers, GNU parallel and time, ABC, Yosys,
Icarus Verilog and Graphviz.
END
    return
  fi
  local package names states missing=()
  for package in "$@"; do
    read -ra names <<<"${package//|/}"
    states=$(dpkg-query -W -f ' ${db:Status-Status}' "${names[@]}" 2>/dev/null || true)
    [[ $states == *" installed"* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  # One broken source of packages should not stop us, if the others have what we need.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get satisfy -y -qq --no-install-recommends "${missing[@]}"
}

# Configures a preset with all that its tests need. Their Python packages go into build/venv.
configure_for_tests() {
  local preset=$1 python=$PWD/build/venv/bin/python with_python=OFF
  install_packages "${build_packages[@]}" "${test_packages[@]}"
  if ! cmp -s tests/requirements.txt build/venv/requirements.txt; then
    python3 -m venv build/venv
    "$python" -m pip install --quiet --requirement tests/requirements.txt
    cp tests/requirements.txt build/venv/
  fi
  # An interpreter without a sanitizer cannot load a module that has one.
  if [[ $preset == release ]]; then with_python=ON; fi
  cmake --preset "$preset" -DPython_EXECUTABLE="$python" -DPython3_EXECUTABLE="$python" \
    -DVEIL_BUILD_PYTHON=$with_python
}
