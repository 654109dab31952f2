//! Extracts the lines of a zone from what a reader delivers.

use super::error::MrzError;
use crate::typed;

/// What `<` becomes from a US reader on a Swedish computer, and the other way round.
const FILLERS: [char; 3] = ['<', ';', '\\'];
const TEXT_MODE_LABEL: &str = "OCR LINE ";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Td1,
    Td2,
    Td3,
}

/// All the lines of a zone, run together: the right number of A to Z, 0 to 9 and `<`.
pub(crate) struct Zone {
    pub(super) format: Format,
    pub(super) characters: String,
}

impl Format {
    pub(super) fn width(self) -> usize {
        match self {
            Self::Td1 => 30,
            Self::Td2 => 36,
            Self::Td3 => 44,
        }
    }

    fn of(characters: &str) -> Option<Self> {
        match characters.chars().count() {
            90 => Some(Self::Td1),
            72 => Some(Self::Td2),
            88 => Some(Self::Td3),
            _ => None,
        }
    }
}

impl Zone {
    pub(crate) fn clean(text: &str) -> Result<Self, MrzError> {
        let lines = lines(text);
        // A space is either noise, or the reader's replacement for the `<` filler.
        let (format, characters) = ["", "<"]
            .into_iter()
            .map(|space| lines.concat().replace(' ', space))
            .map(once_if_doubled)
            .find_map(|characters| Some((Format::of(&characters)?, characters)))
            .ok_or(MrzError::Incomplete)?;
        if !characters.chars().all(is_zone_character) {
            return Err(MrzError::Unreadable);
        }
        Ok(Self { format, characters })
    }

    pub(crate) fn to_text(&self) -> String {
        let width = self.format.width();
        let lines: Vec<&str> = (0..self.characters.len())
            .step_by(width)
            .map(|start| &self.characters[start..start + width])
            .collect();
        lines.join("\n")
    }
}

/// Whether the text was meant as a zone, or as a part of one.
pub(crate) fn resembles(text: &str) -> bool {
    let characters = lines(text).concat();
    let length = characters.chars().count();
    let fitting = characters.chars().filter(|c| is_zone_character(*c)).count();
    let has_digit = characters.contains(|c: char| c.is_ascii_digit());
    let is_unfilled_line = [30, 36, 44].contains(&length) && fitting == length && has_digit;
    let is_filled = characters.contains("<<") || (characters.contains('<') && length >= 28);
    let is_mostly_legible = length >= 12 && fitting * 10 >= length * 9;
    is_unfilled_line || (is_filled && is_mostly_legible) || characters.contains("<<<")
}

fn is_zone_character(character: char) -> bool {
    matches!(character, 'A'..='Z' | '0'..='9' | '<')
}

fn lines(text: &str) -> Vec<String> {
    let text = typed::plain(unframed(text)).to_ascii_uppercase();
    without_labels(&text)
        .replace(FILLERS, "<")
        .split(char::is_control)
        // Readers pad short lines with `_`, or bracket them with `$` and `#`.
        .map(|line| line.trim_matches([' ', '_', '$', '¤', '#']).to_owned())
        .collect()
}

/// A 3M frame is a header ending in `OU` and STX, a flag byte, the lines, ETX and a block check.
fn unframed(text: &str) -> &str {
    let body = match text.split_once("OU\u{2}") {
        Some((_, flagged)) => flagged.strip_prefix(|_| true).unwrap_or(flagged),
        None => text,
    };
    body.split('\u{3}').next().unwrap_or(body)
}

/// 3M's text mode: `START`, `OCR Line 1: …` and so on, the magnetic stripe's lines, and `END`.
fn without_labels(text: &str) -> String {
    let Some((_, labelled)) = text.split_once(TEXT_MODE_LABEL) else {
        return text.to_owned();
    };
    let labelled = match labelled.split_once("MSR LINE") {
        Some((optical, _)) => optical,
        None => labelled.trim_end().strip_suffix("END").unwrap_or(labelled),
    };
    // What follows a label is the line's number and a colon, in whatever layout.
    let content = |line: &str| line.chars().skip(2).chain(['\n']).collect::<String>();
    labelled.split(TEXT_MODE_LABEL).map(content).collect()
}

/// A document that is swiped twice arrives twice.
fn once_if_doubled(characters: String) -> String {
    match characters.split_at_checked(characters.len() / 2) {
        Some((first, second)) if first == second && Format::of(first).is_some() => first.into(),
        _ => characters,
    }
}
