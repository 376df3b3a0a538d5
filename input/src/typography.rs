//! The characters that word processors and web pages put in place of plain ones.

/// The plain character that `c` stands for.
#[inline]
pub fn plain(c: char) -> char {
    match c {
        ' '..='~' => c,
        '\u{2212}' | '\u{2010}'..='\u{2015}' | '\u{fe63}' | '\u{ff0d}' => '-',
        '\u{2018}'..='\u{201b}' | '\u{2032}' | '\u{b4}' | '\u{2b9}' | '\u{2bc}' => '\'',
        '\u{201c}'..='\u{201f}' | '\u{2033}' | '\u{2ba}' | '«' | '»' => '"',
        'º' | '˚' => '°',
        '\n' => '\n',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// Whether `c` takes no room on screen, so that its author cannot know it is there.
pub fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}'
    )
}

/// `text` in plain characters only.
pub fn plain_text(text: &str) -> String {
    let visible = text.chars().filter(|&c| !is_invisible(c));
    visible.map(plain).collect()
}

/// The number in a spreadsheet's cell, whose decimal mark may be a comma.
pub fn plain_number(cell: &str) -> Option<f64> {
    let text = plain_text(cell).replace(' ', "");
    // With both marks, the first only groups thousands.
    let text = match (text.find(','), text.find('.')) {
        (Some(comma), Some(point)) if comma < point => text.replace(',', ""),
        (Some(_), Some(_)) => text.replace('.', "").replace(',', "."),
        _ => text.replace(',', "."),
    };
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// `text` with control characters escaped, so that printing it cannot command a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
