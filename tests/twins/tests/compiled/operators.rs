//! Operators against the shunting-yard: the tree, or the place of the error and what could have come there.

use descant_twins::generate;
use descant_twins::random::Random;
use descant_twins::reading::{Failure, Found};
use descant_twins::yard::{Table, Yard};

use crate::parsers::failure;

type Parse = fn(&str) -> Result<String, descant::Error>;

#[test]
fn operators_agree_with_the_shunting_yard() {
    let subjects: &[(u64, Parse)] = &include!(concat!(env!("OUT_DIR"), "/operators.rs"));
    let (mut trees, mut errors) = (0, 0);
    for &(seed, parse) in subjects {
        let (table, random) = (generate::operator_table(seed), &mut Random::new(seed));
        for _ in 0..500 {
            let text = generate::expression(random, &table);
            let wanted = by_yard(&table, &text);
            assert_eq!(parse(&text).map_err(|error| failure(&error)), wanted, "{text:?} by\n{table}");
            *if wanted.is_ok() { &mut trees } else { &mut errors } += 1;
        }
    }
    assert!(trees > 2000 && errors > 2000, "{trees} trees and {errors} errors leave one of them hardly tested");
}

fn by_yard(table: &Table, text: &str) -> Result<String, Failure> {
    let fail = |yard: &Yard<'_>, start, found| Failure { start, found, expected: expected(table, yard) };
    let mut yard = Yard::new(table);
    for (start, sign) in text.char_indices() {
        yard = yard.take(sign).ok_or_else(|| fail(&yard, start, Found::Token { end: start + sign.len_utf8() }))?;
    }
    yard.finish().ok_or_else(|| fail(&yard, text.len(), Found::End))
}

fn expected(table: &Table, yard: &Yard<'_>) -> Vec<String> {
    let signs = table.signs().into_iter().filter(|&sign| yard.take(sign).is_some());
    let mut names = Vec::from_iter(signs.map(|sign| format!("\"{sign}\"")));
    names.extend(yard.take('1').map(|_| "DIGIT".to_owned()));
    names.extend(yard.finish().map(|_| "$".to_owned()));
    names.sort();
    names
}
