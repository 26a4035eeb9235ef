//! The sections of a report, as text and as a page.

use std::io::{self, Write};

use crate::text::escaped;

const STYLE: &str = include_str!("report.css");
/// The letters of a line of text.
const WIDTH: usize = 80;

#[derive(Debug)]
pub struct Section {
    /// The first section has none.
    pub heading: &'static str,
    pub blocks: Vec<Block>,
}

#[derive(Debug)]
pub enum Block {
    Text(String),
    List(Vec<String>),
    /// A list with numbers.
    Steps(Vec<String>),
    /// Rows of equal length, of which the first has the labels.
    Figures(Vec<Vec<String>>),
}

pub fn text(title: &str, sections: &[Section]) -> String {
    let mut text = if title.is_empty() { String::new() } else { wrapped("", title) + "\n" };
    for Section { heading, blocks } in sections {
        if !heading.is_empty() {
            text += &format!("\n{heading}\n{}\n", "-".repeat(heading.len()));
        }
        for block in blocks {
            match block {
                Block::Text(words) => text += &wrapped("", words),
                Block::List(lines) => text.extend(lines.iter().map(|line| wrapped("- ", line))),
                Block::Steps(lines) => {
                    text.extend(
                        (1..).zip(lines).map(|(at, line)| wrapped(&format!("{at}. "), line)),
                    );
                }
                // A terminal has room for the figures one below the other.
                Block::Figures(rows) => {
                    text += "\n";
                    for column in 0..rows[0].len() {
                        let cells = rows.iter().map(|row| format!("{:<21} ", row[column]));
                        text += &format!("  {}\n", String::from_iter(cells).trim_end());
                    }
                }
            }
        }
    }
    text
}

/// `words` in lines, with a `mark` before the first. No name can steer a terminal.
fn wrapped(mark: &str, words: &str) -> String {
    let (mut text, mut used) = (mark.to_owned(), mark.len());
    for word in words.replace(char::is_control, "\u{fffd}").split(' ') {
        let length = word.chars().count();
        if used > mark.len() && used + 1 + length > WIDTH {
            (text, used) = (format!("{text}\n{}", " ".repeat(mark.len())), mark.len());
        }
        let gap = if used > mark.len() { " " } else { "" };
        (text, used) = (text + gap + word, used + gap.len() + length);
    }
    text + "\n"
}

/// The `figure` follows the first section, and the last is small print.
pub fn write_html(
    title: &str,
    sections: &[Section],
    figure: &[u8],
    out: &mut dyn Write,
) -> io::Result<()> {
    let title = escaped(title);
    writeln!(
        out,
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<h1>{title}</h1>"#
    )?;
    let [first, findings @ .., last] = sections else { return Ok(()) };
    writeln!(out, "<header>{}</header>\n<figure>", html(first))?;
    out.write_all(figure)?;
    let findings = findings.iter().map(|section| format!("<section>{}</section>\n", html(section)));
    writeln!(out, "</figure>\n<main>\n{}</main>", String::from_iter(findings))?;
    writeln!(out, "<footer>{}</footer>\n</body>\n</html>", html(last))
}

fn html(Section { heading, blocks }: &Section) -> String {
    let each = |tag: &str, texts: &[String]| {
        String::from_iter(texts.iter().map(|text| format!("<{tag}>{}</{tag}>", escaped(text))))
    };
    let blocks = blocks.iter().map(|block| match block {
        Block::Text(words) => format!("<p>{}</p>\n", escaped(words)),
        Block::List(lines) => format!("<ul>{}</ul>\n", each("li", lines)),
        Block::Steps(lines) => format!("<ol>{}</ol>\n", each("li", lines)),
        Block::Figures(rows) => {
            let body = rows[1..].iter().map(|row| format!("<tr>{}</tr>", each("td", row)));
            format!("<table><tr>{}</tr>{}</table>\n", each("th", &rows[0]), String::from_iter(body))
        }
    });
    let heading = if heading.is_empty() { String::new() } else { format!("<h2>{heading}</h2>\n") };
    heading + &String::from_iter(blocks)
}
