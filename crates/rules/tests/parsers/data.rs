//! Published test numbers and specimen zones, which are kept outside the repository.

use std::{env, fs, path::Path};

use infodesk_rules::{
    input::{Input, InputError, understand},
    number::{IdentityNumber, NumberError, NumberKind},
};
use serde_json::Value;

use crate::TODAY;

fn read(file: &str) -> String {
    let folder = env::var("INFODESK_TEST_DATA").unwrap();
    fs::read_to_string(Path::new(&folder).join(file)).unwrap()
}

#[test]
#[ignore = "needs INFODESK_TEST_DATA"]
fn every_listed_identity_number_gives_the_right_answer() {
    let table = read("identity-numbers.tsv");
    assert!(table.lines().count() > 40_000);
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let (text, canonical, label) = (cells[0], cells[2], cells[3]);
        let expected = match label {
            "personnummer" => Ok(NumberKind::Personal),
            "interim" => Ok(NumberKind::Interim),
            "invalid-checksum" => Err(NumberError::CheckDigit),
            "invalid-date" => Err(NumberError::Date),
            "invalid-serial-000" => Err(NumberError::Serial),
            "invalid-format" if text.contains("E+") => Err(NumberError::Rounded),
            "invalid-format" => Err(NumberError::Format),
            _ => Ok(NumberKind::Coordination),
        };
        let parsed = IdentityNumber::parse(text, TODAY);
        assert_eq!(parsed.clone().map(|n| n.kind()), expected, "{row}");
        match parsed {
            Ok(number) => {
                assert_eq!(number.as_str(), canonical, "{row}");
                assert_eq!(
                    number.birth_date().is_none(),
                    label.ends_with("-date"),
                    "{row}"
                );
                assert_eq!(understand(text, TODAY), Input::Number { number }, "{row}");
            }
            Err(error) => {
                assert_eq!(
                    understand(text, TODAY),
                    InputError::from(error).into(),
                    "{row}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs INFODESK_TEST_DATA"]
fn every_specimen_zone_gives_the_right_answer_however_it_is_delivered() {
    let rows = read("mrz.jsonl");
    assert!(rows.lines().count() > 70);
    for row in rows.lines() {
        let row: Value = serde_json::from_str(row).unwrap();
        let lines: Vec<String> = serde_json::from_value(row["lines"].clone()).unwrap();
        for separator in ["\n", "\r\n", " ", ""] {
            let text = lines.join(separator);
            for text in [text.to_lowercase().replace('<', ";"), text] {
                let answer = serde_json::to_value(understand(&text, TODAY)).unwrap();
                assert_agrees(&answer, &row);
            }
        }
    }
}

fn assert_agrees(answer: &Value, row: &Value) {
    if row["valid"] == false {
        let code = answer["code"].as_str().unwrap_or_default();
        return assert!(code.starts_with("mrz_"), "{row}: {answer}");
    }
    assert_eq!(answer["document_number"], row["number"], "{row}: {answer}");
    assert_eq!(answer["surname"], row["surname"], "{row}");
    assert_eq!(answer["given_names"], row["given"], "{row}");
    for state in ["issuer", "nationality"] {
        let code = row[state].as_str().unwrap();
        assert_eq!(answer[state], if code == "D" { "DEU" } else { code });
    }
    for (ours, theirs) in [("birth_date", "birth"), ("expiry_date", "expiry")] {
        let short = answer[ours].as_str().map(|date| date[2..].replace('-', ""));
        let known = row[theirs].as_str().filter(|date| !date.contains('<'));
        assert_eq!(short.as_deref(), known, "{row}");
    }
}
