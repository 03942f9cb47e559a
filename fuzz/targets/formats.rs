//! A `#[scannerless]` grammar whose choices look far ahead, with skips, guards, operators, recovery and a tree.

descant::grammar! {
    #[scannerless]
    #[tree]
    #[allow(shadowed)]
    pub parser Formats;

    skip r" +";
    skip r"(?s)<!--.*?-->";
    token WORD = r"[a-zé]+";
    token DIGIT = r"[0-9]";
    token N: usize = r"[0-9]+";

    pub(crate) lines = line* %% "\n";
    #[recover]
    line =
        | address
        | date
        | "=" sum
        | "#" length:N ":" take!(length)
        | "!" embed!(super::features::Chess::turn())
        | "'" skipped!() (#[unless("''")] r"[^ \n<]")* "''";
    #[no_skip]
    address = (WORD (":" WORD)? "@")? WORD+ % "." (":" N)?;
    #[no_skip]
    date = DIGIT*[4] "-" DIGIT*[2] | DIGIT*[1..=2] "/" DIGIT*[2..=4];
    sum =
        | #[left(1)] spanned!(sum) "+" sum
        | #[right(2)] sum "++" sum
        | #[prefix(3)] "-" sum
        | #[peek("(" WORD ")" "=>")] "(" WORD ")" "=>" N
        | "(" sum ")"
        | WORD
        | N;
}
