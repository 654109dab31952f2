//! Which addresses traffic may go to (R2).

use std::net::IpAddr;

use url::Url;

/// Whether the host is `localhost` or a loopback address.
pub fn is_loopback(url: &Url) -> bool {
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
}

/// Whether the address uses HTTPS, or plain HTTP on loopback.
pub fn is_secure(url: &Url) -> bool {
    url.scheme() == "https" || url.scheme() == "http" && is_loopback(url)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_http_is_secure_on_loopback_alone() {
        let secure = |url: &str| is_secure(&url.parse().unwrap());
        for url in [
            "https://a.example",
            "http://localhost",
            "http://127.0.0.2:80",
            "http://[::1]",
        ] {
            assert!(secure(url), "{url}");
        }
        for url in [
            "http://a.example",
            "http://localhost.a.example",
            "ftp://localhost",
        ] {
            assert!(!secure(url), "{url}");
        }
    }
}
