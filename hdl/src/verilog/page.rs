//! Lines of Verilog: indented, filled and commented.

pub const INDENT: &str = "    ";
/// Lists are filled to this. An expression is never broken.
pub const WIDTH: usize = 120;

#[derive(Default)]
pub struct Page(String);

impl Page {
    pub fn line(&mut self, depth: usize, text: &str) {
        self.0.extend(std::iter::repeat_n(INDENT, depth).chain([text, "\n"]));
    }

    /// One empty line, however often it is asked for.
    pub fn gap(&mut self) {
        if !self.0.ends_with("\n\n") {
            self.0.push('\n');
        }
    }

    /// In ASCII, which every tool reads. After two slashes alone, a line that began with `synthesis` or `Verilator`
    /// would be taken for a directive.
    pub fn doc(&mut self, depth: usize, doc: &str) {
        for line in doc.lines() {
            let plain: String = line.trim().chars().map(|c| if matches!(c, ' '..='~') { c } else { '?' }).collect();
            self.line(depth, format!("/// {plain}").trim_end_matches([' ', '\\']));
        }
    }

    /// `head(a, b);` on as many lines as it takes.
    pub fn call(&mut self, depth: usize, head: &str, items: impl IntoIterator<Item = String>) {
        let lines = fill(items, ", ", head.len() + 1, INDENT.len(), room(depth) - ");".len());
        let indent = INDENT.repeat(depth + 1);
        self.line(depth, &format!("{head}({});", lines.join(&format!(",\n{indent}"))));
    }

    /// `keyword a, b;` as often as it takes.
    pub fn list(&mut self, depth: usize, keyword: &str, items: impl IntoIterator<Item = String>) {
        for line in fill(items, ", ", 0, 0, room(depth) - keyword.len() - " ;".len()) {
            self.line(depth, &format!("{keyword} {line};"));
        }
    }

    /// Whole statements, as many to a line as fit.
    pub fn statements(&mut self, depth: usize, items: impl IntoIterator<Item = String>) {
        fill(items, " ", 0, 0, room(depth)).iter().for_each(|line| self.line(depth, line));
    }

    pub fn into_text(self) -> String {
        self.0
    }
}

fn room(depth: usize) -> usize {
    WIDTH - depth * INDENT.len()
}

/// Lines of at most `width`, of which the first starts at column `first` and the others at `later`.
fn fill(
    items: impl IntoIterator<Item = String>,
    between: &str,
    first: usize,
    later: usize,
    width: usize,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        let start = if lines.len() == 1 { first } else { later };
        match lines.last_mut() {
            Some(line) if start + line.len() + between.len() + item.len() <= width => line.extend([between, &item]),
            _ => lines.push(item),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_is_the_same_from_any_checkout_and_is_no_directive() {
        let mut page = Page::default();
        page.doc(0, " Verilator waits 5 µs \\\r\n\r\n synthesis translate_off\r\n");
        assert_eq!(page.into_text(), "/// Verilator waits 5 ?s\n///\n/// synthesis translate_off\n");
    }
}
