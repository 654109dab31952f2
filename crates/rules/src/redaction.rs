//! Takes one-time codes out of text that will be stored or logged (R3).

use std::ops::Range;

use crate::{code::Code, typed};

const MARK: &str = "[…]";
/// A code has twelve characters, and each may stand by itself.
const MOST_WORDS: usize = 12;

/// The text without any valid code, however that is spaced.
pub fn without_codes(text: &str) -> String {
    redact(text, |words| is_valid_code(&words.concat()))
}

/// As [`without_codes`], and without mistyped ones, which are a few guesses from the real code. It
/// is for notes, since a serial number can look like a mistyped code.
pub fn without_anything_like_codes(text: &str) -> String {
    redact(text, |words| {
        is_valid_code(&words.concat()) || is_mistyped_code(words)
    })
}

fn is_valid_code(characters: &str) -> bool {
    Code::resembles(characters) && Code::parse(characters).is_ok()
}

fn is_mistyped_code(words: &[String]) -> bool {
    let characters = words.concat();
    let is_grouped = words.len() == 3 && words.iter().all(|word| (3..=5).contains(&word.len()));
    let letters = characters.chars().filter(char::is_ascii_alphabetic).count();
    (words.len() == 1 || is_grouped) && letters >= 3 && Code::resembles(&characters)
}

fn redact(text: &str, is_code: impl Fn(&[String]) -> bool) -> String {
    let places = word_places(text);
    let plain = |place: &Range<usize>| typed::plain(&text[place.clone()]);
    let words: Vec<String> = places.iter().map(plain).collect();
    let (mut kept, mut copied_to, mut first) = (String::new(), 0, 0);
    while first < words.len() {
        let mut lasts = (first..words.len()).take(MOST_WORDS);
        if let Some(last) = lasts.find(|&last| is_code(&words[first..=last])) {
            kept.push_str(&text[copied_to..places[first].start]);
            kept.push_str(MARK);
            (copied_to, first) = (places[last].end, last);
        }
        first += 1;
    }
    kept + &text[copied_to..]
}

/// Where each run of letters and digits stands.
fn word_places(text: &str) -> Vec<Range<usize>> {
    let mut places: Vec<Range<usize>> = Vec::new();
    for (start, character) in text.char_indices().filter(|(_, it)| it.is_alphanumeric()) {
        let end = start + character.len_utf8();
        match places.last_mut() {
            Some(word) if word.end == start => word.end = end,
            _ => places.push(start..end),
        }
    }
    places
}
