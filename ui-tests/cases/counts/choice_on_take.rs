descant::grammar! {
    parser G;
    pub alternative = "a" (take!(1) | "b");
    pub after_an_option = sign take!(2);
    sign = "-"?;
    pub repeated = take!(4)*;
    pub in_a_peek = #[peek(take!(1) "a")] "a" "a" | "a";
}

fn main() {}
