//! Ranges of semantic versions, as Cargo reads them. `version` is the grammar of Semantic Versioning 2.0.0.

#[derive(Debug, PartialEq)]
pub struct Comparator<'a> {
    pub operator: Option<&'a str>,
    pub version: Version<'a>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Version<'a> {
    /// Major, minor and patch, as far as they are given.
    pub numbers: Vec<u64>,
    pub has_wildcard: bool,
    pub pre_release: Option<&'a str>,
}

descant::grammar! {
    #[scannerless]
    pub parser Semver;

    skip " ";
    pattern NUMBER = r"0|[1-9][0-9]*";
    #[label("a number")] token N: u64 = r"(?&NUMBER)";
    #[label("a number")] token NUMERIC = r"(?&NUMBER)";
    #[label("an identifier")] token ALPHANUMERIC = r"[0-9]*[A-Za-z-][0-9A-Za-z-]*";
    #[label("a number")] token DIGITS = r"[0-9]+";

    /// As in `>=1.2.3-rc.1, <2`. A version must satisfy all the comparators, and `*` has none.
    pub range: Vec<Comparator<'input>> = wildcard { Vec::new() } | comparator+ % ",";

    comparator: Comparator<'input> =
        operator:("=" | ">" | ">=" | "<" | "<=" | "~" | "^")? version:(version | partial) {
            Comparator { operator, version }
        };

    #[skip()]
    partial: Version<'input> =
        | numbers:N*[1..=2] % "."          { Version { numbers, ..Version::default() } }
        | major:N ("." wildcard)*[1..=2]   { Version { numbers: vec![major], has_wildcard: true, pre_release: None } }
        | numbers:(N ".")*[2] wildcard     { Version { numbers: numbers.into(), has_wildcard: true, pre_release: None } };
    wildcard = "*" | "x" | "X";

    #[skip()]
    version: Version<'input> = core:N*[3] % "." pre_release:("-" pre_release)? ("+" build)? {
        Version { numbers: core.into(), has_wildcard: false, pre_release }
    };
    pre_release: &'input str = _:(ALPHANUMERIC | NUMERIC)+ % ".";
    build = (ALPHANUMERIC | DIGITS)+ % ".";
}
