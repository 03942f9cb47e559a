descant::grammar! {
    parser G;
    pub no_parser = "a" embed!();
    pub two_parsers = "a" embed!(A::a(), B::b());
    pub no_item = spanned!();
    pub an_argument = skipped!("a") "a";
    pub no_parentheses = "a" skipped! "b";
    pub no_items = #[unless] "a" | "b";
    pub twice = #[unless("a" "b")] #[unless("a" "c")] "a" | "b";
    pub no_choice = "a" #[unless("b" "c")] "b";
}

fn main() {}
