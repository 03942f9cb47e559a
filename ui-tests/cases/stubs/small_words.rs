// The stubs give each word its type: only the unknown rule and the one real mistake are reported.
use descant::Span;

descant::grammar! {
    parser Number;
    token N: u32 = r"[0-9]+";
    pub number: u32 = N;
}

descant::grammar! {
    parser G;
    skip r"\s+";
    token NAME = r"[a-z]+";

    pub setting: (&'input str, Span, u32) =
        | #[unless(NAME ":")] gap:skipped!() (_, span):spanned!(NAME) "=" value:embed!(Number::number()) {
            (gap.trim(), span, value.pow(2))
        }
        | name:spanned!(NAME) ":" { let wrong: u32 = name.1; (name.0, name.1, wrong) };
    pub unfinished = missing;
}

fn main() {
    let _: u32 = G::setting().parse("a = 1").unwrap().2;
}
