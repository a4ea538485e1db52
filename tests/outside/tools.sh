# Installs outside tools on first use. Source it from the root of the project.

# Downloads that are worth keeping between checkouts.
TOOLS="${ANDOR_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/andor-tools}"
mkdir -p "$TOOLS"

# need_debian PACKAGE…
need_debian() {
    local package missing=() as_root=()
    if ! command -v apt-get >/dev/null; then
        echo "note: there is no apt-get here, so these must be installed already: $*" >&2
        return
    fi
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    # Checks run side by side, and apt gives up if another is at work.
    (
        flock 9
        "${as_root[@]}" apt-get update -qq
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
    ) 9>"$TOOLS/apt.lock"
}

# need_python NAME REQUIREMENT…   Puts a virtual environment with those packages first on PATH.
need_python() {
    local home="$TOOLS/python-$1"
    shift
    if [ "$(cat "$home/requirements" 2>/dev/null)" != "$*" ]; then
        python3 -m venv --clear "$home"
        "$home/bin/pip" install --quiet --disable-pip-version-check "$@"
        echo "$*" >"$home/requirements"
    fi
    PATH="$home/bin:$PATH"
}

# need_npm [FOLDER]   Installs what the folder's package-lock.json lists. Default: the root.
need_npm() {
    local folder="${1:-.}"
    cmp -s "$folder/package-lock.json" "$folder/node_modules/.installed" && return
    (cd "$folder" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error && cp package-lock.json node_modules/.installed)
}
