# The manual's C++ runs, and so do the studies' commands, which must print what the pages quote.
wait_for_build
blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$2"; }
checkout=$PWD
./run demo
diff <(blocks cpp README.md) examples/quickstart.cpp

cp -r build/demo "$SCRATCH/manual"
cd "$SCRATCH/manual"
cp floods.csv rain.csv # For the C++ of tables.md.
"$checkout/build/bin/maxpca-examples" manual

# Figures differ a little between processors, and the widths of columns with them. Signs stay.
masked() { sed -E 's/[0-9]+(\.[0-9]+)?(e[-+][0-9]+)?/#/g; s/ +/ /g; s/^ //; s/ $//'; }

# Runs a page's sh blocks in a copy of the demo. Each line of its text blocks must be a line of the
# output, or a part of one.
study() {
  local page=$checkout/docs/$1.md folder=$SCRATCH/study-$1 line status=0
  cp -r "$checkout/build/demo" "$folder"
  cd "$folder"
  if ! PATH=$checkout/build/bin:$PATH bash -euxo pipefail <(blocks sh "$page") >"$folder.out" 2>&1; then
    echo "docs/$1.md: a command failed:"
    tail -n 20 "$folder.out"
    return 1
  fi
  grep -v '^+' "$folder.out" | masked >"$folder.masked"
  while IFS= read -r line; do
    grep -qF -- "$(masked <<<"$line")" "$folder.masked" && continue
    echo "docs/$1.md: no command prints: $line"
    status=1
  done < <(blocks text "$page")
  return $status
}

studies=()
for name in guide climate portfolio; do
  study $name &
  studies+=($!)
done
status=0
for job in "${studies[@]}"; do wait "$job" || status=1; done
exit $status
