//! Maidenhead locators, such as `JN47ab`, by which radio amateurs say where they are.

/// The longitude and latitude of the middle of the square, if `cell` is a locator of 4 to 10 characters.
pub(crate) fn locator(cell: &[u8]) -> Option<[f64; 2]> {
    // Each pair of characters cuts the square before it into so many parts each way.
    const LEVELS: [(u8, u8); 5] = [(b'a', 18), (b'0', 10), (b'a', 24), (b'0', 10), (b'a', 24)];
    let (pairs, rest) = cell.as_chunks::<2>();
    ((2..=LEVELS.len()).contains(&pairs.len()) && rest.is_empty()).then_some(())?;
    let (mut corner, mut size) = ([-180.0, -90.0], [360.0, 180.0]);
    for (pair, (first, parts)) in pairs.iter().zip(LEVELS) {
        for axis in 0..2 {
            let part =
                pair[axis].to_ascii_lowercase().checked_sub(first).filter(|&part| part < parts)?;
            size[axis] /= f64::from(parts);
            corner[axis] += f64::from(part) * size[axis];
        }
    }
    Some([0, 1].map(|axis| corner[axis] + size[axis] / 2.0))
}
