//! A scene in one of the formats for pictures.

use pnet_picture::{Layout, Scene};

use crate::args::PictureFormat;

pub(crate) fn layout(scene: &Scene) -> Result<Layout, String> {
    Layout::new(scene, None).map_err(|cause| {
        format!("no picture can be made, because {cause}; write DOT instead, for Graphviz")
    })
}

pub(crate) fn figure(scene: &Scene, format: PictureFormat) -> Result<String, String> {
    Ok(match format {
        PictureFormat::Dot => scene.to_dot(),
        PictureFormat::Tikz => scene.to_tikz(&layout(scene)?),
        _ => scene.to_svg(&layout(scene)?),
    })
}
