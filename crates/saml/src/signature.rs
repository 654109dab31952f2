//! Verifying a signature, and giving back only what it covers.

use infodesk_connectors::sign_in::Refusal;
use roxmltree::{Document, Node};
use samael::crypto::{
    AllowedSignatureAlgorithm as Algorithm, CertificateDer, Crypto, CryptoProvider, ReduceMode,
};

use crate::xml::{self, DSIG, Element, Name};

const SIGNATURE: Name = (DSIG, "Signature");
const ALGORITHMS: [Algorithm; 6] = [
    Algorithm::RsaSha256,
    Algorithm::RsaSha384,
    Algorithm::RsaSha512,
    Algorithm::EcdsaSha256,
    Algorithm::EcdsaSha384,
    Algorithm::EcdsaSha512,
];
const TRANSFORMS: [&str; 5] = [
    "http://www.w3.org/2000/09/xmldsig#enveloped-signature",
    "http://www.w3.org/2001/10/xml-exc-c14n#",
    "http://www.w3.org/2001/10/xml-exc-c14n#WithComments",
    "http://www.w3.org/TR/2001/REC-xml-c14n-20010315",
    "http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments",
];
/// A response and its assertion.
const MAX_SIGNATURES: usize = 2;

/// Whether the element has a signature as a child. This does not verify it.
pub fn is_signed(element: Node<'_, '_>) -> bool {
    element.all(SIGNATURE).next().is_some()
}

/// Verifies the element's signature, and returns exactly the bytes that were signed: the element in
/// canonical form, without its signature.
///
/// Callers parse these bytes and drop the original, so nothing that an attacker wrapped around the
/// signed element, or inserted into it, is ever read.
pub fn verified_xml(element: Node<'_, '_>, keys: &[CertificateDer]) -> Result<String, Refusal> {
    if !is_signed(element) {
        return Err(Refusal::Unsigned);
    }
    let document = element.document();
    ensure_plain_signatures(document)?;
    // One key at a time, since samael gives up at a key of another type than the signature's.
    let verify = |key| {
        Crypto::reduce_xml_to_signed_with_allowed_algorithms(
            document.input_text(),
            std::slice::from_ref(key),
            ReduceMode::PreDigest,
            Some(&ALGORITHMS),
        )
    };
    let covered = keys.iter().find_map(|key| verify(key).ok());
    let covered = covered.ok_or(Refusal::BadSignature)?;
    let reread = xml::parse(&covered)?;
    let root = reread.root_element();
    if root.tag_name() != element.tag_name() || root.attribute("ID") != element.attribute("ID") {
        return Err(Refusal::UnusualSignature);
    }
    Ok(covered)
}

/// xmlsec follows references and runs transforms before it knows who signed, and samael sets no
/// bounds on that. A stranger could have it read a file, call a host or run a stylesheet.
fn ensure_plain_signatures(document: &Document<'_>) -> Result<(), Refusal> {
    let nodes = document.descendants();
    let signatures: Vec<_> = nodes.filter(|it| it.has_tag_name(SIGNATURE)).collect();
    if signatures.len() > MAX_SIGNATURES || !signatures.into_iter().all(is_plain) {
        return Err(Refusal::UnusualSignature);
    }
    Ok(())
}

fn is_plain(signature: Node<'_, '_>) -> bool {
    let Some(owner) = signature.parent_element() else {
        return false;
    };
    let points_at_owner = |uri: &str| match uri {
        "" => owner.parent_element().is_none(),
        _ => {
            let id = uri.strip_prefix('#');
            let is_name = |id: &str| id.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
            id.is_some_and(is_name) && id == owner.attribute("ID")
        }
    };
    let (mut references, mut transforms) = (0, 0);
    // Matched by local name, so that no namespace hides one.
    let parts_are_plain = signature
        .descendants()
        .all(|part| match part.tag_name().name() {
            "Reference" => {
                references += 1;
                // xmlsec would also take an attribute of this name from another namespace.
                let mut uris = part.attributes().filter(|it| it.name() == "URI").peekable();
                uris.peek().is_some() && uris.all(|uri| points_at_owner(uri.value()))
            }
            "Transform" | "CanonicalizationMethod" => {
                transforms += 1;
                let mut named = part.attributes().filter(|it| it.name() == "Algorithm");
                named.all(|algorithm| TRANSFORMS.contains(&algorithm.value()))
            }
            "Object" | "Manifest" | "RetrievalMethod" => false,
            _ => true,
        });
    parts_are_plain && references == 1 && transforms <= 3
}
