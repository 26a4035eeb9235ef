//! The chart of docs/performance.md.

use std::fmt::Write;

const LEFT: f64 = 80.0;
const WIDTH: f64 = 520.0;
const SERIES: [(&str, &str); 2] = [("tg summary", "#1f6fb2"), ("kiddo and Tarjan", "#b0b7bf")];

/// A pair of bars for each workload: tg's seconds, and the peer's if it can run.
pub fn bars(rows: &[(&str, f64, Option<f64>)]) -> String {
    let longest = rows.iter().map(|&(_, ours, peer)| peer.unwrap_or(ours)).fold(0.0, f64::max);
    let height = 50 + 44 * rows.len();
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 680 {height}' width='680' \
         font-family='sans-serif' font-size='13' fill='#222'>\n\
         <rect width='680' height='{height}' fill='#fff'/>\n\
         <text x='10' y='22' font-weight='bold'>Components of a million sites, whole process</text>\n"
    );
    for ((name, colour), x) in SERIES.into_iter().zip([420, 530]) {
        _ = writeln!(svg, "<rect x='{x}' y='11' width='12' height='12' fill='{colour}'/>");
        _ = writeln!(svg, "<text x='{}' y='22'>{name}</text>", x + 17);
    }
    for (&(name, ours, peer), top) in rows.iter().zip((44..).step_by(44)) {
        _ = writeln!(svg, "<text x='10' y='{}'>{name}</text>", top + 21);
        for ((seconds, (_, colour)), y) in
            [Some(ours), peer].into_iter().zip(SERIES).zip([top, top + 17])
        {
            let width = seconds.unwrap_or(0.0) / longest * WIDTH;
            let label = seconds.map_or("too many links".into(), |s| format!("{:.0} ms", s * 1e3));
            _ = writeln!(
                svg,
                "<rect x='{LEFT}' y='{y}' width='{width:.1}' height='15' fill='{colour}'/>"
            );
            _ = writeln!(svg, "<text x='{:.1}' y='{}'>{label}</text>", LEFT + width + 5.0, y + 12);
        }
    }
    svg + "</svg>\n"
}
