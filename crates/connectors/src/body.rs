//! Reading an answer without trusting its size.

use reqwest::Response;

/// Reads the whole body, or gives `None` if it has more than `limit` bytes.
pub async fn read_limited(
    response: &mut Response,
    limit: usize,
) -> reqwest::Result<Option<Vec<u8>>> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await? {
        if body.len() + chunk.len() > limit {
            return Ok(None);
        }
        body.extend_from_slice(&chunk);
    }
    Ok(Some(body))
}
