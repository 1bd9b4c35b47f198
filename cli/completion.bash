# shellcheck shell=bash
# Completion of huff's commands, options, values and files for bash.

_huff() {
  local current=$2 previous=$3 words=
  local options='--best --decompress --dictionary --element --fast --force --format --help --input
    --keep --level --lines --list --magic --no-name --output --patch-from --quiet --range
    --recursive --rm --size --stdout --suffix --test --threads --to-stdout --uncompress --verbose
    --version'
  # Bash makes three words of --format=gzip.
  [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current != = ]] || current=
  COMPREPLY=()

  case $previous in
    --format) words='native gzip zstd brotli postorder preorder counts' ;;
    --level)
      case ${COMP_WORDS[*]} in
        *--format*zstd*) words=$(seq 19) ;;
        *--format*brotli*) words=$(seq 0 11) ;;
        *) words=$(seq 0 9) ;;
      esac
      ;;
    --element) words='auto 1 2 3 4 8' ;;
    --magic) words='beefd00d deadbeef beefbbad' ;;
    -T | --threads | --range | --size | -S | --suffix) return ;;
    *) [[ $current != -* ]] || words=$options ;;
  esac
  if [[ $words ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    return
  fi

  compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(
    ((COMP_CWORD > 1)) || compgen -W 'encode decode stats train' -- "$current"
    compgen -f -- "$current"
  )
}

complete -o default -F _huff huff
