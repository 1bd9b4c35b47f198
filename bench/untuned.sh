#!/usr/bin/env bash
# ./run bench untuned [FLAG...]: the README's figures, on real files that no model was tuned on.
# It fetches them once into build/untuned, and passes the flags on to huff_bench.
#
# The files were chosen by their kind, before any was measured. Do not tune on them, and do not
# replace one because of its result.
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"

folder=$root/build/untuned
downloads=$folder/downloads
max_bytes=$((4 << 20))

# Each row: the file; then the kind, name and upstream version of its package, and its path's end.
files='
structured/kube_apiserver.log npm @patternfly/react-log-viewer 6.5.0 js/*/realTestData.js
structured/journald.ndjson    source cockpit 287.1 metrics-archives/journal.journal.gz
structured/dhcp_server.log    source mtail 3.0.0~rc50 testdata/anonymised_dhcpd_log
structured/can_bus.log        source gpsd 3.22 logfile_20140914_365495765_can.log
structured/gpsd_session.log   source gpsd 3.22 ublox-zed-f9p-nmea.log.chk
structured/cloud_sql.ndjson   source pgbadger 12.0 cloudsql.log.gz
structured/twitter.json       deb golang-github-valyala-fastjson-dev 1.6.3 twitter.json
structured/rpm_packages.json  source jc 1.22.5 centos-7.7/rpm-qai.json
structured/movies.json        npm vega-datasets 3.2.1 data/movies.json
structured/football.json      npm vega-datasets 3.2.1 data/football.json
structured/bird_strikes.csv   npm vega-datasets 3.2.1 data/birdstrikes.csv
structured/stock_index.csv    npm vega-datasets 3.2.1 data/sp500-2000.csv
structured/habitats.csv       npm vega-datasets 3.2.1 data/species.csv
structured/mac_vendors.csv    deb ieee-data 20220827.1 share/ieee-data/oui.csv
text/jargon.txt               deb jargon-text 4.4.7 jargon.txt.gz
text/commits.txt              source jc 1.22.5 generic/git-log.out
text/bash_manual.html         deb bash-doc 5.2.15 bashref.html
text/mime_types.xml           deb shared-mime-info 2.2 freedesktop.org.xml
text/lodash.js                npm lodash 4.17.21 lodash.js
text/bootstrap.css            npm bootstrap 5.3.3 dist/css/bootstrap.css
numbers/weights.f32           npm @spotify/basic-pitch 1.0.1 model/group1-shard1of1.bin
numbers/speech.wav            deb pocketsphinx-testdata 0.8+5prealpha+1 sense*-0870.wav
numbers/instruments.sf2       deb timgm6mb-soundfont 1.3 TimGM6mb.sf2
numbers/brain_scan.nii        deb python3-nibabel 5.0.0 example4d.nii.gz
numbers/geoid.gtx             deb proj-data 9.1.1 egm96_15.gtx
numbers/survey_shifts.gsb     deb proj-data 9.1.1 CHENYX06.gsb
'

# unpack KIND NAME VERSION FOLDER. Debian's revision is left open, because updates replace it.
unpack() {
  mkdir -p "$4"
  case $1 in
    npm)
      (cd "$downloads" && tar -xf "$(npm pack --silent "$2@$3")" -C "$4")
      ;;
    deb)
      apt_in "$downloads" download "$2"
      dpkg-deb --extract "$downloads/$2_$3"[-_]*.deb "$4"
      ;;
    source)
      apt_in "$downloads" source --download-only --tar-only "$2"
      tar -xf "$downloads/$2_$3".orig.tar.?z -C "$4"
      ;;
  esac
}

# Prints a package's file as its user would meet it. journalctl shuffles the fields anew each time.
content_of() {
  case $1 in
    */realTestData.js) node -e 'process.stdout.write(require(process.argv[1]).data.data)' "$1" ;;
    *.journal.gz) gzip -d "$1" && journalctl --file "${1%.gz}" --output json ;;
    *) gzip -dcf "$1" ;;
  esac
}

# Cuts a long file to max_bytes, and text at the line end before that.
shorten() {
  (($(stat -c %s "$1") > max_bytes)) || return 0
  truncate -s "$max_bytes" "$1"
  [[ $1 == "$folder"/numbers/* ]] || sed -i '$d' "$1"
}

fetch_files() {
  local file kind name version path package
  install_npm
  install_packages systemd xz-utils
  rm -rf "$folder"
  mkdir -p "$folder"/{structured,text,numbers}
  prepare_apt_in "$downloads"
  apt_in "$downloads" update
  while read -r -u 3 file kind name version path; do
    [[ -n $file ]] || continue
    echo "Fetching $file from $name $version" >&2
    package=$downloads/unpacked/$name
    [[ -d $package ]] || unpack "$kind" "$name" "$version" "$package"
    content_of "$(find "$package" -type f -path "*/$path")" >"$folder/$file"
    shorten "$folder/$file"
  done 3<<<"$files"
  rm -rf "$downloads"
  echo "$files" >"$folder/fetched"
}

# measure GROUP LEVELS [FLAG...]
measure() {
  echo "== $1"
  "$root/build/huff_bench" --codec native --level "$2" "${@:3}" "$folder/$1"/*
}

cmp -s "$folder/fetched" <<<"$files" || fetch_files
measure structured 3,9 "$@"
measure text 1,9 "$@"
measure numbers 1 "$@"
