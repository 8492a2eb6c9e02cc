#!/usr/bin/env bash
# Installs the frameworks that the server tests run. npm packages go in the folder given.
set -euo pipefail
folder=$1
debian=(python3-django python3-djangorestframework python3-flask python3-fastapi python3-uvicorn
  php-cli php-laravel-framework ruby-rack ruby-webrick ruby-actionpack ruby-railties nginx-light)
npm=(express@5.3.0 cookie-parser@1.4.7 next@15.5.31 react@19.3.1 react-dom@19.3.1)

if ! command -v dpkg-query >/dev/null; then
  echo "The server tests need Debian or Ubuntu, for: ${debian[*]}" >&2
  exit 1
fi
missing=()
for package in "${debian[@]}"; do
  [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done
if ((${#missing[@]})); then
  if ((EUID != 0)); then
    echo "The server tests need more packages. Run: sudo apt-get install --no-install-recommends ${missing[*]}" >&2
    exit 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

mkdir -p "$folder"
if [[ $(cat "$folder/installed" 2>/dev/null) != "${npm[*]}" ]]; then
  npm install --prefix "$folder" --save-exact --ignore-scripts --no-audit --no-fund "${npm[@]}"
  echo "${npm[*]}" >"$folder/installed"
fi
