// Positions count characters, and what a target would interpolate stays text.
for text in ["", "a", "héllo wörld", "  pad\t", "日本語😀", "a\"b\\c #{x} ${y} <?"] {
    print(`${text.len()} ${text.sub_string(1, 3)} ${text.sub_string(2)} ${text.index_of("l")}`);
    print(`${text.contains("")} ${text.starts_with("h")} ${text.ends_with("d")} ${text < "b"}`);
    let changed = text;
    changed.trim();
    changed.replace("l", "LL");
    print(`[${changed}] ${text.split("l")}`);
}
