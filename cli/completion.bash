# shellcheck shell=bash
# Completion for bash. It takes the commands, the options and their values from huff's help.

_huff() {
  local current=$2 previous=$3 words='' help value commands
  # Bash makes three words of --format=gzip.
  [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current != = ]] || current=
  help=$("$1" --help)
  commands=$(awk '/^  [a-z]/ { print $1 }' <<<"$help")
  ! grep -qxFe "${COMP_WORDS[1]}" <<<"$commands" || help=$("$1" "${COMP_WORDS[1]}" --help)
  help=$(awk -F '  ' '/^  -/ { gsub(/,|\[.*/, "", $2); print $2 }' <<<"$help")
  value=$(grep -Fwe "$previous" <<<"$help" | awk '$NF !~ /^-/ { print $NF }')

  if [[ $previous == -* && $value && $value != FILE ]]; then
    [[ $value != *\|* ]] || words=${value//|/ }
  elif [[ $current == -* ]]; then
    words=$(grep -oe '--[a-z-]*' <<<"$help")
  else
    ((COMP_CWORD > 1)) || words=$commands
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -f -W "$words" -- "$current")
    return
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _huff huff
