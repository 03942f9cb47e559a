//! descant's benchmarks. Run these in this folder:
//!
//! | command | measures |
//! | --- | --- |
//! | `cargo run --release -- [FOLDER]` | speed, allocations and growth; `--help` lists the filters |
//! | `cargo run --release --no-default-features --features feature-costs` | only what recovery, contextual tokens, `no_skip` and `peek` cost |
//! | `cargo run --release --no-default-features --features small-formats` | only timestamps, addresses, HTTP heads and URIs, against the usual crates |
//! | `cargo run --release --bin build-cost` | build times, program size and the time to expand a large grammar; `--help` lists the rows |
//! | `cargo run --release --no-default-features --features recovery --bin recovery -- $(../examples/proto/check/files)` | what is kept of real `.proto` files after one typo, against grmtools |
//!
//! `contest/` defines the tasks, and `contestants/` holds a crate for each way of solving them.
//! This library is the little that the commands share.

/// Prints the head of a Markdown table whose columns, after the first, hold numbers.
pub fn print_header(corner: &str, columns: &[impl AsRef<str>]) {
    print_row(corner, columns);
    print_row("---", &vec!["---:"; columns.len()]);
}

/// Prints one row of a Markdown table.
pub fn print_row(name: &str, cells: &[impl AsRef<str>]) {
    let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {name} | {} |", cells.join(" | "));
}
