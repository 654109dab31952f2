//! Finding people by the beginnings of their names.

use infodesk_rules::record::Account;

use crate::{
    accounts, db::Db, error::Result, people::search_words, query::QueryBuilder, sql::placeholders,
};

const MAX_WORDS: usize = 6;
/// A name that more people than this have is a common one.
const COMMON: usize = 500;

/// Where a page of people begins, in the order of their names.
pub enum PageStart {
    First,
    /// At the person with this id.
    At(String),
    /// After the person with this id.
    After(String),
}

/// The ids of people whose names each word of the text begins one of, in the order of their names.
pub async fn people(
    db: &mut Db,
    text: &str,
    start: &PageStart,
    limit: usize,
) -> Result<Vec<String>> {
    let mut query = people_named(text);
    if let PageStart::At(id) | PageStart::After(id) = start {
        let comparison = if matches!(start, PageStart::At(_)) {
            ">="
        } else {
            ">"
        };
        let id = query.bind(id);
        query.require(format!(
            "(m.sort_name, m.person_id) {comparison}
                (SELECT sort_name, id FROM people WHERE id = {id})"
        ));
    }
    let order = format!("ORDER BY m.sort_name, m.person_id LIMIT {limit}");
    let query = query.select("SELECT m.person_id FROM name_words m", &order);
    query.map(db, |row| row.get("person_id")).await
}

/// The accounts of those of the people who are not protected (O6), in the order of their names.
pub async fn unprotected_accounts(db: &mut Db, person_ids: &[String]) -> Result<Vec<Account>> {
    let list = placeholders(person_ids.len());
    let query = accounts::select(&format!(
        "WHERE p.protected = 0 AND p.id IN ({list}) ORDER BY p.sort_name, p.id, a.username"
    ));
    query
        .bind_texts(person_ids)
        .map(db, accounts::from_row)
        .await
}

pub(crate) async fn is_common(db: &mut Db, text: &str) -> Result<bool> {
    let beyond = format!("LIMIT 1 OFFSET {COMMON}");
    people_named(text)
        .select("SELECT m.person_id FROM name_words m", &beyond)
        .exists(db)
        .await
}

/// The condition on a row `m` of `name_words` that each word of the text begins one of that
/// person's names. It reads nothing but that table's indexes, however common the names are.
pub(crate) fn named_like(query: &mut QueryBuilder, text: &str) -> String {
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

fn begins(query: &mut QueryBuilder, table: &str, word: &str) -> String {
    let from = query.bind(word.as_bytes().to_vec());
    // No UTF-8 text holds 0xFF, so this is above every word with that beginning.
    let above = query.bind([word.as_bytes(), &[0xFF]].concat());
    format!("{table}.word >= {from} AND {table}.word < {above}")
}

fn people_named(text: &str) -> QueryBuilder {
    let mut query = QueryBuilder::default();
    let condition = named_like(&mut query, text);
    query.require(condition);
    query
}
