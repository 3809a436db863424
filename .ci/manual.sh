# The manual's C++ compiles and runs, and so do the guide's commands. It needs ./run test.
blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$2"; }
checkout=$PWD
./run demo
diff <(blocks cpp README.md) examples/quickstart.cpp

# A page's snippets follow on from each other, as the body of one function.
pages=$(grep -l '^```cpp' docs/*.md)
{
  for page in $pages; do blocks cpp "$page" | grep '^#include' || true; done
  echo 'int main() {'
  for page in $pages; do echo "{ $(blocks cpp "$page" | grep -v '^#include')"; echo '}'; done
  echo '}'
} >"$SCRATCH/snippets.cpp"
g++ -std=c++17 -O1 -Iinclude $(pkg-config --cflags eigen3) "$SCRATCH/snippets.cpp" -lnlopt -pthread -o "$SCRATCH/snippets"

cp -r build/demo "$SCRATCH/manual"
cd "$SCRATCH/manual"
cp floods.csv rain.csv
"$SCRATCH/snippets"
blocks sh "$checkout/docs/guide.md" | PATH=$checkout/build/bin:$PATH bash -euxo pipefail
