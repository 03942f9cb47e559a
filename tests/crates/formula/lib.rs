//! An expression language in a crate of its own, for the tests of `embed!`.

descant::grammar! {
    pub parser Formula(variables: &[(&str, u32)]);

    skip " ";
    token N: u32 = r"[0-9]+";
    token NAME = r"[a-z]+";

    pub value: u32 =
        | #[nonassoc(1)] a:value ">" b:value { (a > b).into() }
        | #[left(2)]     a:value "%" b:value { a.checked_rem(b).ok_or("division by zero")? }
        | "(" value ")"
        | N
        | name:NAME { variables.iter().find(|(known, _)| *known == name).ok_or("no such variable")?.1 };
}
