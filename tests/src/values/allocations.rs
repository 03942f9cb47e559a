//! A parse allocates nothing but the collections that the grammar asks for.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use descant::grammar;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

/// Counts for each thread, since tests run side by side.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn allocations(parse: impl FnOnce() -> bool) -> usize {
    let before = ALLOCATIONS.get();
    assert!(parse());
    ALLOCATIONS.get() - before
}

grammar! {
    parser G;
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token N: f64 = r"[0-9]+(\.[0-9]+)?";
    token ID = r"\p{XID_Start}\p{XID_Continue}*";

    pub check = "[" check* %% "," "]" | N | ID+ | "(" _:N* ")" | "<" list<N> ">";
    pub fold: f64 = mut total:{ 0.0 } (n:expr { total += n })* % "," { total };
    expr: f64 = #[left(1)] a:expr "+" b:expr { a + b } | #[prefix(2)] "-" a:expr { -a } | N;
    pub guarded: &'input str = (#[peek(ID "=")] _:ID "=" | _:ID | "/" | "*")* r"#[a-z]+";
    pub collect: Vec<f64> = N*;
    list<T> = T+ % ",";
}

#[test]
fn a_collection_is_counted() {
    assert_eq!(allocations(|| G::collect().parse("1 2").is_ok()), 1);
    assert_eq!(allocations(|| G::collect().parse("").is_ok()), 0);
}

#[test]
fn repetitions_whose_values_nothing_uses_are_plain_loops() {
    assert_eq!(allocations(|| G::check().parse("[1.5, größe b, [(1 2), <3, 4>], /* c */]").is_ok()), 0);
}

#[test]
fn folds_and_operators_allocate_nothing() {
    assert_eq!(allocations(|| G::fold().parse("1 + -2, 4") == Ok(3.0)), 0);
    assert_eq!(allocations(|| G::fold().parse_prefix("1 2") == Ok((1.0, " 2"))), 0);
    assert_eq!(allocations(|| G::fold().parse_recovering("1").errors.is_empty()), 0);
}

#[test]
fn peeking_and_remembering_scans_allocate_nothing() {
    let text = "a = b/* ".repeat(100) + "#end";
    assert_eq!(allocations(|| G::guarded().parse(&text) == Ok("#end")), 0);
}

#[test]
fn a_syntax_error_allocates_nothing() {
    let deep = "[".repeat(300);
    for text in ["[1 2]", "[", "€", &deep] {
        assert_eq!(allocations(|| G::check().parse(text).is_err()), 0, "{text}");
    }
}

#[test]
fn a_scannerless_choice_allocates_nothing() {
    grammar! {
        #[scannerless] parser Runs;
        pub s = (#[prefer] "a"* "b" "." | "a")* "!";
    }
    for tail in ["!", "?"] {
        let text = "a".repeat(1000) + tail;
        assert_eq!(allocations(|| Runs::s().parse(&text).is_ok() == (tail == "!")), 0);
    }
}
