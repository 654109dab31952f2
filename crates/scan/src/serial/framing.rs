//! Cuts a scanner's bytes into scans. A suffix may be missing, so a pause ends a burst of bytes.

use std::mem;
use std::time::Duration;

use super::event::ScannerEvent;

/// The pause that ends a burst.
pub const TICK: Duration = Duration::from_millis(100);
/// A document reader may pause this many ticks between its lines.
const MAX_PAUSE_TICKS: u32 = 8;
/// More than any code holds: the largest QR code has 7,089 digits.
const MAX_BURST: usize = 8192;

const SOH: u8 = 0x01;
const ETX: u8 = 0x03;
/// CR, LF, tab, NUL, ETX and EOT.
const SUFFIXES: &[u8] = b"\r\n\t\0\x03\x04";

/// Collects a scanner's bytes until they form whole scans.
#[derive(Default)]
pub struct Framer {
    burst: Vec<u8>,
    overflowed: bool,
    silent_ticks: u32,
}

impl Framer {
    /// Adds bytes to the current burst. It reports once if the burst grows too long.
    pub fn push(&mut self, bytes: &[u8]) -> Option<ScannerEvent> {
        self.silent_ticks = 0;
        if self.overflowed {
            return None;
        }
        self.burst.extend_from_slice(bytes);
        self.overflowed = self.burst.len() > MAX_BURST;
        self.overflowed.then(|| {
            self.burst.clear();
            ScannerEvent::TooLong
        })
    }

    /// Returns the scans that are complete. Call it after each [`TICK`] without bytes.
    pub fn tick(&mut self) -> Vec<ScannerEvent> {
        self.overflowed = false;
        self.silent_ticks = self.silent_ticks.saturating_add(1);
        let burst = mem::take(&mut self.burst);
        let mut rest = skip_suffixes(&burst);
        let mut scans = Vec::new();
        while !rest.is_empty() {
            let length = match scan_length(rest) {
                Some(length) => length,
                None if self.silent_ticks < MAX_PAUSE_TICKS => break,
                None => lines(rest).last().map_or(rest.len(), |line| line.end),
            };
            scans.push(ScannerEvent::Text(text(&rest[..length])));
            rest = skip_suffixes(&rest[length..]);
        }
        self.burst = rest.to_vec();
        scans
    }
}

/// The length of the scan that `bytes` begin with, or `None` if more of it should follow.
fn scan_length(bytes: &[u8]) -> Option<usize> {
    // A 3M frame: its length and check bytes can look like suffixes.
    if bytes[0] == SOH
        && let Some(header) = bytes
            .windows(3)
            .take(5)
            .position(|three| three == b"OU\x02")
    {
        let body = header + 4;
        let end = body + bytes.get(body..)?.iter().position(|&byte| byte == ETX)?;
        return Some(end + 2).filter(|&length| length <= bytes.len());
    }
    let mut lines = lines(bytes);
    let first = lines.next()?;
    if first.bytes.eq_ignore_ascii_case(b"START") {
        let last = lines.find(|line| line.bytes.eq_ignore_ascii_case(b"END"))?;
        return Some(last.end);
    }
    let mut end = first.end;
    for _ in 1..mrz_line_count(first.bytes) {
        let next = lines.next()?;
        // Some imagers give only one row, and what follows is then another scan.
        let is_row = next.bytes.len() >= 28 && !next.bytes.contains(&b'.');
        if !is_row {
            break;
        }
        end = next.end;
    }
    Some(end)
}

/// How many lines belong together, judged by the first: 30 characters are one of three, 36 or 44
/// one of two. The ranges leave room for prefixes and lost characters.
fn mrz_line_count(first: &[u8]) -> usize {
    if !first.contains(&b'<') {
        return 1;
    }
    let is_padding = |byte: &&u8| matches!(byte, b'_' | b' ');
    match first.len() - first.iter().rev().take_while(is_padding).count() {
        28..=34 => 3,
        35..=60 => 2,
        _ => 1,
    }
}

struct Line<'a> {
    bytes: &'a [u8],
    end: usize,
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = Line<'_>> {
    let mut start = 0;
    let pieces = bytes.split(|byte| SUFFIXES.contains(byte));
    pieces.filter_map(move |bytes| {
        let end = start + bytes.len();
        start = end + 1;
        (!bytes.is_empty()).then_some(Line { bytes, end })
    })
}

fn skip_suffixes(bytes: &[u8]) -> &[u8] {
    let suffixes = bytes.iter().take_while(|byte| SUFFIXES.contains(byte));
    &bytes[suffixes.count()..]
}

/// UTF-8 if it is that, or else Latin-1, the default of most barcodes.
fn text(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

#[cfg(test)]
mod tests;
