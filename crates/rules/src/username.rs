//! Usernames, made by a pattern for each kind of account (B5).

use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

use crate::name::{self, FullName};

/// Active Directory's limit on `sAMAccountName`.
const MAX_LENGTH: usize = 20;
/// After each run of this many taken names, one more of the name's letters is made random.
const TRIES_PER_LETTER: usize = 8;
const MAX_TRIES: usize = 300;
/// The vowels are left out, so that random letters never spell a word.
const RANDOM_LETTERS: &[u8] = b"bcdfghjkmnpqrstvwxz";

/// A template for usernames, such as `{given:3}{surname:2}{digits:3}`. Text outside braces is
/// copied as it is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pattern(Vec<Slot>);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Slot {
    Fixed(char),
    Given(usize),
    Surname(usize),
    Digit,
}

/// The text is not a usable username pattern. The message gives the rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error(
    "a username pattern has {{given:N}}, {{surname:N}}, {{digits:N}} and fixed a-z, 0-9, '.', '-' \
     or '_'; it begins with a letter, has at least two digits, and gives at most 20 characters"
)]
pub struct PatternError;

/// Whether the text can be a username: 2 to 20 of a-z, 0-9, dot, hyphen and underscore, with a
/// letter or digit first and no dot last.
pub fn is_valid(username: &str) -> bool {
    (2..=MAX_LENGTH).contains(&username.len())
        && username.starts_with(|c: char| c.is_ascii_alphanumeric())
        && !username.ends_with('.')
        && username.chars().all(is_allowed)
}

impl Pattern {
    /// Names to try, one after the other. Without `name` every letter is random.
    pub fn candidates<'a>(
        &'a self,
        name: Option<&FullName>,
    ) -> impl Iterator<Item = String> + use<'a> {
        let letters = |text: &str| -> Vec<char> {
            let latin = name::transliterate(&name::fold(text)).to_ascii_lowercase();
            latin.chars().filter(char::is_ascii_lowercase).collect()
        };
        let given = name.map_or(Vec::new(), |name| letters(&name.given_names));
        let surname = name.map_or(Vec::new(), |name| letters(&name.surname));
        let from_name = self.0.iter().filter(|slot| slot.is_from_name()).count();
        (0..MAX_TRIES).map(move |tries| {
            let mut kept = from_name.saturating_sub(tries / TRIES_PER_LETTER);
            let mut letter = |wanted: Option<&char>| {
                let wanted = wanted.filter(|_| kept > 0).copied();
                kept = kept.saturating_sub(1);
                wanted.unwrap_or_else(|| pick(RANDOM_LETTERS))
            };
            let fill = |slot: &Slot| match *slot {
                Slot::Fixed(character) => character,
                Slot::Given(place) => letter(given.get(place)),
                Slot::Surname(place) => letter(surname.get(place)),
                Slot::Digit => pick(b"0123456789"),
            };
            self.0.iter().map(fill).collect()
        })
    }

    /// Whether both patterns could give the same username.
    pub fn overlaps(&self, other: &Self) -> bool {
        let agree = |(&a, &b): (&Slot, &Slot)| match (a, b) {
            (Slot::Fixed(a), Slot::Fixed(b)) => a == b,
            (Slot::Fixed(c), Slot::Digit) | (Slot::Digit, Slot::Fixed(c)) => c.is_ascii_digit(),
            (Slot::Fixed(c), _) | (_, Slot::Fixed(c)) => c.is_ascii_lowercase(),
            _ => a.is_from_name() == b.is_from_name(),
        };
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(agree)
    }
}

impl Slot {
    fn is_from_name(self) -> bool {
        matches!(self, Self::Given(_) | Self::Surname(_))
    }
}

impl FromStr for Pattern {
    type Err = PatternError;

    fn from_str(mut text: &str) -> Result<Self, PatternError> {
        let mut slots = Vec::new();
        while let Some(first) = text.chars().next() {
            if first != '{' {
                slots.push(Slot::Fixed(first));
                text = &text[first.len_utf8()..];
                continue;
            }
            let (part, rest) = text[1..].split_once('}').ok_or(PatternError)?;
            let (what, count) = part.split_once(':').ok_or(PatternError)?;
            let places = 0..usize::from(count.parse::<u8>().map_err(|_| PatternError)?);
            match what {
                "given" => slots.extend(places.map(Slot::Given)),
                "surname" => slots.extend(places.map(Slot::Surname)),
                "digits" => slots.extend(places.map(|_| Slot::Digit)),
                _ => return Err(PatternError),
            }
            text = rest;
        }
        let digits = slots.iter().filter(|&&slot| slot == Slot::Digit).count();
        let pattern = Self(slots);
        let sample = pattern.candidates(None).next().unwrap_or_default();
        let is_usable = is_valid(&sample) && sample.starts_with(|c: char| c.is_ascii_lowercase());
        (is_usable && digits >= 2)
            .then_some(pattern)
            .ok_or(PatternError)
    }
}

impl<'de> Deserialize<'de> for Pattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(de::Error::custom)
    }
}

fn is_allowed(character: char) -> bool {
    matches!(character, 'a'..='z' | '0'..='9' | '.' | '-' | '_')
}

fn pick(characters: &[u8]) -> char {
    characters[rand::random_range(..characters.len())].into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern(text: &str) -> Pattern {
        text.parse().unwrap()
    }

    fn name(given_names: &str, surname: &str) -> FullName {
        FullName {
            given_names: given_names.to_owned(),
            surname: surname.to_owned(),
        }
    }

    #[test]
    fn a_username_takes_the_letters_of_the_name_in_a_to_z() {
        let student = pattern("{given:3}{surname:2}{digits:3}");
        for (name, start) in [
            (name("Åsa", "Öberg"), "asaob"),
            (name("Олена", "O'Neil"), "oleon"),
            (name("Bo", "Ek"), "bo"),
            (name("伟", "王"), ""),
        ] {
            let username = student.candidates(Some(&name)).next().unwrap();
            assert!(username.starts_with(start), "{username}");
            assert!(username.len() == 8 && is_valid(&username), "{username}");
        }
    }

    #[test]
    fn when_a_name_runs_out_its_letters_give_way_and_the_shape_stays() {
        let staff = pattern("{given:3}{surname:2}{digits:2}");
        let late = staff
            .candidates(Some(&name("Anna", "Aa")))
            .nth(2 * TRIES_PER_LETTER)
            .unwrap();
        assert!(
            late.starts_with("ann") && !late[3..].contains('a'),
            "{late}"
        );
        assert_eq!(late.len(), 7);
    }

    #[test]
    fn patterns_overlap_only_if_a_username_fits_both() {
        let staff = pattern("{given:3}{surname:2}{digits:2}");
        assert!(staff.overlaps(&pattern("x{surname:4}{digits:2}")));
        assert!(!staff.overlaps(&pattern("{given:3}{surname:2}{digits:3}")));
        assert!(!staff.overlaps(&pattern("x-{given:3}{digits:2}")));
        assert!(!staff.overlaps(&pattern("{given:4}{digits:3}")));
    }

    #[test]
    fn a_pattern_that_gives_no_valid_username_is_refused() {
        for text in [
            "",
            "{given:3}",
            "{digits:5}",
            "{given:19}{digits:2}",
            "{name:3}{digits:2}",
            "Å{digits:2}",
            "a{digits:2",
        ] {
            assert_eq!(text.parse::<Pattern>(), Err(PatternError), "{text}");
        }
    }
}
