//! Each format against its specification's examples, and against another reader on seeded changes to those.

use std::net::{Ipv4Addr, Ipv6Addr};

use chrono::{DateTime, Datelike, Timelike};
use fluent_uri::pct_enc::EStr;
use fluent_uri::{UriRef, component};
use semver::{Op, VersionReq};

use crate::address::Ip;
use crate::duration::{Duration, Iso8601};
use crate::range::{Comparator, Semver};
use crate::timestamp::{Rfc3339, Timestamp};
use crate::uri::{Authority, Host, Rfc3986, Uri};

/// Compares two readers on the `examples`, which must be sound, and on texts made by changing those a little.
fn compare<T: PartialEq + std::fmt::Debug>(
    examples: &[&str],
    alphabet: &str,
    ours: impl Fn(&str) -> Option<T>,
    theirs: impl Fn(&str) -> Option<T>,
) {
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    let mut accepted = 0;
    for example in examples {
        assert!(ours(example).is_some(), "{example:?} is refused");
        assert_eq!(ours(example), theirs(example), "{example:?}");
    }
    for _ in 0..20_000 {
        let mut text = examples[below(examples.len())].to_owned();
        for _ in 0..=below(3) {
            let start = below(text.len() + 1);
            let (end, new) = (text.len().min(start + below(3)), below(alphabet.len()));
            text.replace_range(start..end, &alphabet[new..new + below(4).min(1)]);
        }
        let value = ours(&text);
        assert_eq!(value, theirs(&text), "{text:?}");
        accepted += usize::from(value.is_some());
    }
    assert!((500..19_500).contains(&accepted), "{accepted} texts are accepted, which proves little");
}

#[test]
fn timestamps_agree_with_chrono() {
    let examples = [
        "1985-04-12T23:20:50.52Z",
        "1996-12-19T16:39:57-08:00",
        "1990-12-31T23:59:60Z",
        "1990-12-31T15:59:60-08:00",
        "1937-01-01T12:00:27.87+00:20",
        "2000-02-29t00:00:00.1234567891z",
    ];
    let chrono = |text: &str| {
        let it = DateTime::parse_from_rfc3339(text).ok()?;
        // chrono counts a leap second in the nanoseconds.
        let (leap, nanoseconds) = (it.nanosecond() / 1_000_000_000, it.nanosecond() % 1_000_000_000);
        Some(Timestamp {
            date: (it.year() as u16, it.month() as u8, it.day() as u8),
            time: (it.hour() as u8, it.minute() as u8, (it.second() + leap) as u8),
            nanoseconds,
            minutes_east: (it.offset().local_minus_utc() / 60) as i16,
        })
    };
    compare(&examples, "0011223456789-+:.TZ", |text| Rfc3339::timestamp().parse(text).ok(), chrono);
}

#[test]
fn durations_agree_with_a_reader_by_hand() {
    let units = |mut rest: &str, letters: &str| {
        let mut values = [0; 3];
        let is_empty = rest.is_empty();
        for (value, letter) in values.iter_mut().zip(letters.chars()) {
            if let Some((digits, after)) = rest.split_once(letter) {
                (*value, rest) = (digits.parse::<u32>().ok()?.into(), after);
            }
        }
        (rest.is_empty() && !is_empty).then_some(values)
    };
    let by_hand = |text: &str| {
        let rest = text.strip_prefix('P')?;
        let (date, time) = match (rest.strip_suffix('W'), rest.split_once('T')) {
            (Some(weeks), _) => ([0, 0, 7 * u64::from(weeks.parse::<u32>().ok()?)], [0; 3]),
            (_, None) => (units(rest, "YMD")?, [0; 3]),
            (_, Some(("", time))) => ([0; 3], units(time, "HMS")?),
            (_, Some((date, time))) => (units(date, "YMD")?, units(time, "HMS")?),
        };
        Some(Duration { date, time })
    };
    let ours = |text: &str| Iso8601::duration().parse(text).ok();
    assert_eq!(ours("P3Y6M4DT12H30M5S"), Some(Duration { date: [3, 6, 4], time: [12, 30, 5] }));
    compare(
        &["P3Y6M4DT12H30M5S", "P23DT23H", "P4Y", "PT0S", "P1M", "PT1M", "P2W", "P1Y2D"],
        "019PYMWDTHS",
        ours,
        by_hand,
    );
}

#[test]
fn addresses_agree_with_the_standard_library() {
    let v4 = ["192.0.2.1", "0.0.0.0", "255.255.255.255"];
    compare(&v4, "0012569.", |text| Ip::v4().parse(text).ok(), |text| text.parse::<Ipv4Addr>().ok());
    let v6 = [
        "ABCD:EF01:2345:6789:ABCD:EF01:2345:6789",
        "2001:DB8:0:0:8:800:200C:417A",
        "2001:DB8::8:800:200C:417A",
        "FF01::101",
        "::1",
        "::",
        "0:0:0:0:0:FFFF:129.144.52.38",
        "::13.1.68.3",
    ];
    compare(&v6, "0129aF::.", |text| Ip::v6().parse(text).ok(), |text| text.parse::<Ipv6Addr>().ok());
    let forms = Vec::from_iter(every_form_of_ipv6());
    let forms = Vec::from_iter(forms.iter().map(String::as_str));
    compare(&forms, "0129aF::.", |text| Ip::v6().parse(text).ok(), |text| text.parse::<Ipv6Addr>().ok());
}

/// An address for each number of groups before and after `::`, also with an IPv4 address for the last two.
fn every_form_of_ipv6() -> impl Iterator<Item = String> {
    const GROUPS: [&str; 7] = ["1", "20", "a", "255", "0db8", "FFFF", "256"];
    let counts = (0..8).flat_map(|before| (0..8 - before).map(move |after| (before, after)));
    counts.flat_map(|(before, after)| {
        let address = |tail: &[&str]| format!("{}::{}", GROUPS[..before].join(":"), tail.join(":"));
        let with_v4 = (after >= 2).then(|| address(&[&GROUPS[2..after], &["1.20.255.0"]].concat()));
        with_v4.into_iter().chain([address(&GROUPS[7 - after..])])
    })
}

fn with_fluent_uri(text: &str) -> Option<Uri<'_>> {
    let uri = UriRef::parse(text).ok()?;
    let authority = uri.authority().map(|it| Authority {
        user: it.userinfo().map(EStr::as_str),
        host: match it.host_parsed() {
            component::Host::Ipv4 { .. } => Host::Ipv4(it.host()),
            component::Host::Ipv6 { .. } => Host::Ipv6(it.host().trim_matches(['[', ']'])),
            component::Host::IpvFuture { .. } => Host::IpFuture(it.host().trim_matches(['[', ']'])),
            component::Host::RegName(name) => Host::Name(name.as_str()),
        },
        port: it.port().map(EStr::as_str),
    });
    let (query, fragment) = (uri.query().map(EStr::as_str), uri.fragment().map(EStr::as_str));
    Some(Uri { scheme: uri.scheme().map(|it| it.as_str()), authority, path: uri.path().as_str(), query, fragment })
}

#[test]
fn uris_agree_with_the_fluent_uri_crate() {
    let examples = [
        "ftp://ftp.is.co.za/rfc/rfc1808.txt",
        "ldap://[2001:db8::7]/c=GB?objectClass?one",
        "mailto:John.Doe@example.com",
        "news:comp.infosystems.www.servers.unix",
        "tel:+1-816-555-1212",
        "telnet://192.0.2.16:80/",
        "urn:oasis:names:specification:docbook:dtd:xml:4.1.2",
        "foo://u:p@example.com:8042/over/there?name=ferret#nose",
        "g:h",
        "//g",
        "/./g",
        "g;x=1/../y",
        "?y",
        "#s",
        "",
    ];
    let ours = |text: &str| Rfc3986::reference().parse(text).ok().map(|uri| format!("{uri:?}"));
    let theirs = |text: &str| with_fluent_uri(text).map(|uri| format!("{uri:?}"));
    compare(&examples, "a1_:://@?#[]%. ", ours, theirs);

    let hosts = every_form_of_ipv6().map(|address| format!("//[{address}]:1"));
    let hosts =
        Vec::from_iter(hosts.chain(["//[v7.a:b]", "//1.2.3.4", "//1.2.3.4.x", "//255.0.10.249@a"].map(String::from)));
    compare(&Vec::from_iter(hosts.iter().map(String::as_str)), "0125afv::.@", ours, theirs);
}

#[test]
fn ranges_agree_with_the_semver_crate() {
    let convert = |Comparator { operator, version }: Comparator<'_>| semver::Comparator {
        op: match operator {
            Some("=") => Op::Exact,
            Some(">") => Op::Greater,
            Some(">=") => Op::GreaterEq,
            Some("<") => Op::Less,
            Some("<=") => Op::LessEq,
            Some("~") => Op::Tilde,
            None if version.has_wildcard => Op::Wildcard,
            _ => Op::Caret,
        },
        major: version.numbers[0],
        minor: version.numbers.get(1).copied(),
        patch: version.numbers.get(2).copied(),
        pre: version.pre_release.unwrap_or("").parse().unwrap(),
    };
    let ours = |text: &str| Some(Semver::range().parse(text).ok()?.into_iter().map(convert).collect::<VersionReq>());
    let examples = [
        "1.2.3",
        "^0.0",
        "~1.2",
        "*",
        "1.*",
        "1.2.x",
        ">= 1.2, < 1.5",
        "=1.0.0-x.7.z.92",
        "<=1.0.0-beta+exp.sha.5114f85",
    ];
    compare(&examples, "001a.-+*x, <=~", ours, |text| VersionReq::parse(text).ok());
}
