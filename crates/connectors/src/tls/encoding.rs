//! Cleans up PEM files that an editor or a mail program has changed.

/// Keeps only the ASCII text of a PEM file. This removes byte-order marks, UTF-16 padding and
/// indentation.
pub(super) fn pem_text(file: &[u8]) -> String {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let text: String = file
        .iter()
        .copied()
        .filter(is_text)
        .map(char::from)
        .collect();
    let lines = text.split(['\r', '\n']).map(str::trim);
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    lines.join("\n") + "\n"
}
