//! Reads the lists of people that HR systems and Ladok export, as people really save them.
//!
//! [`text`] and [`sheet`] turn a file into rows of cells, [`header`] finds what the columns mean,
//! [`entry`] checks each row, and [`table`] gathers the entries. Nothing here touches a store.

mod dates;
mod encoding;
mod entry;
mod header;
mod sheet;
mod table;
mod text;

use infodesk_rules::{
    account::AccountKind,
    import::{ImportCause, ImportFaults},
};
use jiff::civil::Date;

pub use self::{
    entry::{Entry, Existing},
    header::Column,
};

pub const MAX_FILE_BYTES: usize = 32 << 20;
const MAX_ROWS: usize = 200_000;
const MAX_COLUMNS: usize = 256;

#[derive(Debug, Clone, Copy)]
pub struct Options<'a> {
    /// Decides the century of a short number or date.
    pub today: Date,
    /// For rows that do not say.
    pub kind: Option<AccountKind>,
    /// A label such as `windows-1250`, for a text file that has no byte-order mark.
    pub encoding: Option<&'a str>,
}

#[derive(Debug)]
pub struct Roster {
    /// One for each account, in the file's order. Never empty.
    pub entries: Vec<Entry>,
    /// `xlsx`, or the name of a text file's encoding.
    pub format: &'static str,
    /// The headings that mean nothing to us.
    pub ignored_columns: Vec<String>,
    /// False for a text file whose last line has no line end.
    pub ends_cleanly: bool,
    columns: Vec<Option<Column>>,
}

impl Roster {
    /// A blank cell clears a value, while a missing column leaves it alone.
    pub fn has(&self, column: Column) -> bool {
        self.columns.contains(&Some(column))
    }
}

/// The whole file or none of it. `progress` is told how many rows have been read.
pub fn read(
    file: &[u8],
    options: Options<'_>,
    progress: &dyn Fn(usize),
) -> Result<Roster, ImportFaults> {
    if file.len() > MAX_FILE_BYTES {
        return Err(ImportCause::TooLarge.of_file().into());
    }
    let dates = dates::Dates::default();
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
        if dates.settle() {
            read_once()
        } else {
            Err(faults)
        }
    })
}
