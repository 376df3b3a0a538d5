//! Turns a file's bytes into text with `\n` line ends, and back.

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
    decode_as(bytes, "")
}

/// The same, for a file that names its encoding. That name takes the place of Windows-1252.
///
/// # Errors
/// When the bytes are not plain text.
pub fn decode_as(bytes: &[u8], label: &str) -> Result<String, DecodeError> {
    if bytes.starts_with(b"{\\rtf") || bytes.starts_with(b"PK\x03\x04") {
        return Err(DecodeError::Document);
    }
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let named = Encoding::for_label_no_replacement(label.as_bytes());
    let named = named.filter(|&it| encoding == WINDOWS_1252 && it.output_encoding() != UTF_8);
    let (text, _) = named
        .unwrap_or(encoding)
        .decode_without_bom_handling(&bytes[mark_length..]);
    // Old tools end a file with Ctrl-Z, and a power cut can leave it padded with NULs.
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    Ok(lines(text)
        .flat_map(|(line, end)| [line, if end.is_empty() { "" } else { "\n" }])
        .collect())
}

/// Each line, and what ends it.
fn lines(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    const ENDS: [&str; 6] = ["\r\r\n", "\r\n", "\r", "\n", "\u{2028}", "\u{2029}"];
    std::iter::from_fn(move || {
        let length = text.find(['\r', '\n', '\u{2028}', '\u{2029}']);
        let (line, rest) = text.split_at(length.unwrap_or(text.len()));
        let end = ENDS
            .into_iter()
            .find(|end| rest.starts_with(end))
            .unwrap_or_default();
        text = &rest[end.len()..];
        Some((line, end)).filter(|_| !line.is_empty() || !end.is_empty())
    })
}

/// `text` with the encoding, byte-order mark and line ends of the file that it replaces.
///
/// It is UTF-8 if the old encoding cannot hold it.
pub fn encode_like(text: &str, original: &[u8]) -> Vec<u8> {
    let (encoding, mark_length) =
        Encoding::for_bom(original).unwrap_or_else(|| (guess(original), 0));
    let (mark, body) = original.split_at(mark_length);
    let (before, _) = encoding.decode_without_bom_handling(body);
    let (old, new): (Vec<_>, Vec<_>) = (lines(&before).collect(), lines(text).collect());
    // Line ends may be mixed, so those after the change are counted from the end.
    let unchanged = old
        .iter()
        .zip(&new)
        .take_while(|(old, new)| old.0 == new.0)
        .count();
    let mut restored = String::with_capacity(text.len());
    for (index, &(line, end)) in new.iter().enumerate() {
        let counterpart = if index < unchanged {
            Some(index)
        } else {
            (index + old.len()).checked_sub(new.len())
        };
        let ends = counterpart
            .into_iter()
            .chain([0])
            .filter_map(|index| Some(old.get(index)?.1));
        restored += line;
        restored += ends
            .chain(["\n"])
            .find(|it| !it.is_empty())
            .filter(|_| !end.is_empty())
            .unwrap_or_default();
    }
    let wide = |bytes: fn(u16) -> [u8; 2]| restored.encode_utf16().flat_map(bytes).collect();
    let body: Vec<u8> = match encoding.encode(&restored) {
        _ if encoding == UTF_16LE => wide(u16::to_le_bytes),
        _ if encoding == UTF_16BE => wide(u16::to_be_bytes),
        (bytes, _, false) => bytes.into(),
        _ => restored.as_bytes().into(),
    };
    [mark, &body].concat()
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
            assert_eq!(encode_like(TEXT, &file), file);
        }
    }

    #[test]
    fn a_change_keeps_the_line_ends_round_it() {
        assert_eq!(
            encode_like("a\nnew\nb\nc\n", b"a\r\nb\nc\r\n"),
            b"a\r\nnew\r\nb\nc\r\n"
        );
        assert_eq!(encode_like("°\n湖", b"\xb0\r\n"), "°\r\n湖".as_bytes());
    }

    #[test]
    fn other_files_are_refused() {
        assert_eq!(decode(b"\x7fELF\0\0\0\x01abc"), Err(DecodeError::Binary));
        assert_eq!(decode(b"{\\rtf1 goto}"), Err(DecodeError::Document));
    }
}
