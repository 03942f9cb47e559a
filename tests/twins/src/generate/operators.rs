//! Random tables of operators, and expressions over them.

use crate::random::Random;
use crate::yard::{DIGITS, Fixity, Operator, Shape, Table, Yard};

/// A table without conflicts. Its levels have gaps, and are not written in order.
pub fn operator_table(seed: u64) -> Table {
    use Fixity::{Left, Nonassoc, Postfix, Prefix, Right};
    let random = &mut Random::new(seed);
    let shapes = |signs: &str, brackets: &[Shape]| signs.chars().map(Shape::Sign).chain(brackets.to_vec()).collect();
    let mut prefixes: Vec<Shape> = shapes("~@#$\u{ac}bcdefgh", &[Shape::Brackets('<', '>')]);
    let mut others: Vec<Shape> = shapes("+*/^=!&|%,.", &[Shape::Brackets('?', ':'), Shape::Brackets('[', ']')]);
    random.shuffle(&mut prefixes);
    random.shuffle(&mut others);
    let mut juxtaposes = random.one_in(3);
    if !juxtaposes {
        prefixes.push(Shape::Sign('-'));
        others.push(Shape::Sign('-'));
    }
    let (mut operators, mut level) = (Vec::new(), 0);
    for _ in 0..random.within(3..=6) {
        let fixity = random.pick(&[Left, Right, Nonassoc, Prefix, Postfix]);
        level += random.within(1..=3);
        for _ in 0..random.within(1..=2) {
            let shape = match fixity {
                Prefix => prefixes.pop().unwrap(),
                Left | Right | Nonassoc if random.one_in(2) && std::mem::take(&mut juxtaposes) => Shape::Juxtaposition,
                _ => others.pop().unwrap(),
            };
            operators.push(Operator { fixity, level, shape });
        }
    }
    random.shuffle(&mut operators);
    Table { operators }
}

/// Tokens that can each come next, until the expression is complete or one is drawn that cannot.
pub fn expression(random: &mut Random, table: &Table) -> String {
    let (mut yard, mut text) = (Yard::new(table), String::new());
    let (signs, digits) = (table.signs(), Vec::from_iter(DIGITS.chars()));
    let wanted = random.within(1..=16);
    while text.len() < 40 && (text.len() < wanted || yard.finish().is_none()) {
        let sign = if random.one_in(3) { random.pick(&digits) } else { random.pick(&signs) };
        match yard.take(sign) {
            Some(next) => yard = next,
            None if random.one_in(40) => return format!("{text}{sign}"),
            None => continue,
        }
        text.push(sign);
    }
    text
}
