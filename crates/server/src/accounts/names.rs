//! Finding people by the beginnings of their names.

use super::person::search_words;
use crate::store::Query;

const MAX_WORDS: usize = 6;

/// The condition on a row `m` of `name_words` that each word of the text begins one of that
/// person's names. It reads nothing but that table's indexes, however common the names are.
pub fn named_like(query: &mut Query, text: &str) -> String {
    let mut words: Vec<String> = search_words(text).into_iter().take(MAX_WORDS).collect();
    words.sort_by_key(String::len);
    let Some((longest, others)) = words.split_last() else {
        return "1 = 0".to_owned();
    };
    let mut tests = vec![begins(query, "m", longest)];
    for word in others {
        // The concatenation keeps the planner from looking up each of these people in turn.
        tests.push(format!(
            "m.person_id || '' IN (SELECT n.person_id FROM name_words n WHERE {})",
            begins(query, "n", word)
        ));
    }
    tests.join(" AND ")
}

fn begins(query: &mut Query, table: &str, word: &str) -> String {
    let from = query.bind(word.as_bytes().to_vec());
    // No UTF-8 text holds 0xFF, so this is above every word with that beginning.
    let above = query.bind([word.as_bytes(), &[0xFF]].concat());
    format!("{table}.word >= {from} AND {table}.word < {above}")
}
