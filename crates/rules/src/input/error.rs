//! Why a text cannot be used, with one stable code for each cause.

use serde::{Deserialize, Serialize};
use ts_rs::TS;
use utoipa::ToSchema;

use crate::{code::CodeError, mrz::MrzError, number::NumberError};

/// Why the input box cannot use a text. The desk turns each code into advice.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, ToSchema, thiserror::Error,
)]
#[serde(rename_all = "snake_case")]
pub enum InputError {
    #[error("there is no text")]
    Empty,
    #[error("the text is too long: a scan has at most 4,096 bytes and a name 200 characters")]
    TooLong,
    #[error("the text is not a number, a name, a code or a document")]
    Unrecognised,

    #[error("{}", NumberError::Format)]
    NumberFormat,
    #[error("{}", NumberError::Date)]
    NumberDate,
    #[error("{}", NumberError::Serial)]
    NumberSerial,
    #[error("{}", NumberError::CheckDigit)]
    NumberCheckDigit,
    #[error("{}", NumberError::Rounded)]
    NumberRounded,

    #[error("{}", CodeError::WrongLength)]
    CodeLength,
    #[error("{}", CodeError::Mistyped)]
    CodeMistyped,

    #[error("{}", MrzError::Incomplete)]
    MrzIncomplete,
    #[error("{}", MrzError::Unreadable)]
    MrzUnreadable,
    #[error("{}", MrzError::CheckDigit)]
    MrzCheckDigit,
    #[error("{}", MrzError::Date)]
    MrzDate,
    #[error("{}", MrzError::UnknownIssuer)]
    MrzUnknownIssuer,
    #[error("{}", MrzError::NotAnIdentityDocument)]
    MrzNotAnIdentityDocument,
    #[error("{}", MrzError::OlderFrenchCard)]
    MrzOlderFrenchCard,

    #[error("only the start of the BankID code was read")]
    BankidIncomplete,
    #[error("this is a BankID login code, not the digital ID card")]
    BankidLoginCode,
    #[error("this is a Norwegian BankID card, which Swedish BankID cannot verify")]
    NorwegianCard,
    #[error("this is a web address, not a digital ID card")]
    WebAddress,
}

impl From<NumberError> for InputError {
    fn from(error: NumberError) -> Self {
        match error {
            NumberError::Format => Self::NumberFormat,
            NumberError::Date => Self::NumberDate,
            NumberError::Serial => Self::NumberSerial,
            NumberError::CheckDigit => Self::NumberCheckDigit,
            NumberError::Rounded => Self::NumberRounded,
        }
    }
}

impl From<CodeError> for InputError {
    fn from(error: CodeError) -> Self {
        match error {
            CodeError::WrongLength => Self::CodeLength,
            CodeError::Mistyped => Self::CodeMistyped,
        }
    }
}

impl From<MrzError> for InputError {
    fn from(error: MrzError) -> Self {
        match error {
            MrzError::Incomplete => Self::MrzIncomplete,
            MrzError::Unreadable => Self::MrzUnreadable,
            MrzError::CheckDigit => Self::MrzCheckDigit,
            MrzError::Date => Self::MrzDate,
            MrzError::UnknownIssuer => Self::MrzUnknownIssuer,
            MrzError::NotAnIdentityDocument => Self::MrzNotAnIdentityDocument,
            MrzError::OlderFrenchCard => Self::MrzOlderFrenchCard,
        }
    }
}
