//! URIs, with the grammar of the formats example, against fluent-uri and against pest on the same rules.

use std::net::Ipv4Addr;

use contest::Role;
use fastrand::Rng;
use fluent_uri::pct_enc::EStr;
use fluent_uri::{UriRef, component};
use with_pest::uri::Rule;

use super::example::uri::{Authority, Host, Rfc3986, Uri};
use super::{Format, addresses};
use crate::generate::pick;

pub const FORMAT: Format<Uri<'static>> = Format {
    name: "URIs",
    descant: |text| Rfc3986::reference().parse(text).ok(),
    others: &[("pest", Role::Peer, with_pest)],
    rival: ("fluent-uri", with_fluent_uri),
    generate,
    count: 20_000,
    invalid: &["a b", "http://a/%1", "http://a:b/", "http://[::1::]/", "http://a@b@c/", "1:a", "a#b#c", "/é"],
};

fn with_fluent_uri(text: &str) -> Option<Uri<'_>> {
    let uri = UriRef::parse(text).ok()?;
    let authority = uri.authority().map(|it| {
        let in_brackets = || &it.host()[1..it.host().len() - 1];
        let host = match it.host_parsed() {
            component::Host::Ipv4 { .. } => Host::Ipv4(it.host()),
            component::Host::Ipv6 { .. } => Host::Ipv6(in_brackets()),
            component::Host::IpvFuture { .. } => Host::IpFuture(in_brackets()),
            component::Host::RegName(name) => Host::Name(name.as_str()),
        };
        Authority { user: it.userinfo().map(EStr::as_str), host, port: it.port().map(EStr::as_str) }
    });
    let (query, fragment) = (uri.query().map(EStr::as_str), uri.fragment().map(EStr::as_str));
    Some(Uri { scheme: uri.scheme().map(|it| it.as_str()), authority, path: uri.path().as_str(), query, fragment })
}

fn with_pest(text: &str) -> Option<Uri<'_>> {
    let mut uri = Uri { scheme: None, authority: None, path: "", query: None, fragment: None };
    let (mut user, mut host, mut port) = (None, None, None);
    for (rule, part) in with_pest::uri::parts(text)? {
        match rule {
            Rule::scheme => uri.scheme = Some(part),
            Rule::userinfo => user = Some(part),
            Rule::ipv4_address => host = Some(Host::Ipv4(part)),
            Rule::ipv6_address => host = Some(Host::Ipv6(part)),
            Rule::ipv_future => host = Some(Host::IpFuture(part)),
            Rule::reg_name => host = Some(Host::Name(part)),
            Rule::port => port = Some(part),
            Rule::query => uri.query = Some(part),
            Rule::fragment => uri.fragment = Some(part),
            _ => uri.path = part,
        }
    }
    Some(Uri { authority: host.map(|host| Authority { user, host, port }), ..uri })
}

/// Mostly links as the web has them, with some addresses for hosts, relative references and other schemes.
fn generate(rng: &mut Rng) -> String {
    let host = match rng.u8(..16) {
        0 => format!("{}:8080", Ipv4Addr::from(rng.u32(..))),
        1 => format!("[{}]", addresses::v6(rng)),
        2 => "user:secret@db.example.net:5432".to_owned(),
        _ => pick(&["example.com", "www.example.org", "static.cdn.example.net"], rng).to_owned(),
    };
    let folder = pick(&["", "/wiki", "/api/v2/orders", "/static/images/covers", "/sheet%20music/bach"], rng);
    let query = pick(&["", "", "?page=2", "?q=sheet+music&lang=en&sort=newest"], rng);
    let rest = format!("{folder}/{}{query}{}", rng.u32(..), pick(&["", "", "", "#section-2"], rng));
    match rng.u8(..16) {
        0 => rest,
        1 => format!("..{rest}"),
        2 => format!("urn:isbn:{}", rng.u32(..)),
        _ => format!("{}://{host}{rest}", pick(&["https", "https", "http"], rng)),
    }
}
