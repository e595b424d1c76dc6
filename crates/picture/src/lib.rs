//! Draws nets and processes. It knows circles, boxes and arrows, and nothing of firing.
//!
//! ```
//! use pnet_picture::{Layout, Node, Scene};
//!
//! let mut scene = Scene::default();
//! let (p, t) = (scene.add(Node::circle("p", "p", 2)), scene.add(Node::rectangle("t", "t")));
//! scene.connect(p, t, 1);
//! let svg = scene.to_svg(&Layout::new(&scene, None)?);
//! assert!(svg.starts_with("<svg"));
//! # Ok::<(), pnet_picture::LayoutError>(())
//! ```

mod dot;
mod geometry;
mod layout;
mod scene;
mod svg;
mod text;
mod tikz;

pub use layout::{LAYOUT_LIMIT, Layout, LayoutError};
pub use scene::{Node, Scene};
pub use svg::stack_svg;
