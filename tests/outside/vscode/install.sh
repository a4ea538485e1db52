# Installs VS Code, as code-server, on first use. Source it after tools.sh; it sets CODE_SERVER.

CODE_SERVER_VERSION=4.100.3
CODE_SERVER="$TOOLS/code-server-$CODE_SERVER_VERSION/node_modules/code-server"

install_code_server() (
    set -e
    local quiet=(--no-audit --no-fund --loglevel=error) home="${CODE_SERVER%/node_modules/*}"
    rm -rf "$home"
    mkdir -p "$home"
    echo '{ "private": true }' >"$home/package.json"
    # The packages' own install scripts download from outside the registry, so they do not run.
    (cd "$home" && npm install --ignore-scripts "${quiet[@]}" "code-server@$CODE_SERVER_VERSION")
    for folder in lib/vscode lib/vscode/extensions; do
        (cd "$CODE_SERVER/$folder" && npm install --ignore-scripts --omit=dev "${quiet[@]}")
    done
    # The few native modules that it cannot start without, built against the installed Node's headers.
    npm_config_nodedir="$(dirname "$(dirname "$(readlink -f "$(command -v node)")")")"
    export npm_config_nodedir
    (cd "$home" && npm rebuild --loglevel=error argon2)
    (cd "$CODE_SERVER/lib/vscode" && npm rebuild --loglevel=error @vscode/spdlog native-watchdog)
    touch "$CODE_SERVER/.installed"
)

[ -e "$CODE_SERVER/.installed" ] || install_code_server
