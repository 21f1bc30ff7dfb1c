#!/bin/sh
# denet in one file. After this script comes a compressed archive of Deno and the program, which
# the first start unpacks into the user's cache. It may use only tools that macOS ships.

# Whether the folder $1 has every file.
is_whole() {
  for part in @FILES@; do
    [ -s "$1/$part" ] || return
  done
}

# A draft's name ends with its computer and process, so one that was killed can be told.
remove_dead_drafts() {
  for draft in "$1"*; do
    owner=${draft#"$1"}
    kill -0 "${owner%%.*}" 2>/dev/null || rm -rf "$draft"
  done
}

extract_into() {
  dd bs=@BLOCK@ skip=@BLOCKS@ <"$0" 2>/dev/null | (cd "$1" && tar -xzmof -)
}

# The archive holds one folder. Moving it is one step, and fails if another start got there first.
unpack() (
  PATH=/usr/bin:/bin:$PATH
  umask 077
  parent=${denet_folder%/*}
  drafts=$parent/draft-$(uname -n)-
  remove_dead_drafts "$drafts"
  mkdir -p "$parent" && scratch=$(mktemp -d "$drafts$$.XXXXXX") || exit
  trap 'rm -rf "$scratch"' EXIT
  trap 'exit 130' HUP INT TERM
  new=$scratch/@NAME@
  if ! said=$(extract_into "$scratch" 2>&1) || ! is_whole "$new"; then
    # On a full disk, tar complains of every file.
    printf '%s\n' "$said" | while read -r line; do
      [ "$line" ] && printf '%s\n' "$line" && break
    done
    echo "Fetch this file again if it is cut short, or set DENET_CACHE to a folder with 250 MB free."
    exit 1
  fi
  (cd "$new" && ./deno --version >/dev/null </dev/null) || {
    echo "This file is for @COMPUTERS@, and this computer is $(uname -sm)."
    echo "If they agree, set DENET_CACHE to a folder from which programs may run."
    exit 1
  }
  mv "$new" "$parent/" || is_whole "$denet_folder" && exit
  mv "$denet_folder" "$scratch/damaged"
  mv "$new" "$parent/" || is_whole "$denet_folder"
)

# Sets denet_folder to a whole copy under the cache folder $1.
prepare() {
  case $1 in
    /*) denet_folder=$1/programs/@NAME@ ;;
    *) denet_folder=$PWD/$1/programs/@NAME@ ;;
  esac
  is_whole "$denet_folder" && return
  [ -t 2 ] && [ -z "$denet_trouble" ] && echo "denet: unpacking, this once..." >&2
  denet_trouble=$(unpack 2>&1)
}

# For a user whose cache cannot be written. Others can write to /tmp, so it must be our own.
spare_cache() (
  PATH=/usr/bin:/bin:$PATH
  spare=${TMPDIR:-/tmp}/denet-$(id -u)
  mkdir -m 700 "$spare" 2>/dev/null
  [ -O "$spare" ] && [ ! -L "$spare" ] && printf %s "$spare"
)

denet_trouble=
denet_cache=${DENET_CACHE:-@CACHE@/denet}
if [ -n "$DENET_CACHE$HOME" ] && prepare "$denet_cache"; then
  :
elif denet_spare=$(spare_cache) && prepare "$denet_spare"; then
  :
else
  printf '%s\n' "denet: cannot unpack itself into $denet_cache" "$denet_trouble" >&2
  exit 1
fi

export DENO_DIR="$denet_folder/deno-cache" DENO_NO_UPDATE_CHECK=1
exec "$denet_folder/deno" run -A "$denet_folder/cli.ts" "$@"
