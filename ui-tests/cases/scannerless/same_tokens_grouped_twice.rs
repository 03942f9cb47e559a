descant::grammar! {
    #[scannerless]
    parser Runs;

    pub runs = ("a"* "b" "." | "a")* "!";
}

descant::grammar! {
    #[scannerless]
    parser Conditions;
    skip " ";
    token N = r"[0-9]+";

    pub statement = "if" N statement ("else" statement)? | N;
}

fn main() {}
