#!/usr/bin/env bash
# Installs, from Debian's packages, the programs that the checks under Wine need.
set -euo pipefail

if ! hash wine wineserver chromium qemu-x86_64 2>/dev/null; then
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        wine wine64 chromium qemu-user >/dev/null
fi
