//! Dates as exports write them. `03/01/1980` is read as the file's other dates are.

use std::cell::Cell;

use infodesk_rules::{date::DateError, import::ImportCause};
use jiff::{ToSpan, civil::Date};

/// The day from which a spreadsheet counts.
const SERIAL_ZERO: Date = jiff::civil::date(1899, 12, 30);

/// What a file's dates have shown about the order of day and month.
#[derive(Default)]
pub struct DateReader {
    day_first: Cell<bool>,
    month_first: Cell<bool>,
    saw_ambiguous: Cell<bool>,
    is_order_fixed: Cell<bool>,
}

impl DateReader {
    /// Reads a date or a spreadsheet's day number, and notes which order it shows. `known` is the
    /// same date from another column, such as the identity number.
    pub fn read(
        &self,
        text: &str,
        known: Option<Date>,
        parse: impl Fn(&str) -> Result<Date, DateError>,
    ) -> Result<Date, ImportCause> {
        if let Some(days) = text.parse::<u16>().ok().filter(|_| text.len() == 5) {
            let date = SERIAL_ZERO.saturating_add(i32::from(days).days());
            return parse(&date.to_string()).map_err(cause);
        }
        let Some([day_first, month_first]) = both_orders(text) else {
            return parse(text).map_err(cause);
        };
        let (order, date) = match (parse(&day_first), parse(&month_first)) {
            (Ok(a), Ok(b)) if a == b => return Ok(a),
            (Ok(a), Ok(b)) if self.is_order_fixed.get() => {
                return Ok(if self.day_first.get() { a } else { b });
            }
            (Ok(a), other) if other.is_err() || known == Some(a) => (&self.day_first, a),
            (other, Ok(b)) if other.is_err() || known == Some(b) => (&self.month_first, b),
            (Err(error), _) => return Err(cause(error)),
            (Ok(_), _) => {
                self.saw_ambiguous.set(true);
                return Err(ImportCause::DateAmbiguous);
            }
        };
        order.set(true);
        Ok(date)
    }

    /// Fixes the order of day and month, if some date was ambiguous and all the others agree. It
    /// returns whether the file should be read again.
    pub fn fix_order(&self) -> bool {
        let agree = self.day_first.get() != self.month_first.get();
        self.is_order_fixed.set(agree && self.saw_ambiguous.get());
        self.is_order_fixed.get()
    }
}

/// The text as two ISO dates, day first and month first, if it has two numbers before a four-digit
/// year.
fn both_orders(text: &str) -> Option<[String; 2]> {
    let date = text.split(' ').next()?;
    let [a, b, year] = date.split(['/', '-']).collect::<Vec<_>>()[..] else {
        return None;
    };
    let is_small = |part: &str| part.parse::<u8>().is_ok();
    (year.len() == 4 && is_small(a) && is_small(b))
        .then(|| [format!("{year}-{b}-{a}"), format!("{year}-{a}-{b}")])
}

fn cause(error: DateError) -> ImportCause {
    match error {
        DateError::Ambiguous => ImportCause::DateAmbiguous,
        DateError::Invalid => ImportCause::DateInvalid,
    }
}
