//! Undoes the changes that word processors, web pages and input methods make to text.

use unicode_normalization::UnicodeNormalization;

/// Makes every dash a hyphen, every space and digit an ordinary one, and drops invisible marks.
pub(crate) fn plain(text: &str) -> String {
    let ordinary = |character| match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '\u{2018}' | '\u{2019}' | '\u{2bc}' => Some('\''),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => None,
        '\u{2060}'..='\u{2069}' | '\u{feff}' => None,
        other => Some(other),
    };
    // Normalisation would turn an acute accent that stands for an apostrophe into a space.
    let text = text.replace(['´', '`'], "'");
    text.nfkc().filter_map(ordinary).collect()
}
