use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::path::Path;

use infodesk_scan::serial::{Scanner, ScannerEvent, ScannerStatus};
use serialport::{SerialPort, TTYPort};
use tempfile::tempdir;

use crate::{Events, PATIENCE};

/// Makes a pseudo-terminal appear at `path`, and returns the scanner's end of it.
fn plug_in(path: &Path) -> TTYPort {
    let (mut scanner, port) = TTYPort::pair().unwrap();
    let name = port.name().unwrap();
    drop(port);
    symlink(name, path).unwrap();
    scanner.set_timeout(PATIENCE).unwrap();
    scanner
}

fn listen(path: &Path) -> (Scanner, impl Fn() -> ScannerEvent + use<>) {
    let (events, collect) = Events::collect();
    let scanner = Scanner::start(path.to_str().unwrap().into(), 9600, collect);
    (scanner, move || events.next(Some))
}

#[test]
fn scans_arrive_whole_and_separate_before_and_after_unplugging() {
    let mrz = "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<\r\
               L898902C36UTO7408122F1204159ZE184226B<<<<<10";
    let folder = tempdir().unwrap();
    let path = folder.path().join("scanner");
    let (_scanner, next) = listen(&path);

    for _ in 0..2 {
        assert_eq!(next(), ScannerEvent::Status(ScannerStatus::Missing));
        let mut device = plug_in(&path);
        assert_eq!(next(), ScannerEvent::Status(ScannerStatus::Connected));
        let burst = format!("{mrz}\rfirst\r\nno suffix");
        device.write_all(burst.as_bytes()).unwrap();
        for text in [mrz, "first", "no suffix"] {
            assert_eq!(next(), ScannerEvent::Text(text.into()));
        }
        fs::remove_file(&path).unwrap();
    }
}

#[test]
fn a_file_that_is_no_port_fails_with_its_path() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (_scanner, next) = listen(file.path());
    let ScannerEvent::Status(ScannerStatus::Failed { cause }) = next() else {
        panic!("a plain file was taken for a port");
    };
    assert!(cause.contains(file.path().to_str().unwrap()), "{cause}");
}
