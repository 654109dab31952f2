//! Strict reading of XML that a stranger may have written.

use data_encoding::BASE64;
use infodesk_connectors::sign_in::Refusal;
use infodesk_rules::time::Moment;
use quick_xml::{Reader, events::Event};
use roxmltree::{Document, Node};

/// The namespace of SAML's requests and responses.
pub const PROTOCOL: &str = "urn:oasis:names:tc:SAML:2.0:protocol";
/// The namespace of SAML's assertions.
pub const SAML: &str = "urn:oasis:names:tc:SAML:2.0:assertion";
/// The namespace of SAML's metadata.
pub const METADATA: &str = "urn:oasis:names:tc:SAML:2.0:metadata";
/// The namespace of XML Signature.
pub const DSIG: &str = "http://www.w3.org/2000/09/xmldsig#";
/// The namespace of XML Encryption.
pub const XENC: &str = "http://www.w3.org/2001/04/xmlenc#";

/// Nesting is limited, since both roxmltree and samael recurse and could overflow the stack.
const MAX_DEPTH: usize = 32;
const NOT_XML: Refusal = Refusal::Malformed("it is not well-formed XML without a DTD");

/// A namespace and a local name.
pub type Name = (&'static str, &'static str);

/// Finds an element's children by name.
pub trait Element<'a, 'input: 'a>: Sized {
    /// Every direct child with this name.
    fn all(self, name: Name) -> impl Iterator<Item = Node<'a, 'input>>;

    /// The child with this name, if any. A second one is an error, since two parsers could each
    /// pick a different one.
    fn optional(self, name: Name) -> Result<Option<Node<'a, 'input>>, Refusal> {
        let mut children = self.all(name);
        match (children.next(), children.next()) {
            (first, None) => Ok(first),
            _ => Err(Refusal::Malformed("an element is repeated")),
        }
    }

    /// The child with this name. It is an error if there is none, or more than one.
    fn one(self, name: Name) -> Result<Node<'a, 'input>, Refusal> {
        self.optional(name)?.ok_or(Refusal::Malformed(name.1))
    }
}

impl<'a, 'input: 'a> Element<'a, 'input> for Node<'a, 'input> {
    fn all(self, name: Name) -> impl Iterator<Item = Node<'a, 'input>> {
        self.children().filter(move |node| node.has_tag_name(name))
    }
}

/// Parses a document. It refuses what libxml2 could read in another way: a DTD, or an encoding
/// other than UTF-8.
pub fn parse(text: &str) -> Result<Document<'_>, Refusal> {
    let (mut reader, mut depth) = (Reader::from_str(text), 0_usize);
    loop {
        match reader.read_event().map_err(|_| NOT_XML)? {
            Event::Start(_) if depth == MAX_DEPTH => {
                return Err(Refusal::Malformed("it is nested too deeply"));
            }
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::DocType(_) => return Err(NOT_XML),
            Event::Decl(declaration) => {
                let encoding = declaration.encoding().transpose().map_err(|_| NOT_XML)?;
                if encoding.is_some_and(|name| !name.eq_ignore_ascii_case("utf-8")) {
                    return Err(Refusal::Malformed("its encoding is not UTF-8"));
                }
            }
            Event::Eof => return Document::parse(text).map_err(|_| NOT_XML),
            _ => {}
        }
    }
}

/// All the text in an element, so that a comment in the middle of it cuts nothing off.
pub fn text(node: Node<'_, '_>) -> String {
    let pieces = node.descendants().filter(Node::is_text);
    let whole: String = pieces.filter_map(|piece| piece.text()).collect();
    whole.trim().to_owned()
}

/// Decodes Base64 that may contain spaces and line breaks.
pub fn base64(text: &str) -> Result<Vec<u8>, Refusal> {
    let packed: Vec<u8> = (text.bytes().filter(|byte| !byte.is_ascii_whitespace())).collect();
    let decoded = BASE64.decode(&packed);
    decoded.map_err(|_| Refusal::Malformed("it is not base64"))
}

/// Reads an optional attribute as a time.
pub fn time(node: Node<'_, '_>, attribute: &'static str) -> Result<Option<Moment>, Refusal> {
    let parsed = node.attribute(attribute).map(str::parse).transpose();
    parsed.map_err(|_| Refusal::Malformed(attribute))
}

/// The element's `Algorithm` attribute, or an empty text.
pub fn algorithm<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("Algorithm").unwrap_or_default()
}
