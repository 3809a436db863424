# The manual's C++ runs, and so do the guide's commands.
wait_for_build
blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$2"; }
checkout=$PWD
./run demo
diff <(blocks cpp README.md) examples/quickstart.cpp

cp -r build/demo "$SCRATCH/manual"
cd "$SCRATCH/manual"
cp floods.csv rain.csv
"$checkout/build/bin/maxpca-examples" manual
blocks sh "$checkout/docs/guide.md" | PATH=$checkout/build/bin:$PATH bash -euxo pipefail
