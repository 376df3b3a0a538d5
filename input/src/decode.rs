//! Turns a file's bytes into text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why a file is not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    /// The bytes are not text in any encoding that editors use.
    #[error("this is not a text file")]
    Binary,
    /// A word processor's own format.
    #[error("this is a word-processor document; save it as plain text")]
    Document,
}

/// Decodes UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
///
/// # Errors
/// When the bytes are not plain text.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    if bytes.starts_with(b"{\\rtf") || bytes.starts_with(b"PK\x03\x04") {
        return Err(DecodeError::Document);
    }
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
    // Old tools end a file with Ctrl-Z, and a power cut can leave it padded with NULs.
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{2028}', '\u{2029}'], "\n"))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Mostly-ASCII text in UTF-16 has a zero in every other byte.
    let share = |pattern: fn(&[u8]) -> bool| bytes.chunks_exact(2).filter(|p| pattern(p)).count();
    if share(|pair| pair[0] != 0 && pair[1] == 0) > bytes.len() / 4 {
        UTF_16LE
    } else if share(|pair| pair[0] == 0 && pair[1] != 0) > bytes.len() / 4 {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "41°09’N\ngoto(1);\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let units = || TEXT.encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        let files = [
            [b"\xef\xbb\xbf", TEXT.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            big,
            b"41\xb009\x92N\r\ngoto(1);\r".to_vec(),
        ];
        for file in files {
            assert_eq!(decode(&file).as_deref(), Ok(TEXT), "{file:?}");
        }
    }

    #[test]
    fn other_files_are_refused() {
        assert_eq!(decode(b"\x7fELF\0\0\0\x01abc"), Err(DecodeError::Binary));
        assert_eq!(decode(b"{\\rtf1 goto}"), Err(DecodeError::Document));
    }
}
