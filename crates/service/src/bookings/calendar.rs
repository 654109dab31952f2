//! A booking as an iCalendar file (RFC 5545). It names no one, since calendars are shared.

use infodesk_api::bookings::{BookingStatus, TextFile};
use infodesk_rules::time::Moment;
use infodesk_store::bookings::StoredBooking;

use crate::context::Context;

const MAX_LINE_BYTES: usize = 75;

/// The booking as a file that a calendar can open.
pub fn file(context: &Context, booking: &StoredBooking) -> TextFile {
    let utc = |moment: Moment| moment.0.strftime("%Y%m%dT%H%M%SZ").to_string();
    let slot = &booking.slot;
    let summary = format!("{}: ID-kontroll / ID check", context.site.settings.name);
    let description = "Ha din ID-handling till hands.\nHave your identity document at hand.";
    let is_cancelled = booking.status == BookingStatus::Cancelled;
    let lines = [
        "BEGIN:VCALENDAR",
        "VERSION:2.0",
        "PRODID:-//Infodesk//Bookings//EN",
        "BEGIN:VEVENT",
        &format!("UID:{}", booking.id),
        &format!("SEQUENCE:{}", booking.revision),
        &format!("DTSTAMP:{}", utc(context.now())),
        &format!("DTSTART:{}", utc(slot.starts_at)),
        &format!("DURATION:PT{}M", slot.minutes),
        &format!("SUMMARY:{}", escape(&summary)),
        &format!("DESCRIPTION:{}", escape(description)),
        &format!("LOCATION:{}", escape(&slot.link)),
        &format!("URL:{}", slot.link),
        if is_cancelled {
            "STATUS:CANCELLED"
        } else {
            "STATUS:CONFIRMED"
        },
        "END:VEVENT",
        "END:VCALENDAR",
    ];
    TextFile {
        name: format!("infodesk-{}.ics", context.site.today(slot.starts_at)),
        content: lines.into_iter().map(fold).collect(),
    }
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace(';', "\\;")
        .replace(',', "\\,")
        .replace('\n', "\\n")
}

fn fold(line: &str) -> String {
    let mut folded = String::new();
    let mut width = 0;
    for character in line.chars() {
        if width + character.len_utf8() > MAX_LINE_BYTES {
            folded.push_str("\r\n ");
            width = 1;
        }
        folded.push(character);
        width += character.len_utf8();
    }
    folded + "\r\n"
}
