//! The client for Have I Been Pwned, against its stand-in and against downloaded files.

use std::fs;

use infodesk_connectors::leaks::{Leaks, hash};
use infodesk_practice::leaks::{LEAKED_PASSWORD, StandIn};

async fn holds(leaks: &Leaks, password: &str) -> bool {
    leaks.holds(&password.into()).await.unwrap()
}

#[test]
fn a_password_is_hashed_as_the_list_has_it() {
    assert_eq!(hash("password"), "5BAA61E4C9B93F3F0682250B6CF8331B7EE68FD8");
}

#[tokio::test]
async fn the_range_api_is_told_five_digits_and_an_outage_is_no_clean_bill() {
    let service = StandIn::start().await.unwrap();
    let leaks = Leaks::range_api(service.url()).unwrap();

    assert!(!holds(&leaks, "lingon kajak tegel").await);
    assert!(holds(&leaks, LEAKED_PASSWORD).await);
    assert_eq!(service.last_asked().unwrap(), hash(LEAKED_PASSWORD)[..5]);

    service.set_down(true);
    assert!(leaks.holds(&LEAKED_PASSWORD.into()).await.is_err());
}

#[tokio::test]
async fn every_line_of_the_single_file_is_found_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pwned.txt");
    let line = |n: usize| format!("{}:{}", hash(&format!("leaked {n}")), n * n + 1);
    let mut lines: Vec<String> = (0..100).map(line).collect();
    lines.sort();
    for text in [
        lines.join("\n"),
        format!("\u{feff}{}\r\n", lines.join("\r\n")),
    ] {
        fs::write(&path, text).unwrap();
        let leaks = Leaks::on_disk(&path).unwrap();

        for n in 0..100 {
            assert!(holds(&leaks, &format!("leaked {n}")).await, "{n}");
            assert!(!holds(&leaks, &format!("unseen {n}")).await, "{n}");
        }
    }
    fs::write(&path, "8846F7EAEE8FB117AD06BDD830B7586C:1\n").unwrap();
    assert!(Leaks::on_disk(&path).is_err(), "an NTLM list");
}

#[tokio::test]
async fn in_a_folder_of_ranges_padding_does_not_count_and_a_missing_range_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("FFFFF.txt"), "").unwrap();
    for (password, count) in [("leaked", 3), ("padding", 0)] {
        let hash = hash(password);
        let range = folder.path().join(format!("{}.txt", &hash[..5]));
        fs::write(range, format!("\u{feff}{}:{count}\r\n", &hash[5..])).unwrap();
    }
    let leaks = Leaks::on_disk(folder.path()).unwrap();

    assert!(holds(&leaks, "leaked").await);
    assert!(!holds(&leaks, "padding").await);
    assert!(leaks.holds(&"another".into()).await.is_err());
}
