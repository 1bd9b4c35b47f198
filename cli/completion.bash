# shellcheck shell=bash
# Completion of huff's commands, options, values and files for bash.

_huff() {
  local current=$2 previous=$3 words=
  local options='--decompress --element --force --format --help --input --keep --level --list
    --magic --output --quiet --range --recursive --rm --stdout --test --threads --verbose --version'
  # Bash makes three words of --format=gzip.
  [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current != = ]] || current=
  COMPREPLY=()

  case $previous in
    --format) words='native gzip postorder preorder counts' ;;
    --level) words='0 1 2 3 4 5 6 7 8 9' ;;
    --element) words='auto 1 2 3 4 8' ;;
    --magic) words='beefd00d deadbeef beefbbad' ;;
    -T | --threads | --range) return ;;
    *) [[ $current != -* ]] || words=$options ;;
  esac
  if [[ $words ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    return
  fi

  compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(
    ((COMP_CWORD > 1)) || compgen -W 'encode decode stats' -- "$current"
    compgen -f -- "$current"
  )
}

complete -o default -F _huff huff
