descant::grammar! {
    parser G(names: Vec<String>);

    pub count: usize = "all" { names.len() } | #[when(!names.is_empty())] "others" { names.len() - 1 };
}

fn main() {
    let _ = G::count(Vec::new()).parse("all");
}
