//! Ranges of semantic versions, as Cargo reads them.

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
    #[contextual]
    pub parser Semver;

    skip " ";
    pattern PART = r"0|[1-9][0-9]*|[0-9]*[A-Za-z-][0-9A-Za-z-]*";
    #[label("a number")] token N: u64 = r"0|[1-9][0-9]*";
    #[label("a pre-release")] token PRE_RELEASE = r"(?&PART)(\.(?&PART))*";
    #[label("build metadata")] token BUILD = r"[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*";

    /// As in `>=1.2.3-rc.1, <2`. A version must satisfy all the comparators, and `*` has none.
    pub range: Vec<Comparator<'input>> = wildcard { Vec::new() } | comparator+ % ",";

    comparator: Comparator<'input> =
        operator:("=" | ">" | ">=" | "<" | "<=" | "~" | "^")? version:version { Comparator { operator, version } };

    #[no_skip]
    version: Version<'input> = major:N mut it:{ Version { numbers: vec![major], ..Version::default() } }
        ("." ( wildcard ("." wildcard)? { it.has_wildcard = true; }
             | minor:N { it.numbers.push(minor); }
               ("." ( wildcard { it.has_wildcard = true; }
                    | patch:N pre:("-" PRE_RELEASE)? ("+" _:BUILD)?
                      { it.numbers.push(patch); it.pre_release = pre; } ))? ))?
        { it };

    wildcard = "*" | "x" | "X";
}
