//! Cleans up the text from a keyboard wedge, which is a scanner that acts as a keyboard.

/// The AIM letters of QR, Data Matrix, Code 39, Code 128, Interleaved 2 of 5, PDF417, Aztec
/// and OCR, and what Caps Lock makes of them.
const SYMBOLOGIES: &str = "QdACILzoqDacilZO";

/// Whether the scanner and the computer agree on the keyboard layout.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Matching,
    MaybeMismatched,
}

impl Layout {
    /// A US scanner's hyphen reaches a Swedish computer as `+`, and the other way round as `/`.
    pub(super) fn restore_hyphen(self, number: &str) -> String {
        match self {
            Self::Matching => number.replace('/', "-"),
            Self::MaybeMismatched => number.replace(['/', '+'], "-"),
        }
    }
}

/// Takes off an AIM prefix such as `]Q1`, whose bracket shows whether the layout is right.
/// On a Swedish computer the bracket is the dead key `¨`, which merges with a vowel.
pub(super) fn without_prefix(text: &str) -> (&str, Option<Layout>) {
    let start = text.trim_start_matches(is_padding);
    let after = |mark: char| start.strip_prefix(mark)?.strip_prefix(is_letter);
    let (rest, layout) = match after(']') {
        Some(rest) => (Some(rest), Layout::Matching),
        None => {
            let merged = start.strip_prefix(['Ä', 'ä', 'Ï', 'ï', 'Ö', 'ö']);
            (after('¨').or(merged), Layout::MaybeMismatched)
        }
    };
    match rest.and_then(without_modifier) {
        Some(rest) => (rest, Some(layout)),
        None => (text, None),
    }
}

/// Takes off an AIM prefix whose dead key was dropped on the way.
pub(super) fn without_bare_prefix(text: &str) -> Option<&str> {
    without_modifier(trim(text).strip_prefix(|letter| SYMBOLOGIES.contains(letter))?)
}

/// Takes off Enter, Tab, STX, ETX and the like.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(is_padding)
}

/// Joins the text into one line with single spaces. A barcode that was read several times is kept
/// once.
pub(super) fn one_line(text: &str) -> String {
    let mut lines: Vec<&str> = text.split(char::is_control).map(str::trim).collect();
    lines.retain(|line| !line.is_empty());
    lines.dedup();
    let line = lines.join(" ");
    line.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn invert_case(text: &str) -> String {
    let invert = |letter: char| {
        if letter.is_ascii_lowercase() {
            letter.to_ascii_uppercase()
        } else {
            letter.to_ascii_lowercase()
        }
    };
    text.chars().map(invert).collect()
}

/// Removes the prefix's digit, and any escape after it that names a character set, such as
/// `\000026`.
fn without_modifier(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(|digit: char| digit.is_ascii_digit())?;
    let escape = rest.strip_prefix(['\\', '\'']);
    match escape.and_then(|escape| escape.split_at_checked(6)) {
        Some((digits, rest)) if digits.bytes().all(|byte| byte.is_ascii_digit()) => Some(rest),
        _ => Some(rest),
    }
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || character.is_control() || character == '\u{feff}'
}
