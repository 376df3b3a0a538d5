//! Tables of the manual that are made from the code. In a page, one stands between
//! `<!-- generated: NAME -->` and `<!-- end -->`, and all the words round it are free.

use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

/// Tests run side by side, and several may write one page.
static PAGES: Mutex<()> = Mutex::new(());

/// A table in Markdown. In the header and in each row, ` | ` separates the cells.
pub fn table(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    let rule = "|---".repeat(header.split('|').count());
    let rows: String = rows.into_iter().map(|row| format!("| {row} |\n")).collect();
    format!("| {header} |\n{rule}|\n{rows}")
}

/// Checks that `docs/{page}.md` has `table` under `name`. With `UPDATE_MANUAL=1` it puts it there.
pub fn assert_current(page: &str, name: &str, table: &str) {
    let _turn = PAGES.lock().unwrap_or_else(PoisonError::into_inner);
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .map(|it| it.join("docs"));
    let path = folders
        .find(|it| it.is_dir())
        .unwrap()
        .join(format!("{page}.md"));
    let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (opening, closing) = (format!("<!-- generated: {name} -->\n"), "<!-- end -->");
    let parts = text
        .split_once(&opening)
        .and_then(|(before, rest)| Some((before, rest.split_once(closing)?)));
    let Some((before, (old, after))) = parts else {
        panic!(
            "docs/{page}.md has no place for the table `{name}`. Add these two lines:\n{opening}{closing}"
        );
    };
    if env::var_os("UPDATE_MANUAL").is_some() {
        return fs::write(
            path,
            format!("{before}{opening}\n{table}\n{closing}{after}"),
        )
        .unwrap();
    }
    assert!(
        old.trim() == table.trim(),
        "the table `{name}` in docs/{page}.md is out of date. Run this test with UPDATE_MANUAL=1 to write:\n{table}"
    );
}
