# What .ci/run and .ci/portability share. Each defines its steps as functions named step_NAME.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$PWD/.ci/work
mkdir -p "$work"
export PATH=$work/tools/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
unset PYTHONPATH
jobs=${JOBS:-$(nproc)}

apt_install() {
  local installed
  installed=$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed) || true
  [ "$installed" = $# ] && return
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

install_build_tool() {
  [ -x "$work/tools/bin/pyproject-build" ] && return
  python3 -m venv "$work/tools"
  "$work/tools/bin/pip" install -q build
}

install_tools() {
  install_build_tool
  cmp -s .ci/requirements.txt "$work/tools/requirements.txt" && return
  "$work/tools/bin/pip" install -q --no-compile -r .ci/requirements.txt
  cp .ci/requirements.txt "$work/tools"
}

# Runs each named step to its end, whatever became of the others, and prints its output in one piece.
# Call it as a plain command: within a condition, the shell would let a step carry on after an error.
run_steps() {
  local step started status failed=0
  for step; do
    started=$SECONDS
    set +e
    (set -e; "step_$step") >"$work/$step.log" 2>&1
    status=$?
    set -e
    [ $status = 0 ] && status=passed || { status=FAILED; failed=1; }
    flock "$work" sh -c 'echo "== $1"; cat "$2"' - "$step $status in $((SECONDS - started)) s" "$work/$step.log"
  done
  return $failed
}

# An unknown step is bad usage.
check_steps() {
  local step
  for step; do
    declare -F "step_$step" >/dev/null && continue
    echo "no step '$step'; there are:" $(compgen -A function step_ | cut -d_ -f2-) >&2
    exit 2
  done
}

# Usage: build_cpp_tests NAME COMPILER FLAG...
# Builds all the C++ tests, with no sanitizer and with warnings as errors, as $work/NAME/tests.
build_cpp_tests() {
  local folder=$work/$1
  shift
  apt_install ccache doctest-dev
  # A cross compiler must see doctest, and none of this system's other headers.
  mkdir -p "$folder/include"
  cp -ru /usr/include/doctest "$folder/include"
  rm -f "$folder"/*.o
  basename -s .cpp tests/cpp/*.cpp | xargs -P "$jobs" -I{} ccache "$@" -std=c++23 -Wall -Wextra -Werror -pthread \
    -DDOCTEST_CONFIG_SUPER_FAST_ASSERTS -Icpp/include -isystem "$folder/include" -c tests/cpp/{}.cpp -o "$folder/{}.o"
  "$@" -pthread "$folder"/*.o -o "$folder/tests"
}

step_aarch64() {
  apt_install g++-aarch64-linux-gnu qemu-user
  build_cpp_tests aarch64 aarch64-linux-gnu-g++ -O1
  qemu-aarch64 -L /usr/aarch64-linux-gnu "$work/aarch64/tests"
}
