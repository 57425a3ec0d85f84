//! Fits text into columns.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// `text` in at most `width` columns, with an ellipsis if it is cut.
pub fn clip(text: &str, width: usize) -> String {
    let (mut used, mut kept): (usize, usize) = (0, 0);
    for (at, next) in text.char_indices() {
        if used < width {
            kept = at;
        }
        // A mark with no width counts too, or a run of them would have no bound.
        used += next.width().unwrap_or(1).max(1);
        if used > width {
            return format!("{}…", &text[..kept]);
        }
    }
    text.to_owned()
}

/// A name of the user's, short enough to stand beside others.
pub fn name(text: &str) -> String {
    clip(text, 28)
}

/// "1 error", "2 errors"
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The line that ends a list of `total` things, if not all are shown.
pub fn left_out(total: usize, shown: usize, noun: &str) -> Option<String> {
    (total > shown).then(|| format!("… and {}", count(total - shown, &format!("more {noun}"))))
}

/// Lines up the cells of `rows`. The first column holds line numbers. A row of one cell spans the table.
pub fn table(rows: &[Vec<String>], separator: &str) -> String {
    let width = |column: usize| -> usize {
        let cells = rows.iter().filter(|row| row.len() > 1).filter_map(|row| row.get(column));
        cells.map(|cell| cell.width()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let mut text: String = String::new();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding: String = " ".repeat(width.saturating_sub(cell.width()));
            if column == 0 { format!("  {padding}{cell}") } else { format!("{cell}{padding}") }
        });
        text += cells.collect::<Vec<String>>().join(separator).trim_end();
        text.push('\n');
    }
    text
}
