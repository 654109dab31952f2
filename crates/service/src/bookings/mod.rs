//! Booked video meetings (E7).

mod calendar;
pub mod meetings;
