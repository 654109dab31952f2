//! A certificate authority that lives in memory, so that stand-ins can speak real TLS.

use std::time::Duration;

use infodesk_rules::time::Moment;
use rcgen::{
    BasicConstraints, CertificateParams, CertifiedIssuer, DnType, ExtendedKeyUsagePurpose, IsCa,
    KeyPair, KeyUsagePurpose, date_time_ymd,
};
use rustls::pki_types::{CertificateDer, PrivateKeyDer, PrivatePkcs8KeyDer};

/// A root certificate and its key, which can issue server and client certificates.
pub struct Authority(CertifiedIssuer<'static, KeyPair>);

/// A certificate and its ECDSA P-256 key.
pub struct Issued {
    certificate: rcgen::Certificate,
    key: KeyPair,
}

impl Authority {
    /// Makes a self-signed root with this common name.
    pub fn new(name: &str) -> anyhow::Result<Self> {
        let mut params = CertificateParams::default();
        params.distinguished_name.push(DnType::CommonName, name);
        params.is_ca = IsCa::Ca(BasicConstraints::Constrained(0));
        params.key_usages = vec![KeyUsagePurpose::KeyCertSign];
        let key = KeyPair::generate()?;
        Ok(Self(CertifiedIssuer::self_signed(params, key)?))
    }

    /// The root certificate in DER form.
    pub fn root(&self) -> CertificateDer<'static> {
        self.0.der().clone()
    }

    /// The root certificate in PEM form.
    pub fn root_pem(&self) -> String {
        self.0.pem()
    }

    /// Issues a certificate for a server at this host name or IP address.
    pub fn issue_server(&self, host: &str) -> anyhow::Result<Issued> {
        let params = CertificateParams::new([host.to_owned()])?;
        self.issue(params, host, ExtendedKeyUsagePurpose::ServerAuth)
    }

    /// Issues a client certificate with this common name.
    pub fn issue_client(&self, name: &str) -> anyhow::Result<Issued> {
        let params = CertificateParams::default();
        self.issue(params, name, ExtendedKeyUsagePurpose::ClientAuth)
    }

    fn issue(
        &self,
        mut params: CertificateParams,
        name: &str,
        purpose: ExtendedKeyUsagePurpose,
    ) -> anyhow::Result<Issued> {
        params.distinguished_name.push(DnType::CommonName, name);
        params.extended_key_usages = vec![purpose];
        let key = KeyPair::generate()?;
        let certificate = params.signed_by(&key, &self.0)?;
        Ok(Issued { certificate, key })
    }
}

/// A server's certificate that runs out at a chosen time.
pub fn self_signed(host: &str, expiry: Moment) -> anyhow::Result<Issued> {
    let mut params = CertificateParams::new([host.to_owned()])?;
    params.distinguished_name.push(DnType::CommonName, host);
    params.not_after =
        date_time_ymd(1970, 1, 1) + Duration::from_secs(expiry.0.as_second().try_into()?);
    let key = KeyPair::generate()?;
    let certificate = params.self_signed(&key)?;
    Ok(Issued { certificate, key })
}

impl Issued {
    /// The certificate in DER form.
    pub fn certificate(&self) -> CertificateDer<'static> {
        self.certificate.der().clone()
    }

    /// The private key in PKCS#8 form.
    pub fn key(&self) -> PrivateKeyDer<'static> {
        PrivatePkcs8KeyDer::from(self.key.serialize_der()).into()
    }

    /// The certificate, then the unencrypted key.
    pub fn pem(&self) -> String {
        self.certificate.pem() + &self.key.serialize_pem()
    }
}
