//! CSV, with any usual separator.

use csv::{ReaderBuilder, StringRecord};
use infodesk_rules::import::{ImportCause, ImportFaults};

use crate::{
    encoding, header,
    limits::MAX_COLUMNS,
    table::{Roster, Table},
};

const SEPARATORS: [u8; 4] = *b";,\t|";
/// How far down the header can stand.
const HEADER_LINES: usize = 50;

/// Reads a text file in the encoding that `label` names, or else in the detected one.
pub fn read(file: &[u8], label: Option<&str>, mut table: Table) -> Result<Roster, ImportFaults> {
    let (text, format) = encoding::decode(file, label)?;
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    let Some((start, separator)) = find_header(text) else {
        let is_blank = text
            .chars()
            .all(|c| c.is_whitespace() || ";,\"".contains(c));
        let cause = match is_blank {
            true => ImportCause::Empty,
            false => ImportCause::NoHeader,
        };
        return Err(cause.of_file().into());
    };
    let mut row = line_ends(&text[..start]);
    let text = &text[start..];
    let mut reader = reader(text, separator);
    let mut record = StringRecord::new();
    let (mut end, mut widths, mut last) = (0, (0, 0), "");
    while (reader.read_record(&mut record)).map_err(|_| ImportCause::Unreadable.of_file())? {
        // The reader passes over empty lines, which a spreadsheet counts as rows.
        let raw = &text[end..reader.position().byte() as usize];
        last = raw.trim_start_matches(['\r', '\n']);
        let skipped = &raw[..raw.len() - last.len()];
        let ends_the_row_before = text[..end].ends_with('\r') && skipped.starts_with('\n');
        row += 1 + line_ends(skipped) - u32::from(ends_the_row_before);
        end += raw.len();
        widths = (widths.1, record.len());
        table.add_row(row, &record.iter().collect::<Vec<_>>())?;
    }
    let ends_cleanly = text.trim_end_matches(' ').ends_with(['\r', '\n']);
    let is_short = !ends_cleanly && widths.1 < widths.0 && table.last_row() == row;
    if is_short || has_open_quote(last, separator) {
        return Err(ImportCause::CutOff.in_row(row).into());
    }
    table.finish(format, ends_cleanly)
}

/// Where the header begins, and the separator that makes most sense of it. Whatever stands above
/// it is passed over, a `sep=` line too.
fn find_header(text: &str) -> Option<(usize, u8)> {
    let starts = text.match_indices(['\r', '\n']).map(|(at, _)| at + 1);
    let starts = [0].into_iter().chain(starts);
    let mut lines = starts.filter(|&at| !text[at..].starts_with(['\r', '\n']));
    lines.by_ref().take(HEADER_LINES).find_map(|start| {
        let known_headings = |separator: u8| {
            let cells = reader(&text[start..], separator)
                .into_records()
                .next()?
                .ok()?;
            let is_header = cells.len() <= MAX_COLUMNS && header::is_header(&cells);
            is_header.then(|| (cells.iter().filter_map(header::meaning).count(), separator))
        };
        let (_, separator) = SEPARATORS.into_iter().filter_map(known_headings).max()?;
        Some((start, separator))
    })
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

fn line_ends(text: &str) -> u32 {
    (text.matches(['\r', '\n']).count() - text.matches("\r\n").count()) as u32
}

/// Whether the record ends inside quotes. An open quote takes in whatever follows, so this adds a
/// row and sees whether it is read as one.
fn has_open_quote(record: &str, separator: u8) -> bool {
    let followed = format!("{record}\nx");
    !record.is_empty() && reader(&followed, separator).into_records().count() == 1
}
