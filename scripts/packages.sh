# shellcheck shell=bash
# Ways to fetch packages, for the scripts that install apps. Each does nothing when its packages are there.

need_debian() {
  if ! command -v dpkg-query >/dev/null; then
    echo "The app tests need Debian or Ubuntu, for: $*" >&2
    exit 1
  fi
}

# A fresh image has no lists, and stale ones name versions that are gone.
refresh_lists() {
  if ((EUID == 0)) && [[ -z ${refreshed:-} ]]; then
    apt-get update -qq
    refreshed=yes
  fi
}

# install_debian PACKAGE... is for libraries and interpreters, which start no service.
install_debian() {
  need_debian "$@"
  local package present missing=()
  present=$(dpkg-query -Wf '${Package}=${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package; do
    [[ $'\n'$present$'\n' == *$'\n'$package=installed$'\n'* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    echo "The app tests need more packages. Run: sudo apt-get install --no-install-recommends ${missing[*]}" >&2
    exit 1
  fi
  refresh_lists
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# unpack_debian FOLDER PACKAGE... is for programs that installing would start as a service.
unpack_debian() {
  local into=$1 archive
  shift
  [[ $(cat "$into/installed" 2>/dev/null) != "$*" ]] || return 0
  need_debian "$@"
  refresh_lists
  rm -rf "$into"
  mkdir -p "$into"
  (cd "$into" && apt-get download -qq "$@")
  for archive in "$into"/*.deb; do
    dpkg -x "$archive" "$into"
    rm "$archive"
  done
  echo "$*" >"$into/installed"
}

# install_conda FOLDER PACKAGE...
install_conda() {
  local into=$1
  shift
  [[ $(cat "$into/installed" 2>/dev/null) != "$*" ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "The app tests need micromamba, to install from conda-forge: $*" >&2
    echo "Put it on your PATH, as https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html describes." >&2
    exit 1
  fi
  rm -rf "$into"
  micromamba create --yes --quiet --prefix "$PWD/$into" --override-channels --channel conda-forge "$@"
  echo "$*" >"$into/installed"
}
