#!/bin/sh
# denet in one file. After this script comes a compressed archive of Deno and the program, which
# the first start unpacks into the user's cache. self_extracting.ts fills in the @NAMES@.

is_whole() {
  for part in @FILES@; do
    [ -s "$denet_folder/$part" ] || return
  done
}

# The archive holds one folder. Moving it is one step, and fails if another start got there first.
unpack() (
  PATH=/usr/bin:/bin:$PATH
  umask 077
  parent=${denet_folder%/*}
  mkdir -p "$parent" && scratch=$(mktemp -d "$parent/draft-XXXXXX") || exit
  trap 'rm -rf "$scratch"' EXIT
  trap 'exit 130' HUP INT TERM
  tail -n +@ARCHIVE_LINE@ <"$0" | (cd "$scratch" && tar -xzmof -) || exit
  mv "$scratch/@NAME@" "$parent/" || is_whole && exit
  mv "$denet_folder" "$scratch/damaged"
  mv "$scratch/@NAME@" "$parent/" || is_whole
)

# Sets denet_folder to a whole copy under the cache folder $1.
prepare() {
  denet_folder=$1/programs/@NAME@
  is_whole || denet_trouble=$(unpack 2>&1)
}

# For a user whose cache cannot be written. Others can write to /tmp, so it must be our own.
spare_cache() (
  PATH=/usr/bin:/bin:$PATH
  spare=${TMPDIR:-/tmp}/denet-$(id -u)
  mkdir -m 700 "$spare" 2>/dev/null
  [ -O "$spare" ] && [ ! -L "$spare" ] && printf %s "$spare"
)

denet_cache=${DENET_CACHE:-@CACHE@/denet}
if [ -n "$DENET_CACHE$HOME" ] && prepare "$denet_cache"; then
  :
elif denet_spare=$(spare_cache) && prepare "$denet_spare"; then
  :
else
  printf '%s\n' "denet: cannot unpack itself into $denet_cache" "$denet_trouble" \
    "Set DENET_CACHE to a folder with 200 MB free, or fetch this file again if it is cut short." >&2
  exit 1
fi

export DENO_DIR="$denet_folder/deno-cache" DENO_NO_UPDATE_CHECK=1
exec "$denet_folder/deno" run -A "$denet_folder/cli.ts" "$@"
