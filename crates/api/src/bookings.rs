//! Video meetings (E7).

use infodesk_rules::time::Moment;

use crate::{accounts::summary::AccountSummary, endpoint::Nothing};

endpoints! {
    /// One day's bookings in order of time, at most 500.
    ListBookings: Get "/bookings", BookingDay => Bookings;
    /// Books a meeting about an account.
    Book: Post "/bookings", NewBooking => Booking;
    /// Gives a booking another time or link.
    MoveBooking: Post "/bookings/{id}/move", Meeting => Booking;
    /// Cancels a booking.
    CancelBooking: Post "/bookings/{id}/cancel", Nothing => Booking;
    /// Records that the person did not come to a meeting that has begun.
    MarkNoShow: Post "/bookings/{id}/no-show", Nothing => Booking;
    /// The booking as an iCalendar file.
    GetCalendarFile: Get "/bookings/{id}/calendar", Nothing => TextFile;
}

wire! {
    /// The day whose bookings are asked for.
    pub struct BookingDay {
        /// YYYY-MM-DD in the site's time zone. Today, if absent.
        pub date: Option<String>,
    }

    /// One day's bookings, in order of time.
    pub struct Bookings {
        pub date: String,
        pub bookings: Vec<Booking>,
    }

    /// A request to book a video meeting about an account.
    pub struct NewBooking {
        pub account_id: String,
        pub meeting: Meeting,
    }

    /// The time and link of a video meeting, as the operator types them.
    pub struct Meeting {
        /// In the site's time zone, in any usual spelling.
        pub date: String,
        /// HH:MM or HH.MM.
        pub time: String,
        /// From 5 to 120.
        pub minutes: u32,
        /// The https address in the site's own meeting tool, at most 1,000 characters.
        pub link: String,
    }

    /// A video meeting that has been booked.
    pub struct Booking {
        pub id: String,
        pub account: AccountSummary,
        pub starts_at: Moment,
        pub minutes: u32,
        pub link: String,
        pub status: BookingStatus,
    }

    /// Whether a meeting is still to come, or how it ended.
    #[derive(Copy, Eq)]
    pub enum BookingStatus {
        Booked,
        Held,
        Cancelled,
        NoShow,
    }

    /// A file for the desk to save, with a suggested name.
    pub struct TextFile {
        pub name: String,
        pub content: String,
    }
}
