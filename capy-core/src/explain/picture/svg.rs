//! Draws a placed graph. The SVG has no script, style sheet, link or id, so it can stand inside any page.

use super::graph::{Edge, Graph, Kind, Link, Node};
use super::layout::{DETAIL_PITCH, Layout, NODE_HEIGHT, Route, Slot, text_width};
use crate::calculus::Mode;

const MARGIN: i32 = 20;
const LINE_HEIGHT: i32 = 19;
const ARROW: i32 = 9;

const INK: &str = "#1f2937";
const GREY: &str = "#4b5563";
const RED: &str = "#c81e1e";
const GLOW: &str = "#fdd5d5";
const BLUE: &str = "#1d63d8";
const AMBER: &str = "#b45309";

const KINDS: [(Kind, &str); 4] = [
    (Kind::Closure, "closure"),
    (Kind::Name, "name"),
    (Kind::Resource, "resource"),
    (Kind::Consumed, "consumed"),
];
const LINKS: [(Link, &str); 4] = [
    (Link::May(Mode::Read), "may read"),
    (Link::May(Mode::Write), "may write"),
    (Link::May(Mode::Consume), "may consume"),
    (Link::NodeOf, "node of"),
];

/// The one way in for the user's text.
fn escape(text: &str) -> String {
    let escaped = text.chars().map(|next| match next {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(next)),
        // XML has no way to write these.
        '\u{fffe}' | '\u{ffff}' => "&#65533;".to_owned(),
        _ if next.is_control() => " ".to_owned(),
        _ if next.is_ascii() => next.to_string(),
        _ => format!("&#{};", u32::from(next)),
    });
    escaped.collect()
}

fn text(x: i32, y: i32, style: &str, content: &str) -> String {
    format!("<text x=\"{x}\" y=\"{y}\" {style}>{}</text>\n", escape(content))
}

pub fn draw(graph: &Graph, layout: &Layout) -> String {
    let top: i32 = MARGIN + LINE_HEIGHT * graph.caption.len() as i32 + 16;
    let bottom: i32 = top + layout.height;
    let (legend, legend_width) = legend(graph, bottom + 32);
    let caption_width = graph.caption.iter().map(|line| text_width(line, DETAIL_PITCH) + 40);
    let width: i32 = caption_width.fold(layout.width.max(legend_width), i32::max) + 2 * MARGIN;
    let height: i32 = if graph.nodes.is_empty() { top } else { bottom + 40 + MARGIN };

    let mut svg: String = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-size=\"11.5\" fill=\"{INK}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\">\n\
         <title>Who reaches what</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    for (at, line) in (0..).zip(&graph.caption) {
        let style: &str = if at == 0 { "font-size=\"14\" font-weight=\"bold\"" } else { "" };
        svg += &text(MARGIN, MARGIN + 12 + at * LINE_HEIGHT, style, line);
    }
    svg += &format!("<g transform=\"translate({MARGIN} {top})\">\n");
    let curves: Vec<Curve> = layout.routes.iter().map(|route| curve(route, layout)).collect();
    svg.extend(curves.iter().filter(|curve| curve.edge.in_conflict).map(Curve::glow));
    svg.extend(curves.iter().map(Curve::arrow));
    svg.extend(graph.nodes.iter().zip(&layout.slots).map(|(node, slot)| draw_node(node, slot)));
    svg + "</g>\n" + &legend + "</svg>\n"
}

fn shape(kind: Kind, in_conflict: bool, (x, y): (i32, i32), (width, height): (i32, i32)) -> String {
    let (fill, radius, dashes): (&str, i32, &str) = match kind {
        Kind::Resource => ("#fef3c7", height / 2, ""),
        Kind::Consumed => ("#e5e7eb", height / 2, " stroke-dasharray=\"4 3\""),
        Kind::Name => ("#fff", 2, ""),
        Kind::Closure => ("#e0ecff", height / 5, ""),
        Kind::Error => (RED, 2, ""),
    };
    let (stroke, weight): (&str, i32) = if in_conflict { (RED, 2) } else { (GREY, 1) };
    format!(
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" fill=\"{fill}\" \
         stroke=\"{stroke}\" stroke-width=\"{weight}\"{dashes}/>\n"
    )
}

fn draw_node(node: &Node, slot: &Slot) -> String {
    let (title, detail): (&str, &str) = if node.kind == Kind::Error { ("#fff", "#fff") } else { (INK, GREY) };
    let (x, y): (i32, i32) = (slot.left + slot.width / 2, slot.middle);
    let title: String =
        format!("text-anchor=\"middle\" fill=\"{title}\" font-size=\"14\" font-weight=\"bold\"");
    shape(node.kind, node.in_conflict, (slot.left, y - NODE_HEIGHT / 2), (slot.width, NODE_HEIGHT))
        + &text(x, y - 3, &title, &node.title)
        + &text(x, y + 14, &format!("text-anchor=\"middle\" fill=\"{detail}\""), &node.detail)
}

struct Curve {
    edge: Edge,
    /// Ends where the arrowhead starts.
    path: String,
    tip: (i32, i32),
}

fn curve(route: &Route, layout: &Layout) -> Curve {
    let slots: Vec<&Slot> = route.path.iter().map(|at| &layout.slots[*at]).collect();
    let (mut x, mut y): (i32, i32) = (slots[0].left + slots[0].width, slots[0].middle);
    let mut path: String = format!("M{x} {y}");
    for (at, slot) in slots.iter().enumerate().skip(1) {
        let is_target: bool = at + 1 == slots.len();
        let (left, level): (i32, i32) = if is_target {
            (slot.left - ARROW, slot.middle + port(route, layout))
        } else {
            (slot.left, slot.middle)
        };
        let bend: i32 = (x + left) / 2;
        (x, path) = (left, format!("{path}C{bend} {y} {bend} {level} {left} {level}"));
        y = level;
        if !is_target {
            x += slot.width;
            path += &format!("H{x}");
        }
    }
    Curve { edge: route.edge, path, tip: (x + ARROW, y) }
}

/// Spreads the arrows that end at one node, in the order of the heights from which they come.
fn port(route: &Route, layout: &Layout) -> i32 {
    let height = |route: &Route| layout.slots[route.path[route.path.len() - 2]].middle;
    let rivals = || layout.routes.iter().filter(|other| other.edge.target == route.edge.target);
    let (above, all) =
        (rivals().filter(|other| height(other) < height(route)).count() as i32, rivals().count() as i32);
    (2 * above + 1 - all) * (NODE_HEIGHT / 2 / all).min(6)
}

impl Curve {
    fn glow(&self) -> String {
        format!("<path d=\"{}\" fill=\"none\" stroke=\"{GLOW}\" stroke-width=\"10\"/>\n", self.path)
    }

    fn arrow(&self) -> String {
        let (colour, style): (&str, &str) = match self.edge.link {
            Link::May(Mode::Read) => (BLUE, "stroke-width=\"1.5\" stroke-dasharray=\"5 4\""),
            Link::May(Mode::Write) => (INK, "stroke-width=\"1.5\""),
            Link::May(Mode::Consume) => (AMBER, "stroke-width=\"3.5\""),
            Link::NodeOf => (GREY, "stroke-width=\"1.5\" stroke-dasharray=\"1 3\""),
            Link::Blames => (RED, "stroke-width=\"2\" stroke-dasharray=\"2 3\""),
        };
        let (path, (x, y)) = (&self.path, self.tip);
        format!(
            "<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" {style}/>\n\
             <path d=\"M{x} {y}l-{ARROW} -5v10z\" fill=\"{colour}\"/>\n"
        )
    }
}

/// The key to what this picture has in it, and its width.
fn legend(graph: &Graph, y: i32) -> (String, i32) {
    let (mut svg, mut x): (String, i32) = (String::new(), MARGIN);
    let mut entry = |label: &str, sample: &dyn Fn(i32) -> String| {
        svg += &(sample(x) + &text(x + 36, y + 4, &format!("fill=\"{GREY}\""), label));
        x += 36 + text_width(label, DETAIL_PITCH) + 18;
    };
    let sample = |x: i32, link: Link| -> Curve {
        let edge: Edge = Edge { target: 0, link, in_conflict: false };
        Curve { edge, path: format!("M{x} {y}h{}", 30 - ARROW), tip: (x + 30, y) }
    };
    let edges = || graph.nodes.iter().flat_map(|node| &node.edges);
    for (kind, label) in
        KINDS.into_iter().filter(|(kind, _)| graph.nodes.iter().any(|node| node.kind == *kind))
    {
        entry(label, &|x| shape(kind, false, (x, y - 8), (30, 16)));
    }
    for (link, label) in LINKS.into_iter().filter(|(link, _)| edges().any(|edge| edge.link == *link)) {
        entry(label, &|x| sample(x, link).arrow());
    }
    if edges().any(|edge| edge.in_conflict) {
        entry("conflict", &|x| sample(x, Link::Blames).glow() + &sample(x, Link::Blames).arrow());
    }
    (svg, x - MARGIN - 18)
}
