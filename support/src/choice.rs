//! Lists of names: picking from one, saying what was probably meant, and showing one.

use crate::{Error, Result};

/// Longer words are cut before they are compared or quoted.
const LONGEST_WORD: usize = 40;
/// Longer lists are left out of a message.
const LONGEST_LIST: usize = 20;

/// A user's word for a message: in backticks, cut short, and with nothing that a terminal would obey.
pub fn quote(word: &str) -> String {
    format!("`{}`", word.chars().take(LONGEST_WORD).collect::<String>().escape_debug())
}

/// The choice most like `word`, letter case aside. The first wins a tie.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(LONGEST_WORD).collect();
    let distance = |choice: &str| match (word.parse::<f64>(), choice.parse::<f64>()) {
        (Ok(given), Ok(offered)) => (given - offered).abs(),
        _ => 1.0 - strsim::jaro_winkler(&word, &choice.to_lowercase()),
    };
    choices.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The error for a `word` that is not a known `what`, with the nearest choice.
pub fn unknown<'a>(what: &str, word: &str, choices: impl IntoIterator<Item = &'a str>) -> Error {
    let choices: Vec<&str> = choices.into_iter().collect();
    let mut message = format!("unknown {what} {}", quote(word));
    if let Some(best) = nearest(word, choices.iter().copied()) {
        message += &format!("; did you mean `{best}`?");
    }
    if (2..=LONGEST_LIST).contains(&choices.len()) {
        message += &format!(" The choices are {}.", choices.join(", "));
    }
    Error::input(message)
}

/// The value that `word` names, forgiving letter case and stray spaces.
pub fn choose<'a, T>(what: &str, word: &str, choices: impl IntoIterator<Item = (&'a str, T)>) -> Result<T> {
    let mut names = Vec::new();
    for (name, value) in choices {
        if name.eq_ignore_ascii_case(word.trim()) {
            return Ok(value);
        }
        names.push(name);
    }
    Err(unknown(what, word, names))
}

/// Names for a message, with commas between. Those past the first `most` are only counted.
pub fn list(names: &[impl AsRef<str>], most: usize) -> String {
    let shown = names.iter().take(most).map(AsRef::as_ref).collect::<Vec<_>>().join(", ");
    if names.len() > most { format!("{shown} and {} more", names.len() - most) } else { shown }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelt_word_gets_its_neighbour() {
        assert_eq!(nearest("Parrity", ["baud", "parity", "font"]), Some("parity"));
    }

    #[test]
    fn a_number_gets_the_closest_number() {
        assert_eq!(nearest("115200", ["1200", "19200", "300"]), Some("19200"));
    }

    #[test]
    fn a_long_list_is_cut_and_counted() {
        assert_eq!([2, 3].map(|most| list(&["a", "b", "c"], most)), ["a, b and 1 more", "a, b, c"]);
    }

    #[test]
    fn case_and_spaces_are_forgiven() {
        assert_eq!(choose("parity", " ODD ", [("even", 0), ("odd", 1)]), Ok(1));
    }
}
