#!/usr/bin/env bash
# Installs the programs that only test/proving runs: install-proving.sh FOLDER [APP...]
# Each goes in FOLDER/APP, unpacked so that none becomes a service. With no names, it installs them all.
set -euo pipefail
folder=$1
shift
source "$(dirname "$0")/packages.sh"
(($#)) || set -- deluge fossil gitit ikiwiki postfixadmin qbittorrent shaarli syncthing znc

mkdir -p "$folder"
cd "$folder"
libraries=()
for app; do
  case $app in
  deluge)
    unpack_debian deluge deluge-web deluge-common
    libraries+=(python3-chardet python3-mako python3-openssl python3-pkg-resources python3-rencode python3-six python3-twisted python3-xdg)
    ;;
  fossil)
    unpack_debian fossil fossil
    libraries+=(libfuse2)
    ;;
  gitit)
    unpack_debian gitit gitit libghc-gitit-data libjs-jquery libjs-jquery-hotkeys libjs-jquery-ui pandoc-data
    libraries+=(git liblua5.3-0 libyaml-0-2)
    ;;
  ikiwiki)
    unpack_debian ikiwiki ikiwiki
    libraries+=(libcgi-formbuilder-perl libcgi-pm-perl libcgi-session-perl libhtml-parser-perl libhtml-scrubber-perl libhtml-template-perl
      libjson-perl libtext-markdown-discount-perl liburi-perl libyaml-libyaml-perl)
    ;;
  postfixadmin)
    unpack_debian postfixadmin postfixadmin
    libraries+=(php-cli php-mbstring php-sqlite3)
    ;;
  qbittorrent)
    unpack_debian qbittorrent qbittorrent-nox
    libraries+=(libqt5network5 libqt5sql5 libqt5xml5 libtorrent-rasterbar2.0)
    ;;
  shaarli)
    unpack_debian shaarli shaarli
    libraries+=(php-cli php-intl php-mbstring php-arthurhoaro-web-thumbnailer php-klogger php-malkusch-lock php-netscape-bookmark-parser
      php-oscarotero-gettext php-parsedown php-parsedown-extra php-pubsubhubbub-publisher php-slim)
    ;;
  syncthing)
    # Debian's is older than the login form.
    install_conda syncthing syncthing=2.0.15
    ;;
  znc)
    unpack_debian znc znc
    libraries+=(libboost-locale1.74.0 libsasl2-2)
    ;;
  *)
    echo "There is no app named $app. Those that test/apps shares come from install-apps.sh." >&2
    exit 1
    ;;
  esac
done
((${#libraries[@]} == 0)) || install_debian "${libraries[@]}"
