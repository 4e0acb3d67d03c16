#!/usr/bin/env bash
# audit.sh BUILD FILE: fails unless the theorems of FILE.v assume only what assumptions.txt lists.
set -euo pipefail
allowed=$(cd "$(dirname "$0")" && pwd)/assumptions.txt
cd "$1"
file=$2
module=$(basename "$file")

theorems=$(sed -n -E "s/^Theorem ([A-Za-z0-9_']+).*/$module.\1/p" "$file.v")
[ -n "$theorems" ] || { echo "$module.v has no theorem" >&2; exit 1; }
mkdir -p audit
cat > "audit/Of$module.v" <<END
From Pegproof Require $module.
Definition theorems := ($(echo "$theorems" | paste -s -d, -), I).
Print Assumptions theorems.
END
coqc -q -noglob -R . Pegproof "audit/Of$module.v" > "audit/$module.txt"

# Each assumption begins a line with its name. So does a definition for which a check of the kernel was turned off.
assumed=$(grep -v -x -e 'Axioms:' -e 'Closed under the global context' "audit/$module.txt" | grep -o '^[^ :]\+' || true)
foreign=$(echo "$assumed" | grep -v -x -F -e '' -f "$allowed" || true)
if [ -n "$foreign" ]; then
  printf '%s\n' "The theorems of $module.v rest on assumptions that are not allowed:" "$foreign" >&2
  exit 1
fi
echo "Coq has proved the $(echo "$theorems" | grep -c .) theorems of $module.v," \
  "and they assume only its primitive integers and arrays."
