//! How letters are written with A to Z alone.

use std::collections::BTreeSet;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use crate::typed;

/// A letter and its spellings, the preferred first: ICAO Doc 9303 part 3, and national variants.
/// Any other letter only loses its accents.
const SPELLINGS: &str = "å=aa,a ä=ae,a ö=oe,o ü=ue,u,uxx ñ=n,nxx ø=oe,o œ=oe æ=ae ß=ss þ=th \
    ð=d đ=d,dj ł=l ħ=h ı=i ŋ=n ŧ=t ə=a,e \
    а=a б=b в=v г=g,h ґ=g д=d ђ=d,dj ѓ=g,gj е=e ё=e є=ie,ye ж=zh,z з=z ѕ=dz и=i,y і=i ї=i,yi \
    й=i,y ј=j к=k ќ=k,kj л=l љ=lj м=m н=n њ=nj о=o п=p р=r с=s т=t ћ=c у=u ў=u ф=f х=kh,h \
    ц=ts,c ч=ch,c џ=dz,dj ш=sh,s щ=shch,sht ъ=ie,a ы=y ь= э=e ю=iu,yu я=ia,ya \
    α=a β=v,b γ=g,n δ=d ε=e ζ=z η=i θ=th ι=i κ=k λ=l μ=m ν=n ξ=x ο=o π=p ρ=r σ=s ς=s τ=t \
    υ=y,u,v,f φ=f χ=ch ψ=ps ω=o";

/// The form for searching: lower case, no accents and single spaces, so that `sjostrom` finds
/// Sjöström.
pub fn fold(text: &str) -> String {
    let mut folded = String::new();
    for letter in words(text).join(" ").chars().flat_map(without_accents) {
        match letter {
            'ø' => folded.push('o'),
            'ς' => folded.push('σ'),
            '\u{80}'..='\u{2af}' => folded.push_str(&spellings(letter)[0]),
            _ => folded.push(letter),
        }
    }
    folded.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The name as a machine-readable zone has it: A to Z, with single spaces between words.
pub fn transliterate(text: &str) -> String {
    let mut latin = expand(&words(text).join(" ")).to_ascii_uppercase();
    latin.retain(|letter| letter.is_ascii_uppercase() || letter == ' ');
    latin.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Splits a text into lower-case words. Apostrophes are dropped, and other punctuation separates
/// words.
pub(super) fn words(text: &str) -> Vec<String> {
    let text = typed::plain(text).to_lowercase().replace('\'', "");
    text.split(|letter: char| !letter.is_alphanumeric() && !is_combining_mark(letter))
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// The preferred spelling of each letter.
pub(super) fn expand(word: &str) -> String {
    let preferred = |letter| spellings(letter).swap_remove(0);
    word.chars().map(preferred).collect()
}

pub(super) fn is_spelled(word: &str, latin: &str) -> bool {
    matches_a_spelling(word, latin, false)
}

/// Whether a spelling of the word begins with `latin`.
pub(super) fn begins(word: &str, latin: &str) -> bool {
    matches_a_spelling(word, latin, true)
}

/// Matches `latin` against all spellings of the word at once, since there may be too many to list.
fn matches_a_spelling(word: &str, latin: &str, may_stop_early: bool) -> bool {
    let mut rests = BTreeSet::from([latin]);
    for letter in word.chars() {
        let mut next = BTreeSet::new();
        for spelling in spellings(letter) {
            if may_stop_early && rests.iter().any(|rest| spelling.starts_with(rest)) {
                return true;
            }
            next.extend(rests.iter().filter_map(|rest| rest.strip_prefix(&spelling)));
        }
        rests = next;
    }
    rests.contains("")
}

/// The ways to write a letter with A to Z. There is always at least one.
fn spellings(letter: char) -> Vec<String> {
    if letter.is_ascii() {
        return vec![letter.into()];
    }
    let listed = |letter: char| {
        let mut entries = SPELLINGS.split(' ');
        entries.find_map(|entry| entry.strip_prefix(letter)?.strip_prefix('='))
    };
    let bare: String = without_accents(letter).collect();
    match listed(letter).or_else(|| listed(bare.chars().next()?)) {
        Some(list) => list.split(',').map(str::to_owned).collect(),
        None => vec![bare],
    }
}

fn without_accents(letter: char) -> impl Iterator<Item = char> {
    letter.nfd().filter(|part| !is_combining_mark(*part))
}
