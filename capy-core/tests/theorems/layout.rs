//! Writes a generated program again, with indentation for its braces and semicolons wherever a line ends in a block.

pub fn indented(source: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in source.lines().filter(|line| *line != "}") {
        match line.strip_suffix(" {") {
            // An indented body cannot be empty.
            Some(header) if source.contains(&format!("{line}\n}}")) => lines.push(header.to_owned()),
            Some(header) => lines.push(format!("{header}:")),
            None => statements(line.trim_start(), line.len() - line.trim_start().len(), &mut lines),
        }
    }
    lines.join("\n")
}

/// The positions of the characters that stand in no brackets, with the outermost opening ones.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth: usize = 0;
    text.char_indices().filter(move |(_, character)| {
        let is_outermost: bool = depth == 0;
        depth = depth + usize::from("([{".contains(*character)) - usize::from(")]}".contains(*character));
        is_outermost
    })
}

fn statements(text: &str, indent: usize, lines: &mut Vec<String>) {
    if let Some((end, _)) = outermost(text).find(|(_, character)| *character == ';') {
        statements(&text[..end], indent, lines);
        return statements(text[end + 1..].trim_start(), indent, lines);
    }
    let (head, rest): (&str, &str) = text.split_at(outermost(text).last().map_or(0, |(at, _)| at));
    let body: Option<&str> = rest.strip_prefix("{ ").and_then(|rest| rest.strip_suffix(" }"));
    let opens_block: bool = [" = ", " => ", " else ", " do "].iter().any(|word| head.ends_with(word));
    match body.filter(|_| opens_block) {
        Some(body) => {
            lines.push(format!("{}{}", " ".repeat(indent), head.trim_end()));
            statements(body, indent + 2, lines);
        }
        None => lines.push(format!("{}{text}", " ".repeat(indent))),
    }
}
