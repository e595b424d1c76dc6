//! Compiles the generated parser and its scanner.

fn main() {
    println!("cargo::rerun-if-changed=src");
    cc::Build::new()
        .include("src")
        .files(["src/parser.c", "src/scanner.c"])
        .warnings(false)
        .compile("pnet-grammar");
}
