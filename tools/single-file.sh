# shellcheck shell=bash
# Writes dist/switchback.html: the page with its script and its module inside, as data addresses.
# A page opened from disk may not load either of them from a file.

write_single_file() {
  local line address type
  while IFS= read -r line; do
    if [[ "$line" == *'rel="modulepreload"'* ]]; then
      echo "</head>"
    elif [[ "$line" =~ ^(.*\')\./(switchback-page[^\']*)(\'.*)$ ]]; then
      address="${BASH_REMATCH[2]}"
      [[ "$address" == *.wasm ]] && type=application/wasm || type=text/javascript
      printf '%sdata:%s;base64,' "${BASH_REMATCH[1]}" "$type"
      base64 <"dist/$address" | tr -d '\n'
      printf '%s\n' "${BASH_REMATCH[3]}"
    else
      printf '%s\n' "$line"
    fi
  done < <(cat dist/index.html && echo) >dist/switchback.html
}
