//! Three weeks of history for a new practice store. Its visitors are not the cast, whose stories
//! stay as they are told.

mod counter;
mod make;
mod scenes;
