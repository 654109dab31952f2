//! A camera's raw bytes, turned into grey for the reader and a small JPEG for the screen.

use std::borrow::Cow;

use image::GrayImage;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::worker::catch_panic;

pub(super) const MAX_SIDE: usize = 4096;
const PREVIEW_WIDTH: usize = 640;
const PREVIEW_QUALITY: u8 = 70;
const JPEG_START: &[u8] = b"\xFF\xD8\xFF";
/// Cameras may leave out the Huffman tables. The decoder supplies the standard ones only after
/// this APP0 segment, which cameras may leave out too.
const AVI1_SEGMENT: &[u8] = b"\xFF\xE0\x00\x07AVI1\x00";

/// One picture as the driver gave it. It has no `Debug`, so that it cannot end up in a log.
#[derive(Clone)]
pub struct Frame {
    pub width: u32,
    pub height: u32,
    pub format: PixelFormat,
    /// Rows may be padded, and a JPEG may be followed by anything.
    pub bytes: Vec<u8>,
}

/// How a frame's bytes encode its pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelFormat {
    Mjpeg,
    Yuyv,
    Nv12,
    Grey,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum BadFrame {
    #[error("the camera's frames are {0}×{1} pixels; each side must be 2 to {MAX_SIDE}")]
    Size(usize, usize),
    #[error("the camera's frames are cut short")]
    Short,
    #[error("the camera's frames are not valid JPEG")]
    Jpeg,
}

impl Frame {
    pub(super) fn grey(&self) -> Result<GrayImage, BadFrame> {
        let planes = self.planes(ColorSpace::Luma)?;
        let mut pixels = Vec::with_capacity(planes.width * planes.height);
        for row in planes.bytes.chunks(planes.stride).take(planes.height) {
            match planes.layout {
                Layout::Yuyv => pixels.extend(row.chunks_exact(2).take(planes.width).map(|p| p[0])),
                _ => pixels.extend_from_slice(&row[..planes.width]),
            }
        }
        GrayImage::from_raw(planes.width as u32, planes.height as u32, pixels)
            .ok_or(BadFrame::Short)
    }

    pub(super) fn preview(&self) -> Result<Vec<u8>, BadFrame> {
        let planes = self.planes(ColorSpace::YCbCr)?;
        let step = planes.width.div_ceil(PREVIEW_WIDTH);
        let (width, height) = (planes.width / step, planes.height.div_ceil(step));
        let mut pixels = Vec::with_capacity(width * height * 3);
        for y in 0..height {
            for x in 0..width {
                pixels.extend(planes.colour(x * step, y * step));
            }
        }
        let mut jpeg = Vec::new();
        let colour = jpeg_encoder::ColorType::Ycbcr;
        jpeg_encoder::Encoder::new(&mut jpeg, PREVIEW_QUALITY)
            .encode(&pixels, width as u16, height as u16, colour)
            .map_err(|_| BadFrame::Jpeg)?;
        Ok(jpeg)
    }

    fn planes(&self, wanted: ColorSpace) -> Result<Planes<'_>, BadFrame> {
        let (width, height) = (self.width as usize, self.height as usize);
        if !(2..=MAX_SIDE).contains(&width) || !(2..=MAX_SIDE).contains(&height) {
            return Err(BadFrame::Size(width, height));
        }
        let layout = match self.format {
            PixelFormat::Mjpeg if self.bytes.starts_with(JPEG_START) => {
                return catch_panic(|| decode_jpeg(&self.bytes, wanted))
                    .flatten()
                    .ok_or(BadFrame::Jpeg);
            }
            // Windows can decode the JPEG to NV12 and still report the format as MJPEG.
            PixelFormat::Mjpeg if self.bytes.len() == width * height * 3 / 2 => Layout::Nv12,
            PixelFormat::Mjpeg => return Err(BadFrame::Jpeg),
            PixelFormat::Yuyv => Layout::Yuyv,
            PixelFormat::Nv12 => Layout::Nv12,
            PixelFormat::Grey => Layout::Grey,
        };
        let (row_bytes, rows) = match layout {
            Layout::Yuyv => (width.next_multiple_of(2) * 2, height),
            Layout::Nv12 => (width.next_multiple_of(2), height + height.div_ceil(2)),
            _ => (width, height),
        };
        Ok(Planes {
            stride: stride(self.bytes.len(), row_bytes, rows).ok_or(BadFrame::Short)?,
            bytes: Cow::Borrowed(&self.bytes),
            width,
            height,
            layout,
        })
    }
}

/// Drivers do not tell the distance between rows, so it is worked out from the length.
///
/// Padded rows are aligned to 16 bytes or more. Other spare bytes are the end of a memory page.
fn stride(length: usize, row_bytes: usize, rows: usize) -> Option<usize> {
    const PAGE: usize = 4096;
    let spare = length.checked_sub(row_bytes * rows)?;
    let only_fills_a_page = spare < PAGE && length.is_multiple_of(PAGE);
    if only_fills_a_page && !length.is_multiple_of(rows) {
        return Some(row_bytes);
    }
    Some(row_bytes.max(length / rows / 16 * 16))
}

fn decode_jpeg(bytes: &[u8], wanted: ColorSpace) -> Option<Planes<'static>> {
    let marked = [&bytes[..2], AVI1_SEGMENT, &bytes[2..]].concat();
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(MAX_SIDE)
        .set_max_height(MAX_SIDE);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&marked), options);
    decoder.decode_headers().ok()?;
    let (space, layout) = match (decoder.input_colorspace()?, wanted) {
        (ColorSpace::YCbCr, ColorSpace::YCbCr) => (ColorSpace::YCbCr, Layout::Ycbcr),
        _ => (ColorSpace::Luma, Layout::Grey),
    };
    decoder.set_options(options.jpeg_set_out_colorspace(space));
    let pixels = decoder.decode().ok()?;
    let (width, height) = decoder.dimensions()?;
    let stride = width * space.num_components();
    (width > 0 && pixels.len() == stride * height).then_some(Planes {
        bytes: Cow::Owned(pixels),
        width,
        height,
        stride,
        layout,
    })
}

struct Planes<'a> {
    bytes: Cow<'a, [u8]>,
    width: usize,
    height: usize,
    stride: usize,
    layout: Layout,
}

#[derive(Clone, Copy)]
enum Layout {
    Grey,
    Yuyv,
    Nv12,
    Ycbcr,
}

impl Planes<'_> {
    fn colour(&self, x: usize, y: usize) -> [u8; 3] {
        let row = &self.bytes[y * self.stride..];
        let even = x & !1;
        match self.layout {
            Layout::Grey => [row[x], 128, 128],
            Layout::Yuyv => [row[2 * x], row[2 * even + 1], row[2 * even + 3]],
            Layout::Nv12 => {
                let chroma = &self.bytes[(self.height + y / 2) * self.stride..];
                [row[x], chroma[even], chroma[even + 1]]
            }
            Layout::Ycbcr => [row[3 * x], row[3 * x + 1], row[3 * x + 2]],
        }
    }
}
