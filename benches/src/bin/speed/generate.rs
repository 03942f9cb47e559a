//! Seeded inputs, the same on every run.

use std::fmt::Write;
use std::iter::repeat_with;

use fastrand::Rng;
use serde_json::{Value, json};

pub const SEED: u64 = 1;

/// Like canada.json: pairs of long floats, without blanks.
pub fn map() -> String {
    let rng = &mut Rng::with_seed(SEED);
    let point = |rng: &mut Rng| json!([-55.0 - 40.0 * rng.f64(), 42.0 + 40.0 * rng.f64()]);
    let rings = array(480, rng, |rng| array(rng.usize(10..220), rng, point));
    json!({ "type": "Polygon", "coordinates": rings }).to_string()
}

/// Like citm_catalog.json: small objects of integers, and mostly indentation.
pub fn catalog() -> String {
    let rng = &mut Rng::with_seed(SEED);
    let id = |rng: &mut Rng| rng.u32(100_000_000..400_000_000);
    let area = |rng: &mut Rng| json!({ "areaId": id(rng), "blockIds": [] });
    let category = |rng: &mut Rng| json!({ "areas": array(rng.usize(1..18), rng, area), "seatCategoryId": id(rng) });
    let performances = array(300, rng, |rng| {
        json!({
            "id": id(rng),
            "logo": null,
            "name": prose(3, rng),
            "seatCategories": array(rng.usize(1..7), rng, category),
            "start": rng.u64(1_300_000_000_000..1_400_000_000_000),
        })
    });
    // serde_json indents by two spaces, and the original by four.
    format!("{:#}", json!({ "performances": performances })).replace("  ", "    ")
}

/// Like twitter.json: many keys, and strings with escapes and several scripts.
pub fn posts() -> String {
    let rng = &mut Rng::with_seed(SEED);
    let statuses = array(750, rng, |rng| {
        let id = rng.u64(1 << 58..1 << 59);
        json!({
            "id": id,
            "id_str": id.to_string(),
            "text": prose(rng.usize(3..40), rng),
            "truncated": rng.bool(),
            "in_reply_to_status_id": null,
            "entities": { "hashtags": array(rng.usize(..3), rng, |rng| prose(1, rng).into()) },
            "user": {
                "screen_name": prose(1, rng),
                "description": prose(rng.usize(..25), rng),
                "followers_count": rng.u32(..5000),
                "profile_image_url": format!("https://example.com/images/{id}.png"),
                "profile_use_background_image": rng.bool(),
                "utc_offset": null,
            },
        })
    });
    format!("{:#}", json!({ "statuses": statuses }))
}

/// One expression of about a megabyte.
pub fn expression() -> String {
    let mut text = String::new();
    write_operands(&mut text, 80_000, 8, &mut Rng::with_seed(SEED));
    text
}

/// 20,000 versions, one a line. A third have a pre-release.
pub fn versions() -> String {
    let rng = &mut Rng::with_seed(SEED);
    let line = || {
        let release = format!("{}.{}.{}", rng.u8(..10), rng.u8(..100), rng.u8(..30));
        match rng.u8(..3) {
            0 => format!("{release}-{}.{}\n", pick(&["alpha", "beta", "rc"], rng), rng.u8(1..12)),
            _ => release + "\n",
        }
    };
    repeat_with(line).take(20_000).collect()
}

fn write_operands(text: &mut String, count: usize, levels_left: u32, rng: &mut Rng) {
    for index in 0..count {
        if index > 0 {
            text.push_str(pick(&[" + ", " - ", " * "], rng));
        }
        if rng.u8(..16) == 0 {
            text.push('-');
        }
        if levels_left > 0 && rng.u8(..6) == 0 {
            text.push('(');
            write_operands(text, rng.usize(2..6), levels_left - 1, rng);
            text.push(')');
        } else {
            write!(text, "{}", rng.u32(1..10_000)).expect("a `String` takes any text");
        }
    }
}

fn array(length: usize, rng: &mut Rng, item: impl Fn(&mut Rng) -> Value) -> Value {
    repeat_with(|| item(rng)).take(length).collect()
}

fn prose(words: usize, rng: &mut Rng) -> String {
    #[rustfmt::skip]
    const WORDS: &[&str] = &[
        "the", "choir", "sings", "above", "melody", "tonight", "@alto", "#encore", "scène", "🎵",
        "こんにちは", "今日は音楽会です", "ありがとうございます", "合唱", "\"bravo\"", "fine.\n",
    ];
    let words: Vec<_> = repeat_with(|| pick(WORDS, rng)).take(words).collect();
    words.join(" ")
}

pub fn pick(choices: &[&'static str], rng: &mut Rng) -> &'static str {
    choices[rng.usize(..choices.len())]
}
