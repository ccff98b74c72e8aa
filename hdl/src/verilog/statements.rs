//! A block's code, which RustHDL or a template has written, laid out as a person would.

use super::page::{INDENT, Page, WIDTH};

/// Gives `bits` to every literal of 32 or 64 bits whose value fits 32. RustHDL writes a `usize`, such as a field's
/// offset or an enum's value, as wide as the host's pointers.
pub fn with_literals_of(bits: usize, code: &str) -> String {
    ["64'h", "32'h"].into_iter().fold(code.to_owned(), |code, mark| {
        rewrite(&code, mark, |before, rest| {
            let fits = !before.ends_with(|c: char| c.is_ascii_digit()) && number(rest, 16).is_some();
            fits.then(|| (format!("{bits}'h"), rest))
        })
    })
}

/// For `#[hdl_gen]`'s code: a `usize` has 32 bits like any other literal, and a constant bit or range is in decimal.
pub fn with_plain_literals(code: &str) -> String {
    rewrite(&with_literals_of(32, code), "[", |_, rest| {
        if let Some(rest) = rest.strip_prefix("32'h") {
            let (bit, rest) = number(rest, 16)?;
            return Some((format!("[{bit}]"), rest.strip_prefix(']')?));
        }
        let (low, rest) = number(rest.strip_prefix("(32'h")?, 16)?;
        let (width, rest) = number(rest.strip_prefix(")+:(")?, 10)?;
        let range = if width == 1 { format!("[{low}]") } else { format!("[{}:{low}]", low + width - 1) };
        Some((range, rest.strip_prefix(")]")?))
    })
}

/// At each `mark`, `rule` is given the text on either side. It may give new text, and what is left after that.
fn rewrite(text: &str, mark: &str, rule: impl for<'a> Fn(&str, &'a str) -> Option<(String, &'a str)>) -> String {
    let (mut done, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once(mark) {
        let (new, left) = rule(before, after).unwrap_or_else(|| (mark.to_owned(), after));
        done.extend([before, &new]);
        rest = left;
    }
    done + rest
}

/// The number that `text` starts with, and the rest.
fn number(text: &str, radix: u32) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()));
    Some((u32::from_str_radix(digits, radix).ok()?, rest))
}

/// Drops the `begin` and `end` round a lone assignment, joins `else` to `end` and a label to what it chooses, and
/// fills lines with the assignments of `clock!` and `dff_setup!`. `tests/common/instances.py` undoes exactly this.
pub fn lay_out(page: &mut Page, code: &str) {
    let mut lines = code.lines().map(str::trim).filter(|line| !line.is_empty()).peekable();
    let mut joined = Vec::new();
    while let Some(line) = lines.next() {
        let is_label = line.ends_with(':') && lines.next_if_eq(&"begin").is_some();
        joined.push(if is_label { format!("{line} begin") } else { line.to_owned() });
    }

    let (mut rest, mut depth, mut after_end) = (&joined[..], 1, "");
    while let [line, following @ ..] = rest {
        let routine = rest.iter().take_while(|line| depth == 2 && is_routine(line)).count();
        if routine > 1 {
            page.statements(depth, rest[..routine].iter().cloned());
            rest = &rest[routine..];
            continue;
        }
        rest = following;
        depth -= usize::from(line == "end" || line == "endcase");
        if line == "end" && rest.first().is_some_and(|next| next.starts_with("else ")) {
            after_end = "end ";
            continue;
        }
        let mut line = format!("{}{line}", std::mem::take(&mut after_end));
        if let Some(head) = line.strip_suffix(" begin").filter(|head| *head != "always @(*)") {
            let room = WIDTH.saturating_sub(depth * INDENT.len() + head.len() + 1);
            match rest {
                [end, later @ ..] if end == "end" && head.ends_with(':') => (line, rest) = (format!("{head} ;"), later),
                [lone, end, later @ ..] if end == "end" && is_assignment(lone) && lone.len() <= room => {
                    (line, rest) = (format!("{head} {lone}"), later);
                }
                _ => {}
            }
        }
        page.line(depth, &line);
        depth += usize::from(line.ends_with(" begin") || line.starts_with("case ("));
    }
}

/// One, and nothing else. A lone `if` keeps its block, or it would take the next `else`.
fn is_assignment(line: &str) -> bool {
    line.find(';') == Some(line.len() - 1) && !line.starts_with("if ")
}

/// Passes the clock on, or keeps a register as it is.
fn is_routine(line: &str) -> bool {
    let Some((target, value)) = line.split_once(" = ") else { return false };
    value == "clock;" || target.strip_suffix("$d").is_some_and(|register| value.strip_suffix("$q;") == Some(register))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_usize_is_written_alike_on_hosts_of_32_and_64_bits() {
        for bits in [32, 64] {
            let code = format!(
                "a[({bits}'ha)+:(3)] = b[({bits}'h0)+:(1)] + c[(d + {bits}'h1)+:(2)] + e[{bits}'h1f] + {bits}'h7;"
            );
            assert_eq!(with_plain_literals(&code), "a[12:10] = b[0] + c[(d + 32'h1)+:(2)] + e[31] + 32'h7;");
        }
    }

    #[test]
    fn an_enum_s_value_gets_its_own_width_on_either_host() {
        assert_eq!(["q = 32'h5;", "q = 64'h5;"].map(|code| with_literals_of(3, code)), ["q = 3'h5;"; 2]);
    }

    #[test]
    fn other_literals_are_left_alone() {
        let code = "a = (b & 64'hffffffffffffffff) | 164'h1 | c[32'h1 + d];";
        assert_eq!(with_plain_literals(code), code);
    }

    #[test]
    fn an_else_stays_with_its_own_if() {
        let mut page = Page::default();
        lay_out(&mut page, "if (a) begin\nif (b) begin\nx = 1;\nend\nend\nelse begin\nx = 2;\nend\n");
        assert_eq!(page.into_text(), "    if (a) begin\n        if (b) x = 1;\n    end else x = 2;\n");
    }
}
