# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Installs Debian packages, and downloads others without touching the host's apt state.
# shellcheck disable=SC2154  # common.sh sets the paths.

# install_packages PURPOSE PACKAGE...: installs those that are missing, and upgrades none.
install_packages() {
  local purpose=$1 missing
  shift
  mapfile -t missing < <(comm -23 <(printf '%s\n' "$@" | sort -u) <(installed_packages))
  ((${#missing[@]} > 0)) || return 0
  need_root "install the packages for $purpose (apt-get install ${missing[*]})"
  locked "$cache/install.lock" step packages "Installing ${missing[*]}" apt_get install "${missing[@]}"
}

installed_packages() {
  dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' |
    sed -n 's/^installed //p' | sort -u
}

apt_get() {
  # An unreachable third-party source fails the update, but Debian's lists still arrive.
  apt-get update || true
  DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1 apt-get --yes --no-remove \
    --no-install-recommends -o DPkg::Lock::Timeout=600 "$@"
}

# Prints "URI SUITE" for each of the host's sources that is a suite of its Debian release.
# apt does the parsing, so both source formats work.
host_sources() {
  # shellcheck disable=SC2016  # apt expands these fields.
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Created-By: Packages' |
    awk -v suite="^($(suite_of "$(host_release)")|(old)*stable)(-updates|-security)?\$" \
      '$2 ~ suite && $3 == "main" && !seen[$1 $2]++ { print $1, $2 }'
}

# mirrors_for SUITE: the same sources, renamed for SUITE.
mirrors_for() {
  host_sources | sed -E "s/ [a-z]+(-[a-z]+)?\$/ $1\\1/" | awk '!seen[$0]++'
}

# use_private_apt SUITE: points private_apt at SUITE on the host's mirrors, and fetches its lists.
use_private_apt() {
  local suite=$1 uri name
  apt_state=$cache/apt/$suite
  mkdir -p "$apt_state"/{lists/partial,cache/archives/partial,empty}
  mirrors_for "$suite" | while read -r uri name; do
    # Debian's keys alone: a vendor's repository with the same suite name cannot supply FRR.
    printf '%s [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] %s %s main\n' \
      deb "$uri" "$name" deb-src "$uri" "$name"
  done >"$apt_state/sources.list"
  [[ -s $apt_state/sources.list ]] || die "apt has no Debian mirror configured on this host"
  private_apt apt-get update || true
}

private_apt() {
  "$1" -o Dir::Etc::SourceList="$apt_state/sources.list" -o Dir::Etc::SourceParts="$apt_state/empty" \
    -o Dir::Etc::Preferences=/dev/null -o Dir::Etc::PreferencesParts="$apt_state/empty" \
    -o Dir::State::Lists="$apt_state/lists" -o Dir::State::Status=/dev/null \
    -o Dir::Cache="$apt_state/cache" -o APT::Default-Release= -o APT::Sandbox::User="$(id -un)" \
    -c "$top/scripts/private-apt.conf" "${@:2}"
}

# newest_frr RELEASE <Sources|Packages>: the highest Debian revision of that upstream release.
newest_frr() {
  local version newest=
  for version in $(private_apt apt-cache madison frr | awk -v kind="$2" '$NF == kind { print $3 }'); do
    if [[ $version == "$1"[-.]* ]] && dpkg --compare-versions "$version" gt "$newest"; then
      newest=$version
    fi
  done
  [[ $newest ]] || die "the host's Debian mirrors do not offer FRR $1; give --frr a tarball of it"
  echo "$newest"
}
