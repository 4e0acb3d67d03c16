#!/usr/bin/env bash
# export.sh PEGPROOF CERTIFICATE FOLDER [PATTERN]: fills the folder with the exported files that match the pattern.
# A file that has not changed keeps its time, so that Coq does not check it again.
set -euo pipefail
folder=$3
fresh=$folder.new
rm -rf "$fresh"
mkdir -p "$folder" "$fresh"
trap 'rm -rf "$fresh"' EXIT
"$1" export "$2" --format coq --out "$fresh" >/dev/null

for old in "$folder"/*.v; do
  [ -e "$fresh/$(basename "$old")" ] || rm -f "$old" "${old}o"
done
for new in "$fresh"/${4:-*}.v; do
  cmp -s "$new" "$folder/$(basename "$new")" || mv "$new" "$folder"
done
