//! Giving an ID another name, where that leaves the mission what it was.

use missionc_compiler::outline::{Kind, Outline, Word, id_key};
use missionc_compiler::{Edit, compile};

pub(crate) fn rename(
    text: &str,
    outline: &Outline,
    word: &Word,
    name: &str,
) -> Result<Vec<Edit>, String> {
    let kind = word.kind().filter(|kind| kind.allows(name));
    let kind = kind.ok_or_else(|| format!("`{name}` cannot be an ID here"))?;
    let key = id_key(name);
    // A value may take a status register's name, but not one that the mission reads.
    if key != word.key
        && outline
            .words
            .iter()
            .any(|it| it.kind() == Some(kind) && it.key == key)
    {
        return Err(format!("`{name}` is already in use"));
    }
    let edits: Vec<_> = outline
        .mentions(word)
        .map(|it| Edit::new(it.span, name))
        .collect();
    let renamed = Edit::apply(&edits, text);
    if matches!(kind, Kind::Corner | Kind::Event)
        && order(&Outline::new(&renamed), kind) != order(outline, kind)
    {
        let things = if kind == Kind::Corner {
            "the safe area's corners"
        } else {
            "the events"
        };
        return Err(format!(
            "that would change the order of {things}, which goes by their numbers"
        ));
    }
    let compiles = |text: &str| compile(text, None).mission.is_some();
    if !compiles(&renamed) && compiles(text) {
        return Err(format!("the mission would not compile with `{name}`"));
    }
    Ok(edits)
}

/// The definitions, as written, in the order that the mission takes them.
fn order(outline: &Outline, kind: Kind) -> Vec<usize> {
    let numbers: Vec<_> = outline
        .defined(kind)
        .map(|it| it.key.parse::<u32>().ok())
        .collect();
    let mut order: Vec<_> = (0..numbers.len()).collect();
    if kind == Kind::Event || numbers.iter().all(Option::is_some) {
        order.sort_by_key(|&index| (numbers[index].is_none(), numbers[index]));
    }
    order
}
