//! Reads video, where each frame must be quick and the next one is another chance.

use image::GrayImage;

use super::decoded::{Decoded, Outline};
use super::library;
use super::plane::Pyramid;
use super::qr::Filter::{Plain, Sharpened};
use super::qr::Pass::{Coarse, Original};
use super::qr::{Effort, Search, Unread};
use crate::sighting::{Hint, Sighting};
use crate::worker::catch_panic;

/// A code that is moving into view is blurred for a few frames, and needs no hint. So each frame
/// with an unread code adds this to a score, and a hint is shown only when the score reaches its
/// limit.
const UNREAD_SCORE_STEP: u32 = 4;
const UNREAD_SCORE_LIMIT: u32 = 8 * UNREAD_SCORE_STEP;

/// What one video frame showed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    /// Every code that was read, so that a poster behind the visitor does not hide their phone.
    pub texts: Vec<String>,
    /// The largest code in view, read or not.
    pub sighting: Option<Sighting>,
}

/// Reads the frames of one video, and spreads the costly attempts over them.
#[derive(Debug, Default)]
pub struct VideoReader {
    frames: usize,
    turns: usize,
    /// The turn that last found a code which the coarse pass had missed.
    successful_turn: Option<usize>,
    unread_score: u32,
}

impl VideoReader {
    /// Reads the next frame of the video.
    pub fn look(&mut self, image: &GrayImage) -> Look {
        self.frames = self.frames.wrapping_add(1);
        catch_panic(|| self.try_look(image))
            .flatten()
            .unwrap_or_default()
    }

    fn try_look(&mut self, image: &GrayImage) -> Option<Look> {
        let pyramid = Pyramid::new(image)?;
        let (reads, unread) = self.search(&pyramid);
        let read = reads.iter().map(|read| (read.outline, None));
        let seen = read.chain(unread.map(|code| (code.outline, Some(code.hint))));
        let largest = seen.max_by(|a, b| area(&a.0).total_cmp(&area(&b.0)));
        let (width, height) = (image.width() as f32, image.height() as f32);
        let hint = self.steady_hint(largest.map(|(_, hint)| hint));
        Some(Look {
            texts: reads.into_iter().map(|read| read.text).collect(),
            sighting: largest.map(|(outline, _)| Sighting {
                outline: outline.map(|corner| [corner.x / width, corner.y / height]),
                hint,
            }),
        })
    }

    /// Every frame gets the coarse pass, and one other attempt in turn.
    fn search(&mut self, pyramid: &Pyramid) -> (Vec<Decoded>, Option<Unread>) {
        let mut search = Search::new(pyramid, Effort::video(self.frames));
        search.run(Coarse(Plain));
        let seen_before = search.codes_seen();
        // A turn that found a code is repeated only on every other frame, so that a poster in view
        // cannot crowd out the other turns.
        let repeated = self
            .successful_turn
            .take_if(|_| self.frames.is_multiple_of(2));
        let turn = repeated.unwrap_or_else(|| {
            self.turns = self.turns.wrapping_add(1);
            self.turns
        });
        let mut licence = None;
        match turn % 4 {
            0 => search.run(Original(Sharpened)),
            1 => search.run(Original(Plain)),
            2 => search.run(Coarse(Sharpened)),
            _ => licence = library::licence_code_in_turn(pyramid, turn / 4),
        }
        if licence.is_some() || search.codes_seen() > seen_before {
            self.successful_turn = Some(turn);
        }
        let (mut reads, unread) = search.finish();
        reads.extend(licence);
        (reads, unread)
    }

    /// `code` is the one in view, if any, with a hint if it was not read.
    fn steady_hint(&mut self, code: Option<Option<Hint>>) -> Option<Hint> {
        // A small code is seen only on some frames, so the count falls more slowly than it rises.
        self.unread_score = match code {
            Some(Some(_)) => (self.unread_score + UNREAD_SCORE_STEP).min(UNREAD_SCORE_LIMIT),
            Some(None) => 0,
            None => self.unread_score.saturating_sub(1),
        };
        code?.filter(|_| self.unread_score == UNREAD_SCORE_LIMIT)
    }
}

fn area([a, b, c, d]: &Outline) -> f32 {
    (*c - *a).cross(*d - *b).abs() / 2.0
}
