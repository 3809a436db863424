"""Doxygen's input filter: prints the page or the header that its argument names, adapted for the site.

Every line keeps its number, so that warnings point into the real file. Doxygen ignores a filter's exit
status, so a fault becomes a reference that cannot be resolved, whose warning fails the run.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAIN_PAGE = ROOT / "README.md"
FENCE = re.compile(r"( *)(`{3,})(\w*)\s*")
HEADING = re.compile(r"(#+) +(.*)")
INLINE = re.compile(
    r"(?P<ticks>`+)(?P<code>.+?)(?<!`)(?P=ticks)(?!`)"
    r"|(?P<picture>!?)\[(?P<words>[^\[\]]*)\]\((?P<target>[^()\s]+)\)"
    r"|\*\*(?P<bold>[^\s*].*?)\*\*"
    r"|(?P<address><https?://[^>]+>)"
    r"|\\(?P<escaped>[^\w\s]|_)"
    r"|(?P<special>[\\@#%&<>\"]|::|-{2,}(?=\w))",
    re.DOTALL,
)
ENUM = re.compile(r"^ *enum\b[^{;]*\{(.*?)\};", re.DOTALL | re.MULTILINE)
INTERNALS = re.compile(r"^namespace detail \{$.*?^\}  // namespace detail$", re.DOTALL | re.MULTILINE)
ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;"}


def fault(words: str) -> str:
    return "\\ref " + re.sub(r"\W+", "_", words, flags=re.ASCII) + " "


def literal(text: str) -> str:
    """The text, with nothing left in it that Doxygen takes for markup."""
    return re.sub(r"::|---?|[\\@#%$|*_`&<>\"']", lambda found: ENTITIES.get(found[0], "\\" + found[0]), text)


def label(page: Path, anchor: str = "") -> str:
    """Doxygen's labels are global, so that of a heading begins with that of its page."""
    if page == MAIN_PAGE and not anchor:
        return "index"
    return "-".join(filter(None, ("manual", page.stem, anchor)))


def pieces(text: str) -> Iterator[tuple[str, str]]:
    """A page as pairs of a kind (heading, fence, code or prose) and a line, or a whole paragraph of prose."""
    fence = ""
    paragraph: list[str] = []
    for line in [*text.splitlines(), ""]:
        found = FENCE.fullmatch(line)
        if found and (not fence or found[2].startswith(fence)):
            kind, fence = "fence", "" if fence else found[2]
        elif fence:
            kind = "code"
        elif HEADING.fullmatch(line):
            kind = "heading"
        elif line:
            paragraph.append(line)
            continue
        else:
            kind = "prose"
        if paragraph:
            yield "prose", "\n".join(paragraph)
            paragraph = []
        yield kind, line


def anchors(page: Path) -> list[str]:
    """What GitHub calls each heading of a page. The first is the title's."""
    seen: Counter[str] = Counter()
    found = []
    for kind, line in pieces(page.read_text(encoding="utf-8")):
        if kind == "heading":
            name = re.sub(r"\]\([^)]*\)|[^\w -]", "", line.lstrip("#").strip().lower()).replace(" ", "-")
            found.append(f"{name}-{seen[name]}" if seen[name] else name)
            seen[name] += 1
    return found


def link(page: Path, words: str, target: str, is_picture: bool) -> str:
    path, _, anchor = target.partition("#")
    file = (page.parent / path).resolve() if path else page
    if re.match(r"\w+:", target):
        address = target
    elif file.suffix == ".md" and file.is_file() and {file, file.parent} & paths_in("INPUT"):
        known = anchors(file)
        if anchor and anchor not in known:
            return fault(f"broken link to {target}")
        address = label(file) + ".html" + (f"#{label(file, anchor)}" if anchor in known[1:] else "")
    elif file.is_file() and file in paths_in("HTML_EXTRA_FILES"):
        address = file.name
    else:
        return fault(f"broken link to {target}" + (" which the Doxyfile does not list" if file.exists() else ""))
    if is_picture:
        return f'<img src="{address}" alt="{words.replace(chr(34), "&quot;")}" style="max-width: 100%"/>'
    return f'<a href="{address}">{inline(page, words)}</a>'


def paths_in(setting: str) -> set[Path]:
    settings = (ROOT / "docs/Doxyfile").read_text(encoding="utf-8")
    return {ROOT / name for names in re.findall(rf"(?m)^{setting} *=(.*)", settings) for name in names.split()}


def inline(page: Path, text: str) -> str:
    def translate(found: re.Match[str]) -> str:
        if found["code"]:
            code = found["code"].replace("\\|", "|") if text.startswith("|") else found["code"]
            return f"<code>{literal(code)}</code>"
        if found["bold"]:
            return f"<b>{inline(page, found['bold'])}</b>"
        if found["target"]:
            return link(page, found["words"], found["target"], bool(found["picture"]))
        return found["address"] or literal(found["escaped"] or found["special"])

    return INLINE.sub(translate, text)


def filtered_page(page: Path) -> Iterator[str]:
    labels = iter([label(page), *(label(page, anchor) for anchor in anchors(page)[1:])])
    for kind, text in pieces(page.read_text(encoding="utf-8")):
        if kind == "heading":
            marks, _, title = text.partition(" ")
            name = next(labels)
            yield f"{marks} {inline(page, title.replace('`', ''))}" + ("" if name == "index" else f" {{#{name}}}")
        elif kind == "fence" and (found := FENCE.fullmatch(text)) and found[3]:
            # Doxygen would link the names of any other language to the C++ ones.
            language = "cpp" if found[3] == "cpp" else "unparsed"
            yield f"{found[1]}{found[2]}{{.{language}}}"
        else:
            yield inline(page, text) if kind == "prose" else text


def undocumented_enumerators(text: str) -> Iterator[str]:
    """Doxygen 1.9.4 does not warn of these. An enumerator needs `///` above it, or `///<` after it."""
    for body in ENUM.findall(INTERNALS.sub("", text)):
        marked = re.sub(r"//.*", "", re.sub(r"///(<?).*", r"@\1", body))
        for before, name, after in re.findall(r"((?:@\s+)*)(\w+)[^,@]*,?\s*(@<)?", marked):
            if not before and not after:
                yield name


def filtered_header(header: Path) -> Iterator[str]:
    text = header.read_text(encoding="utf-8")
    yield text
    # Doxygen passes over the macros of a file that has no comment of its own.
    yield "/// \\file"
    for name in undocumented_enumerators(text):
        yield "/// " + fault(f"undocumented enumerator {name}")


if __name__ == "__main__":
    source = Path(sys.argv[1]).resolve()
    lines = filtered_page(source) if source.suffix == ".md" else filtered_header(source)
    sys.stdout.buffer.write("".join(line + "\n" for line in lines).encode())
