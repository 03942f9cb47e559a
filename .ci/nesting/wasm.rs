//! Two recursive grammars for `wasm.mjs`. Each function says whether `levels` of nesting are accepted.

descant::grammar! {
    parser Lists;
    pub list = "[" list* "]";
}

#[unsafe(no_mangle)]
extern "C" fn lists(levels: usize, max_depth: usize) -> bool {
    let text = "[".repeat(levels) + &"]".repeat(levels);
    Lists::list().max_depth(max_depth).parse(&text).is_ok()
}

#[unsafe(no_mangle)]
extern "C" fn sums(levels: usize, max_depth: usize) -> bool {
    let text = "(".repeat(levels) + "1" + &")".repeat(levels);
    nesting::Nesting::sum().max_depth(max_depth).parse(&text).is_ok()
}
