//! Decodes a code's modules into text.

use rxing::DecodeHints;
use rxing::qrcode::common::{ErrorCorrectionLevel, Version, VersionRef};
use rxing::qrcode::decoder::decoded_bit_stream_parser;

use super::format::{Format, formats};
use super::layout::{self, Module};
use super::modules::Modules;
use super::reed_solomon::{self, Codeword};
use crate::worker::catch_panic;

/// Decodes the modules with the likeliest format, and with the second if it is nearly as likely.
pub fn decode(modules: &Modules) -> Option<String> {
    let formats = formats(modules.size, |module| modules.get(module));
    let is_likely = |format: &&Format| format.likeness > formats[0].likeness - 0.15;
    let mut likely = formats.iter().take(2).filter(is_likely);
    likely.find_map(|format| decode_as(modules, format))
}

fn decode_as(modules: &Modules, format: &Format) -> Option<String> {
    let version = Version::getVersionForNumber(layout::version(modules.size)).ok()?;
    let level = ErrorCorrectionLevel::forBits(format.bits >> 3).ok()?;
    let plan = version.getECBlocksForLevel(level);
    let checks = plan.getECCodewordsPerBlock() as usize;
    let groups = plan.getECBlocks().iter();
    let lengths: Vec<usize> = groups
        .flat_map(|group| (0..group.getCount()).map(|_| group.getDataCodewords() as usize))
        .collect();

    // The blocks are interleaved one codeword at a time: first their data, then their check
    // codewords.
    let mut stream = codewords(modules, format, version)?.into_iter();
    let mut blocks = vec![Vec::new(); lengths.len()];
    let longest = *lengths.last()?;
    for position in 0..longest + checks {
        for (block, &length) in blocks.iter_mut().zip(&lengths) {
            if !(length..longest).contains(&position) {
                block.push(stream.next()?);
            }
        }
    }
    let mut data = Vec::new();
    for block in &blocks {
        data.extend(reed_solomon::correct(block, checks)?);
    }
    let hints = DecodeHints::default();
    let parsed =
        catch_panic(|| decoded_bit_stream_parser::decode(&data, version, level, &hints).ok())??;
    // Stripes that match a mask give all zeros, which is a valid code for no text.
    Some(parsed.getText().to_owned()).filter(|text| !text.is_empty())
}

fn codewords(modules: &Modules, format: &Format, version: VersionRef) -> Option<Vec<Codeword>> {
    let fixed = version.buildFunctionPattern().ok()?;
    let unmasked = |at: Module| match layout::is_masked(format.bits, at) {
        true => -modules.get(format.place(at)),
        false => modules.get(format.place(at)),
    };
    let data = layout::zigzag(modules.size).filter(|&(x, y)| !fixed.get(x as u32, y as u32));
    let bits: Vec<f32> = data.map(unmasked).collect();
    let codeword = |bits: &[f32]| Codeword {
        value: bits
            .iter()
            .fold(0, |byte, &bit| byte << 1 | u8::from(bit > 0.0)),
        certainty: bits
            .iter()
            .fold(f32::MAX, |least, bit| least.min(bit.abs())),
    };
    Some(bits.chunks_exact(8).map(codeword).collect())
}
