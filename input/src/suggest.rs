//! "Did you mean …?"

/// Longer words are nobody's slip, and comparing them is slow.
const LONGEST_WORD: usize = 64;

/// The candidate that `word` most likely misspells, if any is close.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let allowed = (word.chars().count() / 3).max(1);
    let slips = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let distance = strsim::osa_distance(&word, &candidate);
        let shorter = word.len().min(candidate.len());
        let extends = shorter >= 3 && (candidate.contains(&word) || word.contains(&candidate));
        (distance <= allowed || extends).then_some(distance)
    };
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST_WORD)
        .filter_map(|candidate| Some((slips(candidate)?, candidate)))
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_what_is_close() {
        let names = ["battery", "wind_speed", "goto"];
        assert_eq!(nearest("BATERY", names), Some("battery"));
        assert_eq!(nearest("gtoo", names), Some("goto"));
        assert_eq!(nearest("wind", names), Some("wind_speed"));
        assert_eq!(nearest("anchor", names), None);
    }
}
