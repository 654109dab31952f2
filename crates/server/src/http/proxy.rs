//! The caller's own address, behind the proxies that the site has declared.

use std::{
    net::{IpAddr, SocketAddr},
    sync::Arc,
};

use axum::{
    extract::{ConnectInfo, Request, State},
    http::HeaderMap,
};
use infodesk_service::Result;
use ipnet::IpNet;
use serde::Deserialize;

/// An address, or a range such as `192.0.2.0/28`.
#[derive(Debug, Clone, Deserialize)]
#[serde(try_from = "String")]
pub struct Network(IpNet);

/// Puts the caller in the place of the peer, for all that comes after.
pub async fn find_caller(State(proxies): State<Arc<[Network]>>, mut request: Request) -> Request {
    if let Some(&ConnectInfo::<SocketAddr>(mut peer)) = request.extensions().get() {
        peer.set_ip(caller(peer.ip(), request.headers(), &proxies));
        request.extensions_mut().insert(ConnectInfo(peer));
    }
    request
}

/// Each proxy appends its own peer to `X-Forwarded-For`, so the list is read from its end, and only
/// as far as a trusted proxy wrote it. What is before that, the caller may have made up.
fn caller(peer: IpAddr, headers: &HeaderMap, proxies: &[Network]) -> IpAddr {
    let lines = headers.get_all("x-forwarded-for").iter();
    let mut hops = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b','));
    let mut caller = peer.to_canonical();
    while proxies.iter().any(|proxy| proxy.0.contains(&caller))
        && let Some(hop) = hops.next_back().and_then(address)
    {
        caller = hop.to_canonical();
    }
    caller
}

/// Some proxies give the port too.
fn address(hop: &[u8]) -> Option<IpAddr> {
    let hop = str::from_utf8(hop).ok()?.trim();
    let with_port = || hop.parse().ok().map(|socket: SocketAddr| socket.ip());
    hop.parse().ok().or_else(with_port)
}

impl TryFrom<String> for Network {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match text.parse().or(text.parse::<IpAddr>().map(IpNet::from)) {
            Ok(network) if network.prefix_len() > 0 => Ok(Self(network)),
            Ok(_) => Err("trusting every address would let callers choose their own".to_owned()),
            Err(_) => Err(format!("{text:?} is neither an IP address nor a range")),
        }
    }
}

#[cfg(test)]
mod tests {
    use axum::http::{HeaderMap, HeaderValue};

    use super::{Network, caller};

    #[test]
    fn the_caller_is_the_last_hop_that_is_no_trusted_proxy() {
        let proxies =
            ["127.0.0.1", "10.0.0.0/24"].map(|it| Network::try_from(it.to_owned()).unwrap());
        for (peer, lines, expected) in [
            ("192.0.2.9", &["192.0.2.1"][..], "192.0.2.9"),
            ("127.0.0.1", &[], "127.0.0.1"),
            ("::ffff:127.0.0.1", &["192.0.2.1"], "192.0.2.1"),
            (
                "127.0.0.1",
                &["192.0.2.66, 192.0.2.1, 10.0.0.5"],
                "192.0.2.1",
            ),
            ("127.0.0.1", &["192.0.2.66", "192.0.2.1:4711"], "192.0.2.1"),
            ("127.0.0.1", &["påhitt, [2001:db8::1]:4711"], "2001:db8::1"),
            ("127.0.0.1", &["192.0.2.66, unknown"], "127.0.0.1"),
        ] {
            let mut headers = HeaderMap::new();
            for line in lines {
                let line = HeaderValue::from_bytes(line.as_bytes()).unwrap();
                headers.append("x-forwarded-for", line);
            }
            let found = caller(peer.parse().unwrap(), &headers, &proxies);
            assert_eq!(found.to_string(), expected, "{lines:?}");
        }
    }
}
