//! What a password must be (A5, A6).

use crate::name;

/// The longest password that is accepted, with spaces counted.
pub const MAX_CHARACTERS: usize = 128;
/// Shorter parts of a name, such as "von", may stand in a password.
const SHORTEST_BARRED_PART: usize = 4;

/// Whose password it is.
#[derive(Debug, Clone, Copy)]
pub struct Owner<'a> {
    pub username: &'a str,
    pub full_name: &'a str,
    pub administrator: bool,
}

/// One reason to refuse a password.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    /// Both lengths leave out spaces.
    TooShort {
        has: usize,
        needs: usize,
    },
    TooLong,
    Common,
    HoldsUsername,
    HoldsName,
}

/// Everything that is wrong with the password, so that the user can mend it in one go.
pub fn flaws(password: &str, owner: Owner<'_>) -> Vec<Flaw> {
    let password = &name::composed(password);
    if password.chars().count() > MAX_CHARACTERS {
        return vec![Flaw::TooLong];
    }
    let has = counted_characters(password).count();
    let needs = least_length(password, owner.administrator);
    let folded = name::fold(password);
    let holds_name = name::fold(owner.full_name)
        .split(|character: char| !character.is_alphanumeric())
        .any(|part| part.chars().count() >= SHORTEST_BARRED_PART && folded.contains(part));
    let holds_username = password
        .to_lowercase()
        .contains(&owner.username.to_lowercase());
    [
        (has < needs).then_some(Flaw::TooShort { has, needs }),
        is_common(password).then_some(Flaw::Common),
        holds_username.then_some(Flaw::HoldsUsername),
        holds_name.then_some(Flaw::HoldsName),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The least length for a password that mixes the classes of characters that this one does.
pub fn least_length(password: &str, administrator: bool) -> usize {
    let (bits, floor): (f64, usize) = if administrator {
        (96.0, 15)
    } else {
        (64.0, 10)
    };
    let size_if_used = |size: u32, is_in_class: fn(char) -> bool| {
        if counted_characters(password).any(is_in_class) {
            size
        } else {
            0
        }
    };
    let alphabet = size_if_used(26, char::is_uppercase)
        + size_if_used(26, char::is_lowercase)
        + size_if_used(10, char::is_numeric)
        + size_if_used(33, |c| {
            !(c.is_uppercase() || c.is_lowercase() || c.is_numeric())
        });
    match alphabet {
        0 => floor,
        _ => floor.max((bits / f64::from(alphabet).log2()).ceil() as usize),
    }
}

/// The characters that count toward a password's length, which are all but spaces.
fn counted_characters(password: &str) -> impl Iterator<Item = char> {
    password
        .chars()
        .filter(|character| !character.is_whitespace())
}

/// Whether the password is a common one. Few listed passwords are long enough to pass A5, so the
/// usual ways of padding one are caught too.
fn is_common(password: &str) -> bool {
    let plain = counted_characters(password)
        .collect::<String>()
        .to_lowercase();
    let stem = plain.trim_end_matches(|character: char| !character.is_alphabetic());
    let is_listed = |text: &str| passwords::analyzer::is_common_password(text);
    is_listed(password)
        || is_listed(&plain)
        || (stem.len() > 4 && is_listed(stem))
        || is_repetition(&plain)
}

/// Whether the text is a short run written over and over.
fn is_repetition(text: &str) -> bool {
    let characters: Vec<char> = text.chars().collect();
    let longest_run = (characters.len() / 2).min(10);
    (1..=longest_run).any(|run| characters[run..] == characters[..characters.len() - run])
}

#[cfg(test)]
mod tests {
    use super::*;

    const OWNER: Owner<'_> = Owner {
        username: "asasj123",
        full_name: "Åsa Maja von Sjöström-Lind",
        administrator: false,
    };

    #[test]
    fn each_mix_has_the_least_length_of_the_table() {
        for password in [
            "xQ7#kPw2!z",
            "xQ7mkPw2Rzb",
            "xQjmkPwtRzbv",
            "xq7mkpw2rzbvh",
            "xqjmkpwtrzbvhd",
            "73920481657302948175",
        ] {
            assert_eq!(flaws(password, OWNER), [], "{password}");
            let needs = password.len();
            let has = needs - 1;
            assert_eq!(
                flaws(&password[..has], OWNER),
                [Flaw::TooShort { has, needs }]
            );
        }
    }

    #[test]
    fn spaces_are_neither_length_nor_symbols() {
        let flaws = flaws("xqj mkp wtr zbv h", OWNER);
        assert_eq!(flaws, [Flaw::TooShort { has: 13, needs: 14 }]);
    }

    #[test]
    fn administrators_need_96_bits_and_15_characters() {
        assert_eq!(least_length("aB1!", true), 15);
        assert_eq!(least_length("abc", true), 21);
    }

    #[test]
    fn common_passwords_are_refused_also_when_padded() {
        for password in [
            "Password2026!",
            "qwertyuiop12345",
            "aaaaaaaaaaaaaaaa",
            "Xy1!Xy1!Xy1!",
        ] {
            assert_eq!(flaws(password, OWNER), [Flaw::Common], "{password}");
        }
    }

    #[test]
    fn the_username_and_long_parts_of_the_name_are_refused() {
        assert_eq!(flaws("x#ASASJ123-kqp", OWNER), [Flaw::HoldsUsername]);
        for password in [
            "xq#7SJOSTROMk",
            "xq#7sjöströmK",
            "xq#7-Lind-kqpz",
            "xq#7majaKqpz",
        ] {
            assert_eq!(flaws(password, OWNER), [Flaw::HoldsName], "{password}");
        }
        assert_eq!(flaws("von#7Åsa-kqpz", OWNER), []);
    }

    #[test]
    fn a_password_has_at_most_128_characters() {
        let longest: String = ('a'..='z').rev().cycle().take(MAX_CHARACTERS).collect();
        assert_eq!(flaws(&longest, OWNER), []);
        assert_eq!(flaws(&format!("{longest}x"), OWNER), [Flaw::TooLong]);
    }
}
