//! The errors of reading a machine-readable zone.

/// Why a text is not a usable machine-readable zone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum MrzError {
    #[error("only a part of the machine-readable zone was read")]
    Incomplete,
    #[error("a character of the machine-readable zone was misread")]
    Unreadable,
    #[error("a check digit of the machine-readable zone is wrong")]
    CheckDigit,
    #[error("the machine-readable zone holds an impossible date")]
    Date,
    #[error("the machine-readable zone names an unknown issuing state")]
    UnknownIssuer,
    #[error("the machine-readable zone is not that of a passport or an identity card")]
    NotAnIdentityDocument,
    #[error("the older French identity card has a zone of its own; type its details")]
    OlderFrenchCard,
}
