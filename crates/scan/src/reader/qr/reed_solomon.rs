//! Reed-Solomon correction that treats the least certain codewords as erasures.
//!
//! An error at an unknown place costs two check codewords, and one at a known place (an erasure)
//! costs one. The libraries correct only the first kind.

/// A correction is refused if random codewords would pass more often than this. Without erasures
/// that allows as many errors as the standard does.
const MAX_FALSE_MATCH_CHANCE: f64 = 1e-9;

/// One byte of a code, with the certainty of its least certain bit.
#[derive(Clone, Copy, Debug)]
pub struct Codeword {
    pub value: u8,
    pub certainty: f32,
}

/// The block's data, without its last `checks` codewords. Erases more and more of the least
/// certain codewords until the rest can be corrected.
pub fn correct(block: &[Codeword], checks: usize) -> Option<Vec<u8>> {
    // Polynomials have their lowest power first, so the block is reversed.
    let mut received: Vec<u8> = block.iter().rev().map(|word| word.value).collect();
    let syndromes: Vec<u8> = (0..checks).map(|i| evaluate(&received, i)).collect();
    let mut doubtful: Vec<usize> = (0..block.len()).collect();
    let certainty = |place: &usize| block[block.len() - 1 - place].certainty;
    doubtful.sort_by(|a, b| certainty(a).total_cmp(&certainty(b)));

    let repairs = (0..checks)
        .step_by(2)
        .find_map(|erased| repairs(&syndromes, &doubtful[..erased], block.len()))?;
    for (place, error) in repairs {
        received[place] ^= error;
    }
    Some(received[checks..].iter().rev().copied().collect())
}

/// The places and sizes of the errors, by Berlekamp-Massey and Forney.
fn repairs(syndromes: &[u8], erased: &[usize], length: usize) -> Option<Vec<(usize, u8)>> {
    let checks = syndromes.len();
    let mut locator = vec![0; checks + 1];
    locator[0] = 1;
    for (degree, &place) in erased.iter().enumerate() {
        for i in (0..=degree).rev() {
            locator[i + 1] ^= multiply(locator[i], POWERS[place]);
        }
    }
    let mut previous = locator.clone();
    let mut errors = 0;
    for step in erased.len()..checks {
        let discrepancy = product_term(&locator, syndromes, step);
        previous.rotate_right(1);
        previous[0] = 0;
        if discrepancy == 0 {
            continue;
        }
        let next = locator
            .iter()
            .zip(&previous)
            .map(|(&a, &b)| a ^ multiply(discrepancy, b))
            .collect();
        let before: Vec<u8> = std::mem::replace(&mut locator, next);
        let used = step - erased.len();
        if 2 * errors <= used {
            errors = used + 1 - errors;
            previous = before
                .iter()
                .map(|&term| divide(term, discrepancy))
                .collect();
        }
    }
    let spare = checks - erased.len();
    if 2 * errors > spare
        || false_match_chance(length - erased.len(), errors, spare) > MAX_FALSE_MATCH_CHANCE
    {
        return None;
    }

    locator.truncate(errors + erased.len() + 1);
    let places: Vec<usize> = (0..length)
        .filter(|place| evaluate(&locator, 255 - place) == 0)
        .collect();
    if places.len() != errors + erased.len() {
        return None;
    }
    let evaluator: Vec<u8> = (0..checks)
        .map(|i| product_term(&locator, syndromes, i))
        .collect();
    let odd_terms: Vec<u8> = locator
        .iter()
        .zip([0, 1].iter().cycle())
        .map(|(a, b)| a * b)
        .collect();
    let size = |place: usize| {
        divide(
            evaluate(&evaluator, 255 - place),
            evaluate(&odd_terms, 255 - place),
        )
    };
    Some(
        places
            .into_iter()
            .map(|place| (place, size(place)))
            .collect(),
    )
}

/// The share of all words of this length that lie `errors` away from some valid one.
fn false_match_chance(length: usize, errors: usize, checks: usize) -> f64 {
    let ways = (0..errors).map(|i| 255.0 * (length - i) as f64 / (i + 1) as f64);
    ways.product::<f64>() / 256f64.powi(checks as i32)
}

/// One coefficient of the product of two polynomials.
fn product_term(a: &[u8], b: &[u8], power: usize) -> u8 {
    let pairs = a.iter().zip(b[..=power].iter().rev());
    pairs.fold(0, |sum, (&a, &b)| sum ^ multiply(a, b))
}

/// The polynomial's value at 2 to the power of `exponent`.
fn evaluate(polynomial: &[u8], exponent: usize) -> u8 {
    let terms = polynomial.iter().enumerate();
    terms.fold(0, |sum, (power, &term)| {
        sum ^ multiply(term, POWERS[power * exponent % 255])
    })
}

fn multiply(a: u8, b: u8) -> u8 {
    if a == 0 || b == 0 {
        0
    } else {
        POWERS[logarithm(a) + logarithm(b)]
    }
}

fn divide(a: u8, b: u8) -> u8 {
    multiply(a, POWERS[255 - logarithm(b)])
}

fn logarithm(value: u8) -> usize {
    LOGARITHMS[usize::from(value)].into()
}

/// The powers of 2 in the QR code's field, twice over so that sums of logarithms fit.
static POWERS: [u8; 512] = {
    let mut powers = [1; 512];
    let mut i = 1;
    while i < powers.len() {
        let overflows = powers[i - 1] >= 0x80;
        powers[i] = (powers[i - 1] << 1) ^ if overflows { 0x1D } else { 0 };
        i += 1;
    }
    powers
};

static LOGARITHMS: [u8; 256] = {
    let mut logarithms = [0; 256];
    let mut i = 0;
    while i < 255 {
        logarithms[POWERS[i] as usize] = i as u8;
        i += 1;
    }
    logarithms
};

#[cfg(test)]
mod tests {
    use super::*;

    const CHECKS: usize = 18;

    /// Whether a block of 68 data codewords survives so many wrong ones, sure and doubtful.
    fn survives(sure: usize, doubtful: usize) -> bool {
        let data: Vec<u8> = (0..68u8).map(|i| i.wrapping_mul(37)).collect();
        let checks = qrcode::ec::create_error_correction_code(&data, CHECKS);
        let whole = data.iter().chain(&checks);
        let mut block: Vec<_> = whole
            .map(|&value| Codeword {
                value,
                certainty: 0.5,
            })
            .collect();
        for (number, word) in block
            .iter_mut()
            .step_by(5)
            .take(sure + doubtful)
            .enumerate()
        {
            word.value ^= number as u8 + 1;
            word.certainty = if number < sure { 1.0 } else { 0.0 };
        }
        correct(&block, CHECKS)
            .inspect(|corrected| assert_eq!(*corrected, data))
            .is_some()
    }

    #[test]
    fn as_many_errors_are_corrected_as_the_standard_allows() {
        assert!(survives(0, 0));
        assert!(survives(9, 0));
        assert!(!survives(10, 0));
    }

    #[test]
    fn more_are_corrected_if_they_were_in_doubt_but_some_checks_are_always_kept() {
        assert!(survives(0, 14));
        assert!(survives(2, 10));
        assert!(!survives(0, 15));
    }
}
