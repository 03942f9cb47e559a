//! Token automata against the regex crate's engine: in longest-match mode, and as it is for lazy patterns.

use descant_analyser::lexer::{self, DEAD, Fault, FaultKind, Lexer, Unit};
use descant_frontend::resolve::TokenId;
use descant_frontend::support::ids::Id;
use descant_twins::generate;
use descant_twins::pattern::Pattern;
use descant_twins::random::Random;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use super::with_resolved;

#[test]
fn patterns_of_text_take_the_same_longest_matches() {
    check_longest_matches(Unit::Char, generate::pattern, 300);
}

#[test]
fn patterns_of_bytes_take_the_same_longest_matches() {
    check_longest_matches(Unit::Byte, generate::byte_pattern, 150);
}

#[test]
fn lazy_patterns_match_what_the_regex_crate_matches() {
    let (mut matches, mut not_longest) = (0, 0);
    for seed in 0..900 {
        let (random, is_text) = (&mut Random::new(seed), seed % 3 > 0);
        let [before, repeated, after] = [1, 2, 2].map(|depth| expression(random, depth));
        let regex = format!("{before}(?:{repeated}){}(?:{after})", random.pick(&["*?", "+?", "??", "{1,3}?"]));
        let config = syntax::Config::new().unicode(is_text).utf8(is_text);
        let engine = PikeVM::builder().syntax(config).build(&regex).unwrap();
        let mut cache = engine.create_cache();
        let mut first_match =
            |text: &str| engine.find(&mut cache, Input::new(text).anchored(Anchored::Yes)).map(|found| found.end());
        if first_match("").is_some() {
            continue;
        }
        // The rival shares the automaton, and must still take its longest match.
        let input = if is_text { "" } else { "#[input(bytes)]" };
        let tokens = format!(r#"#[priority(1)] token LAZY = r"{regex}"; token RIVAL = r"c|cab*";"#);
        let Some(lexer) = build(&format!("{input} parser G; {tokens} pub s = LAZY | RIVAL;")) else { continue };
        for _ in 0..30 {
            let text = random.several(1..=8, |random| random.pick(&["a", "a", "b", "b", "c", "é"])).concat();
            let rival = match text.strip_prefix("ca") {
                Some(rest) => Some(text.len() - rest.trim_start_matches('b').len()),
                None => text.starts_with('c').then_some(1),
            };
            let lazy = first_match(&text);
            let wanted = if lazy >= rival { lazy.zip(Some(TokenId(1))) } else { rival.zip(Some(TokenId(2))) };
            assert_eq!(longest_match(&lexer, text.as_bytes()), wanted, "{regex} on {text}");
            matches += usize::from(lazy.is_some());
            not_longest += usize::from(lazy.is_some_and(|end| end < text.len()));
        }
    }
    assert!(matches > 3000 && not_longest > 2000, "only {matches} texts match, {not_longest} of them in part");
}

/// A regular expression over few letters, with greedy and lazy repetitions, of empty parts too.
fn expression(random: &mut Random, depth: usize) -> String {
    let inner = |random: &mut Random| expression(random, depth - 1);
    match if depth == 0 { 0 } else { random.below(4) } {
        0 => random.pick(&["a", "b", "ab", "[ab]", ".", "é", "(?u:[^a])", ""]).to_owned(),
        1 => random.several(2..=3, inner).concat(),
        2 => format!("(?:{})", random.several(2..=3, inner).join("|")),
        _ => {
            let count = random.pick(&["*", "+", "?", "{2,}", "{0,2}"]);
            format!("(?:{}){count}{}", inner(random), random.pick(&["", "?"]))
        }
    }
}

#[test]
fn a_pattern_is_refused_exactly_if_it_matches_the_empty_text() {
    for seed in 0..500 {
        let pattern = generate::pattern(&mut Random::new(seed));
        let is_refused = with_resolved(&source(Unit::Char, &[(&pattern, 0)]), |grammar| {
            lexer::build(grammar).is_err_and(|faults| matches!(faults[0], Fault::Pattern(_, FaultKind::MatchesEmpty)))
        });
        assert_eq!(is_refused, pattern.matches(b""), "{}", pattern.source());
    }
}

#[test]
fn two_patterns_tie_exactly_if_some_text_matches_both() {
    let mut ties = 0;
    for seed in 0..400 {
        let patterns = distinct_tokens(&mut Random::new(seed), generate::pattern, 2);
        let source = source(Unit::Char, &[(&patterns[0], 0), (&patterns[1], 0)]);
        let Some(lexer) = build(&source) else { continue };
        let (ours, theirs) = (lexer.ties.first(), patterns[0].common_text(&patterns[1]));
        assert_eq!(ours.is_some(), theirs.is_some(), "{source}");
        if let Some((ours, theirs)) = ours.zip(theirs) {
            assert!(patterns.iter().all(|pattern| pattern.matches(&ours.text)), "{:?} in\n{source}", ours.text);
            let length = |text| Unit::Char.codes(text).len();
            assert!(length(&ours.text) <= length(&theirs), "{:?} is not the shortest in\n{source}", ours.text);
            ties += 1;
        }
    }
    assert!(ties > 20, "only {ties} ties were tested");
}

#[test]
fn tokens_say_which_texts_they_share() {
    let tokens = r#"token ID = r"[a-z]+"; token IF = "if"i; token LESS = "<"; token AT_MOST = "<="; token DO = "do";"#;
    let tokens = build(&format!("parser G; {tokens} pub s = ID;")).unwrap().tokens;
    let [id, any_case_if, less, at_most, lower_case_do] = [1, 2, 3, 4, 5].map(TokenId::new);
    assert_eq!(tokens.common_text(id, any_case_if), Some(b"if".to_vec()));
    assert_eq!(tokens.common_text(less, at_most), None);
    assert!(tokens.can_compete(less, at_most) && tokens.can_compete(at_most, less) && !tokens.can_compete(less, id));
    assert!(tokens.covers(id, lower_case_do) && !tokens.covers(id, any_case_if) && !tokens.covers(lower_case_do, id));
    assert!(tokens.matches(any_case_if, b"iF") && !tokens.matches(at_most, b"<"));
}

#[test]
fn a_keyword_ends_in_two_cased_letters() {
    with_resolved(r#"parser G; pub s = "say" "1não" "M" "月日" "a_" "x1" "if(" r"ab";"#, |grammar| {
        let keywords = grammar.tokens.iter().filter(|&(token, _)| lexer::is_keyword(token, grammar));
        assert_eq!(Vec::from_iter(keywords.map(|(_, token)| token.name.as_str())), [r#""say""#, r#""1não""#]);
    });
}

#[test]
fn a_pattern_ties_with_all_its_rivals_at_once() {
    let source = |attribute| {
        let tokens = r#"token A = r"a+"; token B = r"b+"; token C = r"c+";"#;
        format!(r#"parser G; {tokens} {attribute} token REST = r".+"; pub s = A | B | C | REST;"#)
    };
    assert_eq!(build(&source("")).unwrap().ties.len(), 3);
    with_resolved(&source("#[contextual]"), |grammar| {
        let (mut lexer, analysis) = (lexer::build(grammar).ok().unwrap(), descant_analyser::analysis::analyse(grammar));
        lexer.settle_ties(grammar, &analysis);
        assert_eq!(lexer.ties.len(), 3);
    });
}

#[test]
fn a_guard_settles_no_tie_but_its_own_however_many_there_are() {
    let each = |part: fn(usize) -> String| String::from_iter((0..60).map(part));
    let tokens = each(|index| format!(r#"token T{index} = r"{index}";"#));
    let guarded = format!("#[when(true)] ANY {}", each(|index| format!("| T{index}")));
    let rules = format!("pub guarded = {guarded}; pub open = ANY | T59;");
    with_resolved(&format!(r#"#[contextual] parser G; {tokens} token ANY = r"[0-9]+"; {rules}"#), |grammar| {
        let mut lexer = lexer::build(grammar).ok().unwrap();
        lexer.settle_ties(grammar, &descant_analyser::analysis::analyse(grammar));
        assert!(!lexer.ties.is_empty(), "nothing decides `59` in `open`");
    });
}

#[test]
fn a_literal_piece_means_what_the_literal_means() {
    let lexer = build(r#"parser G; pattern K = "k \u{a0}"i; token T = r"(?x) (?&K)"; pub s = T;"#).unwrap();
    let matches = |text: &str| longest_match(&lexer, text.as_bytes()).is_some();
    assert!(matches("k \u{a0}") && matches("K \u{a0}"));
    assert!(!matches("k") && !matches("k ") && !matches("\u{212a} \u{a0}"), "U+212A folds to `k`, but is not ASCII");
}

fn check_longest_matches(unit: Unit, make: fn(&mut Random) -> Pattern, seeds: u64) {
    let mut matches = 0;
    for seed in 0..seeds {
        let random = &mut Random::new(seed);
        let count = random.within(1..=4);
        let patterns = distinct_tokens(random, make, count);
        // Each has a higher priority than those before it.
        let source = source(unit, &Vec::from_iter(patterns.iter().zip(0..)));
        let Some(lexer) = build(&source) else { continue };
        for _ in 0..20 {
            let text = text(random, unit, &patterns);
            let each =
                patterns.iter().zip(1..).filter_map(|(pattern, id)| Some((pattern.longest(&text)?, TokenId::new(id))));
            let wanted = each.max();
            assert_eq!(longest_match(&lexer, &text), wanted, "{} in\n{source}", text.escape_ascii());
            if let Some((_, token)) = wanted {
                assert!(lexer.first_bytes[token].contains(text[0]), "{} in\n{source}", text.escape_ascii());
                matches += 1;
            }
        }
    }
    assert!(matches > 10 * seeds, "only {matches} texts have a match");
}

fn distinct_tokens(random: &mut Random, make: fn(&mut Random) -> Pattern, count: usize) -> Vec<Pattern> {
    let mut patterns = Vec::new();
    while patterns.len() < count {
        let pattern = make(random);
        if !pattern.matches(b"") && !patterns.contains(&pattern) {
            patterns.push(pattern);
        }
    }
    patterns
}

fn source(unit: Unit, tokens: &[(&Pattern, usize)]) -> String {
    let input = if unit == Unit::Byte { "#[input(bytes)]" } else { "" };
    let declare = |(index, (pattern, priority)): (usize, &(&Pattern, usize))| {
        format!("#[priority({priority})] token T{index} = r\"{}\";\n", pattern.source())
    };
    format!("{input} parser G;\n{}pub s = T0;", String::from_iter(tokens.iter().enumerate().map(declare)))
}

/// `None` for the few that have too many states.
pub fn build(source: &str) -> Option<Lexer> {
    with_resolved(source, |grammar| match lexer::build(grammar) {
        Ok(lexer) => Some(lexer),
        Err(faults) if matches!(faults[0], Fault::Pattern(_, FaultKind::TooManyStates)) => None,
        Err(_) => panic!("a sound pattern is refused in\n{source}"),
    })
}

/// Samples of the patterns in a row, sometimes with something else between them.
fn text(random: &mut Random, unit: Unit, patterns: &[Pattern]) -> Vec<u8> {
    let piece = |random: &mut Random| match random.below(6) {
        0 if unit == Unit::Byte => vec![random.pick(&[0x80, 0xBF, 0xC3, 0xFF])],
        0 | 1 => generate::any_text(random).into_bytes(),
        _ => {
            let pattern = random.pick(patterns);
            generate::sample(random, &pattern).into_bytes()
        }
    };
    random.several(1..=3, piece).concat()
}

pub fn longest_match(Lexer { automaton, global, .. }: &Lexer, text: &[u8]) -> Option<(usize, TokenId)> {
    let (unit, mut state, mut length, mut longest) = (automaton.alphabet.unit, *global, 0, None);
    for code in unit.codes(text) {
        state = automaton.step(state, automaton.alphabet.class(code));
        length += unit.encode(code).len();
        if state == DEAD {
            break;
        }
        longest = automaton.states[state].token().map(|token| (length, token)).or(longest);
    }
    longest
}
