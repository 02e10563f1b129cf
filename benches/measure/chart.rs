//! Speed ratios as an SVG bar chart. The scale is logarithmic and bars start from 1×, so that a
//! loss looks as large as the same win.

const WIDTH: f64 = 720.0;
const LEFT: f64 = 190.0;
const RIGHT: f64 = 60.0;
const TOP: f64 = 44.0;
const ROW: f64 = 22.0;

pub fn draw(mut speeds: Vec<(String, f64)>, mean: f64) -> String {
    speeds.sort_by(|a, b| b.1.total_cmp(&a.1));
    speeds.push(("geometric mean".to_owned(), mean));
    let octaves = || speeds.iter().map(|speed| speed.1.log2());
    let (low, high) = (octaves().fold(-1.0, f64::min).floor(), octaves().fold(1.0, f64::max).ceil());
    let x = |ratio: f64| LEFT + (ratio.log2() - low) / (high - low) * (WIDTH - LEFT - RIGHT);
    let bottom = TOP + ROW * speeds.len() as f64;
    let text = |x: f64, y: f64, anchor: &str, words: &str| {
        format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
    };
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{}" font-family="sans-serif" font-size="13">"#,
            bottom + 30.0
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text(
            WIDTH / 2.0,
            24.0,
            "middle",
            "Speed of mlcc's programs, as a multiple of ocamlopt -O3's (higher is better)",
        ),
    ];
    for octave in low as i32..=high as i32 {
        let (ratio, colour) = (2f64.powi(octave), if octave == 0 { "#333" } else { "#ddd" });
        lines.push(format!(r#"<path d="M{:.1} {TOP}V{bottom}" stroke="{colour}"/>"#, x(ratio)));
        lines.push(text(x(ratio), bottom + 18.0, "middle", &format!("{ratio}×")));
    }
    for (row, (name, speed)) in speeds.iter().enumerate() {
        let (y, from, to) = (TOP + ROW * row as f64, x(speed.min(1.0)), x(speed.max(1.0)));
        let colour = match *speed {
            _ if row + 1 == speeds.len() => "#333",
            ..1.0 => "#d55e00",
            _ => "#0072b2",
        };
        lines.push(format!(
            r#"<rect x="{from:.1}" y="{:.1}" width="{:.1}" height="16" fill="{colour}"/>"#,
            y + 3.0,
            to - from
        ));
        lines.push(text(LEFT - 10.0, y + 16.0, "end", name));
        lines.push(text(to + 6.0, y + 16.0, "start", &format!("{speed:.2}×")));
    }
    lines.join("\n") + "\n</svg>\n"
}
