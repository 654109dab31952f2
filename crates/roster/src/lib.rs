//! Reads the lists of people that HR systems and Ladok export, as people really save them.
//!
//! [`text`] and [`sheet`] turn a file into rows of cells, [`header`] finds what the columns mean,
//! [`entry`] checks each row, and [`table`] gathers the entries. Nothing here touches a store.

mod dates;
mod encoding;
mod entry;
mod header;
mod limits;
mod options;
mod sheet;
mod table;
mod text;

use infodesk_rules::import::{ImportCause, ImportFaults};

pub use self::{
    entry::{Entry, Existing},
    header::Column,
    limits::MAX_FILE_BYTES,
    options::Options,
    table::Roster,
};

/// Reads a CSV or xlsx file, and refuses all of it if any row has a fault. `progress` is told how
/// many rows have been read.
pub fn read(
    file: &[u8],
    options: Options<'_>,
    progress: &dyn Fn(usize),
) -> Result<Roster, ImportFaults> {
    if file.len() > MAX_FILE_BYTES {
        return Err(ImportCause::TooLarge.of_file().into());
    }
    let dates = dates::DateReader::default();
    let table = || table::Table::new(options, &dates, progress);
    let read_once = || match file {
        [b'P', b'K', 3, 4, ..] => sheet::read(file, table),
        // The old xls, and any workbook with a password.
        [0xD0, 0xCF, 0x11, 0xE0, ..] | [b'%', b'P', b'D', b'F', ..] => {
            Err(ImportCause::Unreadable.of_file().into())
        }
        _ => text::read(file, options.encoding, table()),
    };
    read_once().or_else(|faults| {
        if dates.fix_order() {
            read_once()
        } else {
            Err(faults)
        }
    })
}
