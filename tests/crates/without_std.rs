//! A grammar compiles in a crate that names neither `std` nor `alloc`.

#![no_std]

descant::grammar! {
    pub parser Numbers;
    skip r"\s+";
    token N: u32 = r"[0-9]+";

    pub sum: u32 = mut total:{ 0 } (n:N { total += n })* { total };
    pub count: usize = all:N* { all.len() };
}

descant::grammar! {
    pub parser Words;
    skip r"(?s)\s|<!--.*?-->";
    token ID = r"[a-z]+";

    pub setting: (&'input str, (&'input str, descant::Span), u32) =
        _:(#[unless(ID "=")] ID)? skipped!() spanned!(ID) "=" embed!(Numbers::sum());
}
