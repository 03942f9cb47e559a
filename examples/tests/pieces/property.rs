//! What `is_incomplete` and `parse_partial` promise, checked on sound samples and on seeded changes to them.

/// `DESCANT_PIECES_ROUNDS` asks for more changed texts of each sample than this.
const ROUNDS: usize = 40;
/// How many characters past a change the text is cut, at each of them.
const REACH: usize = 12;

#[derive(Debug)]
pub struct Failure {
    is_incomplete: bool,
}

impl<E> From<descant::Error<E>> for Failure {
    fn from(error: descant::Error<E>) -> Self {
        Self { is_incomplete: error.is_incomplete() }
    }
}

/// A value as text, and the number of bytes that it took.
type Value = (String, usize);
type Parse<'a, T> = &'a dyn Fn(&str) -> Result<T, Failure>;

pub fn check(samples: &[&str], whole: Parse<()>, prefix: Parse<Value>, partial: Parse<Option<Value>>) {
    let rounds = std::env::var("DESCANT_PIECES_ROUNDS").map_or(ROUNDS, |rounds| rounds.parse().unwrap());
    let (mut random, mut firm_errors) = (Random(14), 0);
    // Feeds `text` up to each of the `cuts` in turn. What is settled at one cut must hold at all later ones.
    let mut feed = |text: &str, cuts: &mut dyn Iterator<Item = usize>| {
        let (mut wrong_since, mut settled) = (None, None);
        for text in cuts.chain([text.len()]).map(|cut| &text[..cut]) {
            let is_wrong = whole(text).is_err_and(|failure| !failure.is_incomplete);
            assert!(is_wrong || wrong_since.is_none(), "{wrong_since:?} is called wrong, and {text:?} is not");
            wrong_since = wrong_since.or(is_wrong.then_some(text));

            let answer = partial(text).map_err(drop).transpose();
            assert!(settled.is_none() || answer == settled, "{text:?}: {settled:?} became {answer:?}");
            if let Some(answer) = &answer {
                assert_eq!(*answer, prefix(text).map_err(drop), "{text:?}");
            }
            settled = answer;
        }
        firm_errors += usize::from(wrong_since.is_some());
    };
    for sample in samples {
        assert!(whole(sample).is_ok(), "{sample:?} is not sound");
        feed(sample, &mut cuts(sample, 0));
        let places: Vec<_> = cuts(sample, 0).chain([sample.len()]).collect();
        for _ in 0..rounds {
            // The sample goes on from another place, and perhaps from a third.
            let mut pick = || places[random.below(places.len())];
            let (head, middle, tail) = (&sample[..pick()], &sample[pick()..], &sample[pick()..]);
            let middle: String = middle.chars().take(random.below(REACH)).collect();
            let text = format!("{head}{middle}{tail}");
            feed(&text, &mut cuts(&text, head.len()).take(2 * REACH));
        }
    }
    assert!(firm_errors > 0, "no error was called firm");
}

fn cuts(text: &str, from: usize) -> impl Iterator<Item = usize> {
    (from..text.len()).filter(|&cut| text.is_char_boundary(cut))
}

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }
}
